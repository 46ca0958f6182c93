"""Where a group of the first match starts: the length of what a transducer copies up to there."""

from collections.abc import Iterable

from slint_engine import terms as t
from slint_engine.evaluate.backtracking import matches
from slint_engine.ordered.marking import opening
from slint_engine.ordered.writing import excerpt, taking_part
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms.operation import IntOperation
from slint_engine.terms.pattern import Pattern
from slint_engine.terms.regex import Regex


@node
class GroupStart(IntOperation):
    """`re.search(pattern, subject).start(number)`; -1 without a match, or if it took no part."""

    subject: Term
    pattern: Pattern
    number: int

    def evaluate(self, subject: str) -> int:
        found = matches(subject, self.pattern, 1)
        return found[0][self.number][0] if found and self.number in found[0] else -1

    @property
    def is_exact(self) -> bool:
        return True

    def simplified(self) -> Term:
        before = excerpt(self.pattern, self.number, None, opening(self.number))
        takes_part = t.Matches(self.subject, taking_part(self.pattern, self.number))
        return t.Ite(takes_part, t.Length(t.Apply(before, self.subject)), t.Number(-1))

    def sought(self) -> Iterable[Regex]:
        return [self.pattern.regex]
