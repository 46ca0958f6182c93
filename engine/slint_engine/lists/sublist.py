"""The elements of a list from one index to another."""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.automata.windows import window
from slint_engine.lists.boundary import Boundary, from_the_start, small_constant
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import TERMINATOR, CharSet
from slint_engine.terms.list_encoding import Encoded, decoded, encoded
from slint_engine.terms.operation import (
    StringOperation,
)


@node
class Sublist(StringOperation):
    """Python's `subject[start:end]`, or `subject[start:]` if it goes `to_the_end`."""

    subject: Term
    start: Term
    end: Term
    to_the_end: bool

    def evaluate(self, subject: Encoded, start: int, end: int) -> Encoded:
        return encoded(decoded(subject)[start : None if self.to_the_end else end])

    @property
    def is_exact(self) -> bool:
        return True

    def simplified(self) -> Term:
        subject = self.subject
        first = small_constant(self.start)
        last = None if self.to_the_end else small_constant(self.end)
        if first is not None and (last is not None or self.to_the_end):
            return t.Apply(window(first, last, ends=TERMINATOR, clamps=True), subject)
        start, end = (Boundary(subject, from_the_start(subject, x)) for x in self.children[1:])
        return b.substring(
            subject, start, b.length(subject) if self.to_the_end else b.subtract(end, start)
        )

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject)
