"""Whether one string occurs in another. If either is constant, that is a membership."""

from slint_engine import terms as t
from slint_engine.operations.needles import NeedleSearch
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import Predicate, own
from slint_engine.terms.regex import Regex


@node
class Contains(NeedleSearch, Predicate):
    subject: Term
    needle: Term

    def evaluate(self, subject: str, needle: str) -> bool:
        return needle in subject

    @property
    def is_exact(self) -> bool:
        return any(isinstance(side, t.Text) for side in self.children) or self._is_plain_to_see()

    def simplified(self) -> Term:
        if isinstance(self.needle, t.Text):
            return t.Matches(self.subject, r.containing(r.word(self.needle.value)))
        if isinstance(self.subject, t.Text):
            return t.Matches(self.needle, _factors(self.subject.value))
        return t.TRUE if self._is_plain_to_see() else self

    def _is_plain_to_see(self) -> bool:
        """Whether the needle is cut from the subject, or the subject is joined from the needle."""
        if isinstance(self.needle, t.Substring) and self.needle.subject is self.subject:
            return True
        whole, part = (x.parts if isinstance(x, t.Concat) else (x,) for x in self.children)
        return any(whole[start : start + len(part)] == part for start in range(len(whole)))

    def meaning(self) -> Term:
        return t.Ite(self, self.occurs_at(own(self)), b.less_than(0, length_of(self.needle)))

    def given(self, position: Term) -> Term:
        return self

    def smtlib(self, writer: ScriptWriter, *operands: str) -> str:
        return application("str.contains", *operands)


def _factors(text: str) -> Regex:
    """The substrings of `text`."""
    states = range(len(text) + 1)
    moves = [(index, CharSet.of(character), index + 1) for index, character in enumerate(text)]
    return r.automaton(states, states, moves)
