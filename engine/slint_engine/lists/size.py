"""The number of elements, which is the number of terminators."""

from collections.abc import Iterable

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa
from slint_engine.automata.costs import Register
from slint_engine.operations.count import Count
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import END_OF_ELEMENT
from slint_engine.terms.linear import length_of
from slint_engine.terms.list_encoding import END, INSIDE, ONE_ELEMENT, Encoded
from slint_engine.terms.operation import Measure

_LARGEST_IN_STATES = 8
"""A bound on the size multiplies an automaton's states; past this it is left to arithmetic."""


@node
class Size(Measure):
    subject: Term

    def evaluate(self, subject: Encoded) -> int:
        return subject.count(END_OF_ELEMENT)

    def cefa(self, register: Register) -> Cefa:
        return Count(self.subject, END).cefa(register)

    def within(self, least: int | None, most: int) -> Term | None:
        if most > _LARGEST_IN_STATES:
            return None
        # What follows the last terminator is empty in every list, and is best left open.
        elements = r.repeat(ONE_ELEMENT, least or 0, most)
        return t.Matches(self.subject, r.sequence(elements, r.repeat(r.Chars(INSIDE))))

    def bounds(self) -> Iterable[Term]:
        return [b.between(self, 0, length_of(self.subject))]
