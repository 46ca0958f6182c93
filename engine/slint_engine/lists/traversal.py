"""What `all`, `map` and `filter` have in common.

If the body has a regular form, the operation is a language or a function with a pre-image, and is
decided for lists of every length. Otherwise the refinement loop unrolls it at the length of each
candidate, and fixes what it captures at the candidate's values.
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Self

from slint_engine import terms as t
from slint_engine.lists.bodies import ELEMENT, Body, closed
from slint_engine.lists.element import Element
from slint_engine.lists.size import Size
from slint_engine.regular.forms import normal_form
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.list_encoding import decoded
from slint_engine.terms.operation import (
    Operation,
    ValueOf,
    recurse_anywhere,
)

_LONGEST_UNROLLED = 12


class Traversal(Operation):
    """Runs `body` on each element of `subject`."""

    subject: Term
    body: Body
    captured: tuple[Term, ...]

    if TYPE_CHECKING:
        # Each subclass declares these fields.
        def __init__(self, subject: Term, body: Body, captured: tuple[Term, ...]) -> None: ...

    @classmethod
    def over(cls, subject: Term, element: Term, term: Term) -> Self:
        """`term` is the body, with the variable `element` for the element."""
        return cls(subject, *closed(element, term))

    def unrolled(self, elements: Sequence[Term]) -> Term:
        """What it is for a list of just these elements."""
        raise NotImplementedError

    def decided(self, body: Term) -> Term:
        """What it is inside the fragment, given the regular form of its body."""
        raise NotImplementedError

    @property
    def is_exact(self) -> bool:
        return self._regular_body() is not None

    def _regular_body(self) -> Term | None:
        return None if self.captured or self.recurses else normal_form(self.body.term)

    @property
    def obstacles(self) -> Sequence[Term]:
        return self.captured

    @property
    def recurses(self) -> bool:
        return recurse_anywhere([self.body.term])

    def simplified(self) -> Term:
        if isinstance(self.subject, t.Text):
            return self.unrolled(list(map(t.Text, decoded(self.subject.value))))
        if any(isinstance(x, t.Text | t.Number | t.Truth) for x in self.captured):
            return self.over(self.subject, ELEMENT, self.body.on(ELEMENT, self.captured))
        body = self._regular_body()
        return self if body is None else self.decided(body)

    def lemmas(self, value_of: ValueOf, claimed: int) -> Iterator[Term]:
        size = len(decoded(str(value_of(self.subject))))
        if size <= _LONGEST_UNROLLED:
            elements = [Element(self.subject, t.Number(index)) for index in range(size)]
            premise = b.equal(Size(self.subject), size)
            yield b.implies(premise, b.equal(self, self.unrolled(elements)))
        if self.captured:
            yield from super().lemmas(value_of, claimed)
