"""The body of `all`, `map` or `filter`: a term over the element, closed over all else it reads."""

from collections.abc import Sequence

from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.support.interning import Interned, node, postorder
from slint_engine.terms import Sort, Term, Value

ELEMENT = t.Variable("\0element", Sort.STRING)


@node
class Body(Interned):
    """It is no child of its operation, so nothing that walks a formula meets these variables."""

    term: Term
    parameters: tuple[t.Variable, ...]
    """What stands in `term` for the values that it takes from outside."""

    def on(self, element: Term, captured: Sequence[Term]) -> Term:
        """The term for one element."""
        arguments: dict[Term, Term] = dict(zip(self.parameters, captured, strict=True))
        return t.substitute([self.term], {ELEMENT: element, **arguments})[0]

    def value(self, element: str, captured: Sequence[Value]) -> Value:
        inputs = {x.name: value for x, value in zip(self.parameters, captured, strict=True)}
        return evaluate(self.term, {ELEMENT.name: element, **inputs})


def closed(element: Term, term: Term) -> tuple[Body, tuple[Term, ...]]:
    """The body that `term` is of the variable `element`, and the terms that it captures."""
    reads_element: set[Term] = {element}
    varies: set[Term] = set()
    for part in t.subterms(term):
        if not reads_element.isdisjoint(part.children):
            reads_element.add(part)
        if isinstance(part, t.Variable) or not varies.isdisjoint(part.children):
            varies.add(part)
    outermost = postorder([term], lambda part: part.children if part in reads_element else ())
    captured = tuple(part for part in outermost if part in varies and part not in reads_element)
    parameters = tuple(t.Variable(f"\0captured{i}", x.sort) for i, x in enumerate(captured))
    renaming: dict[Term, Term] = {element: ELEMENT, **dict(zip(captured, parameters, strict=True))}
    return Body(t.substitute([term], renaming)[0], parameters), captured
