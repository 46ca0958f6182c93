"""Where one string last occurs in another. It is decided as `index_of` is, from the other end."""

from slint_engine import terms as t
from slint_engine.operations.needles import NeedleSearch
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import IntOperation


@node
class LastIndexOf(NeedleSearch, IntOperation):
    """Python's `subject.rfind(needle)`."""

    subject: Term
    needle: Term

    def evaluate(self, subject: str, needle: str) -> int:
        return subject.rfind(needle)

    def simplified(self) -> Term:
        return length_of(self.subject) if self.needle is t.EMPTY else self

    def within(self, least: int | None, most: int) -> Term | None:
        return self.at_most_when_absent(-1, most)

    def meaning(self) -> Term:
        if not isinstance(self.needle, t.Text):
            return b.any_of(b.equal(self, -1), self.occurs_at(self))
        word, size = r.word(self.needle.value), length_of(self.subject)
        only_at_the_start = r.intersection(
            r.sequence(word, r.ANYTHING), r.complement(r.sequence(r.SOMETHING, word, r.ANYTHING))
        )
        found = b.all_of(
            b.at_most(0, self),
            b.at_most(b.add(self, len(self.needle.value)), size),
            t.Matches(t.Substring(self.subject, self, size), only_at_the_start),
        )
        occurs = t.Matches(self.subject, r.containing(word))
        return b.if_then_else(occurs, found, b.equal(self, -1))

    def given(self, position: Term) -> Term:
        return b.at_most(position, self)

    def smtlib(self, writer: ScriptWriter, subject: str, needle: str) -> str:
        at = writer.declare("last", Sort.INT)
        size, width = f"(str.len {subject})", f"(str.len {needle})"
        later = f"(str.contains (str.substr {subject} (+ {at} 1) {size}) {needle})"
        found = (
            f"(and (<= 0 {at} {size}) (= (str.substr {subject} {at} {width}) {needle}) "
            f"(or (= {at} {size}) (not {later})))"
        )
        writer.require(f"(ite (str.contains {subject} {needle}) {found} (= {at} (- 1)))")
        return at
