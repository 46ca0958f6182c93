"""The list of the characters of a string."""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms.charset import ANY_CHAR, END_OF_ELEMENT, TERMINATOR, CharSet
from slint_engine.terms.list_encoding import Encoded, encoded
from slint_engine.terms.operation import (
    StringOperation,
)
from slint_engine.terms.transducer import Rule, Transducer

_EACH_ALONE = Transducer((0,), ((0, ""),), (Rule(0, ANY_CHAR, (0, END_OF_ELEMENT), 0),))


@node
class Characters(StringOperation):
    """Python's `list(subject)`."""

    subject: Term

    def evaluate(self, subject: str) -> Encoded:
        budget.check_length(2 * len(subject))
        return encoded(subject)

    @property
    def is_exact(self) -> bool:
        return True

    def simplified(self) -> Term:
        return t.Apply(_EACH_ALONE, self.subject)

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject) | TERMINATOR
