"""A list that is written out."""

from collections.abc import Callable
from functools import reduce

from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import TERMINATOR, CharSet
from slint_engine.terms.list_encoding import END, Encoded, encoded
from slint_engine.terms.operation import (
    StringOperation,
)


@node
class Literal(StringOperation):
    elements: tuple[Term, ...]

    def evaluate(self, *elements: str) -> Encoded:
        budget.check_length(sum(map(len, elements)))
        return encoded(elements)

    @property
    def is_exact(self) -> bool:
        return True

    def simplified(self) -> Term:
        return b.concat(*(part for element in self.elements for part in (element, END)))

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return reduce(CharSet.__or__, map(characters_of, self.elements), TERMINATOR)
