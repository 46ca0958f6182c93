"""The number that a string of digits spells."""

from collections.abc import Iterator
from decimal import Decimal

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import IntOperation, ValueOf

DIGIT = r.Chars(CharSet.between(ord("0"), ord("9")))
_DIGITS = r.repeat(DIGIT, 1)
_MOST_DIGITS = 40


@node
class ToInt(IntOperation):
    """SMT-LIB's `str.to_int`: -1 for any string but ASCII digits."""

    subject: Term

    def evaluate(self, subject: str) -> int:
        # Decimal has no limit on digits, where `int` does.
        return int(Decimal(subject)) if subject.isascii() and subject.isdigit() else -1

    def within(self, least: int | None, most: int) -> Term | None:
        return self._spells(most) if least == most and 0 <= most < 10**100 else None

    def _spells(self, number: int) -> Term:
        digits = r.word(str(Decimal(number)))
        return t.Matches(self.subject, r.sequence(r.repeat(r.word("0")), digits))

    def meaning(self) -> Term:
        return t.Ite(t.Matches(self.subject, _DIGITS), b.at_most(0, self), b.equal(self, -1))

    def lemmas(self, value_of: ValueOf, claimed: int) -> Iterator[Term]:
        """How the claimed number is spelled, and the sum of digits at the candidate's length."""
        claimed = max(claimed, 0)
        yield b.equal(b.equal(self, claimed), self._spells(claimed))
        subject, size = self.subject, len(str(value_of(self.subject)))
        if 0 < size <= _MOST_DIGITS:
            digits = [b.subtract(CodeAt(subject, t.Number(at)), ord("0")) for at in range(size)]
            value = b.linear((10**power, digit) for power, digit in enumerate(reversed(digits)))
            premise = b.all_of(t.Matches(subject, _DIGITS), b.equal(length_of(subject), size))
            yield b.implies(premise, b.equal(self, value))

    def smtlib(self, writer: ScriptWriter, subject: str) -> str:
        return application("str.to_int", subject)
