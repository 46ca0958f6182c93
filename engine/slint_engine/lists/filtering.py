"""The elements that pass a test."""

from collections.abc import Callable, Sequence

from slint_engine import terms as t
from slint_engine.lists.bodies import ELEMENT, Body
from slint_engine.lists.pieces import piece_by_piece
from slint_engine.lists.size import Size
from slint_engine.lists.traversal import Traversal
from slint_engine.support.interning import node
from slint_engine.terms import Term, Value
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.list_encoding import END, ONE_ELEMENT, Encoded, decoded, encoded
from slint_engine.terms.operation import (
    StringOperation,
)


@node
class Filter(Traversal, StringOperation):
    subject: Term
    body: Body
    captured: tuple[Term, ...]

    def evaluate(self, subject: Encoded, *captured: Value) -> Encoded:
        return encoded(x for x in decoded(subject) if self.body.value(x, captured))

    def unrolled(self, elements: Sequence[Term]) -> Term:
        return b.concat(*(_kept_if(self.body.on(x, self.captured), x) for x in elements))

    def decided(self, body: Term) -> Term:
        return piece_by_piece(self.subject, _kept_if(body, ELEMENT))

    def meaning(self) -> Term:
        return b.all_of(
            t.Matches(self, r.repeat(ONE_ELEMENT)),
            b.at_most(Size(self), Size(self.subject)),
            b.at_most(b.length(self), b.length(self.subject)),
        )

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject)


def _kept_if(test: Term, element: Term) -> Term:
    return b.if_then_else(test, b.concat(element, END), "")
