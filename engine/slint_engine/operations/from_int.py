"""The decimal digits of a number."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from slint_engine import terms as t
from slint_engine.operations.to_int import DIGIT, ToInt
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import (
    StringOperation,
    ValueOf,
)

_NUMERAL = r.union(r.word("0"), r.sequence(r.Chars(CharSet.of("123456789")), r.repeat(DIGIT)))


@node
class FromInt(StringOperation):
    """SMT-LIB's `str.from_int`: empty if the number is negative."""

    number: Term

    def evaluate(self, number: int) -> str:
        # Decimal has no limit on digits, where `str` does.
        return str(Decimal(number)) if number >= 0 else ""

    def meaning(self) -> Term:
        spelled = b.all_of(t.Matches(self, _NUMERAL), b.equal(ToInt(self), self.number))
        return b.if_then_else(b.at_most(0, self.number), spelled, t.Matches(self, r.EMPTY_WORD))

    def lemmas(self, value_of: ValueOf, claimed: int) -> Iterable[Term]:
        """Those of the `ToInt` in its meaning are enough."""
        return ()

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return CharSet.of("0123456789")

    def smtlib(self, writer: ScriptWriter, number: str) -> str:
        return application("str.from_int", number)
