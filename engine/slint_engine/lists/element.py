"""One element of a list."""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.automata.transducers import composed
from slint_engine.automata.windows import window
from slint_engine.lists.boundary import Boundary, from_the_start, small_constant
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import TERMINATOR, CharSet
from slint_engine.terms.list_encoding import INSIDE, Encoded, decoded
from slint_engine.terms.operation import (
    StringOperation,
)
from slint_engine.terms.transducer import Rule, Transducer

_UNTERMINATED = Transducer((0,), ((0, ""),), (Rule(0, INSIDE, (0,), 0), Rule(0, TERMINATOR, (), 0)))


@node
class Element(StringOperation):
    """Python's `subject[index]`; empty outside the list."""

    subject: Term
    index: Term

    def evaluate(self, subject: Encoded, index: int) -> str:
        elements = decoded(subject)
        return elements[index] if -len(elements) <= index < len(elements) else ""

    @property
    def is_exact(self) -> bool:
        return True

    def simplified(self) -> Term:
        subject = self.subject
        if (at := small_constant(self.index)) is not None:
            alone = window(at, at + 1 or None, ends=TERMINATOR, clamps=True)
            return t.Apply(composed(alone, _UNTERMINATED), subject)
        index = from_the_start(subject, self.index)
        start, end = Boundary(subject, index), Boundary(subject, b.add(index, 1))
        return b.substring(subject, start, b.linear([(1, end), (-1, start)], -1))

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject) - TERMINATOR
