"""SMT-LIB's `str.to_int`."""

from slint_engine.numerals.notation import SMTLIB_NOTATION
from slint_engine.operations.numerals import ParseInt
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms.operation import IntOperation


@node
class ToInt(IntOperation):
    """The value of ASCII digits; -1 for any other string."""

    subject: Term

    def evaluate(self, subject: str) -> int:
        return SMTLIB_NOTATION.value(subject)

    def simplified(self) -> Term:
        return ParseInt(self.subject, SMTLIB_NOTATION)

    def smtlib(self, writer: ScriptWriter, subject: str) -> str:
        return application("str.to_int", subject)
