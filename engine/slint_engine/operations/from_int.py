"""SMT-LIB's `str.from_int`."""

from collections.abc import Callable

from slint_engine.numerals.notation import SMTLIB_NOTATION
from slint_engine.operations.numerals import FormatInt
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringOperation


@node
class FromInt(StringOperation):
    """The decimal digits of a number; empty if it is negative."""

    number: Term

    def evaluate(self, number: int) -> str:
        return SMTLIB_NOTATION.spelled(number)

    def simplified(self) -> Term:
        return FormatInt(self.number, SMTLIB_NOTATION)

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return SMTLIB_NOTATION.written

    def smtlib(self, writer: ScriptWriter, number: str) -> str:
        return application("str.from_int", number)
