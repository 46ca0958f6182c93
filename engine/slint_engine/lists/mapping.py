"""The list of what a body gives for each element."""

from collections.abc import Sequence

from slint_engine import terms as t
from slint_engine.lists.bodies import Body
from slint_engine.lists.literal import Literal
from slint_engine.lists.pieces import piece_by_piece
from slint_engine.lists.size import Size
from slint_engine.lists.traversal import Traversal
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Term, Value
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.list_encoding import END, ONE_ELEMENT, Encoded, decoded, encoded
from slint_engine.terms.operation import StringOperation


@node
class Map(Traversal, StringOperation):
    subject: Term
    body: Body
    captured: tuple[Term, ...]

    def evaluate(self, subject: Encoded, *captured: Value) -> Encoded:
        results = [str(self.body.value(element, captured)) for element in decoded(subject)]
        budget.check_length(sum(map(len, results)))
        return encoded(results)

    def unrolled(self, elements: Sequence[Term]) -> Term:
        return Literal(tuple(self.body.on(x, self.captured) for x in elements)).simplified()

    def decided(self, body: Term) -> Term:
        return piece_by_piece(self.subject, b.concat(body, END))

    def meaning(self) -> Term:
        is_list = t.Matches(self, r.repeat(ONE_ELEMENT))
        return b.all_of(is_list, b.equal(Size(self), Size(self.subject)))
