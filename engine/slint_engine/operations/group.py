"""The text of a group of the first match that backtracking finds. It is a transducer."""

from collections.abc import Callable, Iterable

from slint_engine import terms as t
from slint_engine.evaluate.backtracking import filled, matches
from slint_engine.ordered.marking import closing, opening
from slint_engine.ordered.writing import excerpt
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringOperation
from slint_engine.terms.pattern import Pattern
from slint_engine.terms.regex import Regex


@node
class Group(StringOperation):
    """`re.search(pattern, subject)[number]`; empty without a match, or if it took no part."""

    subject: Term
    pattern: Pattern
    number: int

    def evaluate(self, subject: str) -> str:
        found = matches(subject, self.pattern, 1)
        return filled((self.number,), subject, found[0]) if found else ""

    @property
    def is_exact(self) -> bool:
        return True

    def simplified(self) -> Term:
        function = excerpt(self.pattern, self.number, opening(self.number), closing(self.number))
        return t.Apply(function, self.subject)

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject)

    def sought(self) -> Iterable[Regex]:
        return [self.pattern.regex]
