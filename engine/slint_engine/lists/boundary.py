"""Where an element starts in the string of its list. Indexing by a variable cuts there."""

from slint_engine import terms as t
from slint_engine.lists.size import Size
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import TERMINATOR
from slint_engine.terms.linear import length_of
from slint_engine.terms.list_encoding import Encoded, decoded, encoded
from slint_engine.terms.operation import IntOperation

_LARGEST_CONSTANT_INDEX = 32
"""Up to this far from either end, a transducer counts the elements in its states instead."""


@node
class Boundary(IntOperation):
    """The length of the first `index` elements with their terminators; of all, if too few."""

    subject: Term
    index: Term

    def evaluate(self, subject: Encoded, index: int) -> int:
        return len(encoded(decoded(subject)[: max(index, 0)]))

    @property
    def is_exact(self) -> bool:
        return True

    def simplified(self) -> Term:
        return t.ZERO if isinstance(self.index, t.Number) and self.index.value <= 0 else self

    def meaning(self) -> Term:
        size, before = length_of(self.subject), t.Substring(self.subject, t.ZERO, self)
        inside = b.all_of(
            b.between(self, 1, size),
            t.Matches(before, r.sequence(r.ANYTHING, r.Chars(TERMINATOR))),
            b.equal(Size(before), self.index),
        )
        past_the_end = b.at_most(Size(self.subject), self.index)
        later = b.if_then_else(past_the_end, b.equal(self, size), inside)
        return b.if_then_else(b.at_most(self.index, 0), b.equal(self, 0), later)


def from_the_start(subject: Term, index: Term) -> Term:
    """Python's reading of `index`, where a negative one counts from the end of `subject`."""
    return b.if_then_else(b.at_most(0, index), index, b.add(Size(subject), index))


def small_constant(index: Term) -> int | None:
    if isinstance(index, t.Number) and abs(index.value) <= _LARGEST_CONSTANT_INDEX:
        return index.value
    return None
