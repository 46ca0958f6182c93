"""All the matches that backtracking finds, as a list. It is a transducer."""

from collections.abc import Callable, Iterable

from slint_engine import terms as t
from slint_engine.evaluate.backtracking import matches
from slint_engine.ordered.writing import substituter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms.charset import END_OF_ELEMENT, TERMINATOR, CharSet
from slint_engine.terms.list_encoding import Encoded, encoded
from slint_engine.terms.operation import StringOperation
from slint_engine.terms.pattern import Pattern
from slint_engine.terms.regex import Regex


@node
class FindAll(StringOperation):
    """The whole matches of `re.finditer`."""

    subject: Term
    pattern: Pattern

    def evaluate(self, subject: str) -> Encoded:
        found = matches(subject, self.pattern)
        return encoded(subject[slice(*match[0])] for match in found)

    @property
    def is_exact(self) -> bool:
        return True

    def simplified(self) -> Term:
        function = substituter(self.pattern, (0, END_OF_ELEMENT), 0, False)
        assert function is not None
        return t.Apply(function, self.subject)

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject) | TERMINATOR

    def sought(self) -> Iterable[Regex]:
        return [self.pattern.regex]
