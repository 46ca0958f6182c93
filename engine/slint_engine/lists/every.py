"""Whether a test holds of every element. For a regular test L, the list is in `(L·end)*`."""

from collections.abc import Iterator, Sequence

from slint_engine import terms as t
from slint_engine.lists.bodies import ELEMENT, Body
from slint_engine.lists.element import Element
from slint_engine.lists.size import Size
from slint_engine.lists.traversal import Traversal
from slint_engine.regular.compiler import language
from slint_engine.support.interning import node
from slint_engine.terms import Term, Value
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import TERMINATOR
from slint_engine.terms.conjuncts import conjuncts
from slint_engine.terms.list_encoding import INSIDE, Encoded, decoded
from slint_engine.terms.operation import Predicate, ValueOf


@node
class Every(Traversal, Predicate):
    subject: Term
    body: Body
    captured: tuple[Term, ...]

    def evaluate(self, subject: Encoded, *captured: Value) -> bool:
        return all(self.body.value(element, captured) for element in decoded(subject))

    def unrolled(self, elements: Sequence[Term]) -> Term:
        return b.all_of(*(self.body.on(element, self.captured) for element in elements))

    def decided(self, body: Term) -> Term:
        if body is t.TRUE:
            return body
        inside = r.repeat(r.Chars(INSIDE))
        passing = r.sequence(r.intersection(language(body), inside), r.Chars(TERMINATOR))
        return t.Matches(self.subject, r.sequence(r.repeat(passing), inside))

    def simplified(self) -> Term:
        """Of several tests, those that are regular are decided even if the others are not."""
        simpler = super().simplified()
        tests = conjuncts(self.body.on(ELEMENT, self.captured)) if simpler is self else []
        if len(tests) > 1:
            return b.all_of(*(self.over(self.subject, ELEMENT, test) for test in tests))
        return simpler

    def lemmas(self, value_of: ValueOf, claimed: int) -> Iterator[Term]:
        """Where it holds, it holds of the element that fails in the candidate, at any length."""
        yield from super().lemmas(value_of, claimed)
        elements, captured = (
            decoded(str(value_of(self.subject))),
            list(map(value_of, self.captured)),
        )
        failing = (
            i for i, element in enumerate(elements) if not self.body.value(element, captured)
        )
        if (index := next(failing, None)) is not None:
            premise = b.all_of(self, b.less_than(index, Size(self.subject)))
            for at in {index, -1} if index == len(elements) - 1 else {index}:
                yield b.implies(premise, self.unrolled([Element(self.subject, t.Number(at))]))
