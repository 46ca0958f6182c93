"""Where one string first occurs in another.

For a constant needle, the meaning is a regular condition on the substring that is cut at the
result. The pre-image of that substring is the paper's CEFA for `indexOf`, and cutting this way lets
many searches in one string share one order of positions.
"""

from slint_engine import terms as t
from slint_engine.operations.needles import NeedleSearch
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import IntOperation


@node
class IndexOf(NeedleSearch, IntOperation):
    """Where `needle` first occurs from `start` on; -1 if nowhere, or if `start` is negative."""

    subject: Term
    needle: Term
    start: Term

    def evaluate(self, subject: str, needle: str, start: int) -> int:
        return subject.find(needle, start) if start >= 0 else -1

    def simplified(self) -> Term:
        if isinstance(self.start, t.Number) and self.start.value < 0:
            return t.Number(-1)
        if self.needle is t.EMPTY:
            return b.if_then_else(b.between(self.start, 0, length_of(self.subject)), self.start, -1)
        return t.ZERO if self.start is t.ZERO and self._needle_is_a_prefix() else self

    def _needle_is_a_prefix(self) -> bool:
        """Whether it is cut from the start of the subject, or the subject is joined from it on."""
        match self.needle:
            case t.Substring(self.subject, t.ZERO):
                return True
        whole, part = (x.parts if isinstance(x, t.Concat) else (x,) for x in self.children[:2])
        return whole[: len(part)] == part

    def within(self, least: int | None, most: int) -> Term | None:
        return self.at_most_when_absent(-1, most) if self.start is t.ZERO else None

    def meaning(self) -> Term:
        if isinstance(self.needle, t.Text):
            return self._first_occurrence(self.needle.value)
        after_start = b.all_of(b.at_most(0, self.start), b.at_most(self.start, self))
        is_in_range = b.between(self.start, 0, length_of(self.subject))
        is_empty = b.equal(length_of(self.needle), 0)
        return b.all_of(
            b.any_of(b.equal(self, -1), b.all_of(after_start, self.occurs_at(self))),
            b.implies(b.all_of(is_empty, is_in_range), b.equal(self, self.start)),
        )

    def given(self, position: Term) -> Term:
        return b.implies(b.between(self.start, 0, position), b.between(self, 0, position))

    def _first_occurrence(self, needle: str) -> Term:
        subject, start, size = self.subject, self.start, length_of(self.subject)
        word = r.word(needle)
        end = b.add(self, len(needle))
        only_at_the_end = r.intersection(
            r.sequence(r.ANYTHING, word), r.complement(r.sequence(r.ANYTHING, word, r.SOMETHING))
        )
        rest = subject if start is t.ZERO else t.Substring(subject, start, size)
        occurs = t.Matches(rest, r.containing(word))
        found = b.all_of(
            b.at_most(start, self),
            b.at_most(end, size),
            t.Matches(t.Substring(subject, start, b.subtract(end, start)), only_at_the_end),
        )
        missing = b.equal(self, -1)
        if start is t.ZERO:
            return b.if_then_else(occurs, found, missing)
        outside = b.any_of(b.less_than(start, 0), b.negation(occurs))
        return b.any_of(b.all_of(b.at_most(0, start), found), b.all_of(missing, outside))

    def smtlib(self, writer: ScriptWriter, *operands: str) -> str:
        return application("str.indexof", *operands)
