"""What each term comes to under one valuation, once its choices are made.

An integer is then a linear form over unknowns. A string is a *view*: a span of a base string that
is neither a conditional, a substring nor a defined variable. Every choice leaves a *guard*, a true
literal, so that whatever is concluded from a view can say what it depends on.
"""

from collections.abc import Generator, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from slint_engine import terms as t
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.search.cubes import literal_for
from slint_engine.search.equations import Definition
from slint_engine.support.graphs import reachable, recurse
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.operation import StringFunction, StringOperation


class View(NamedTuple):
    base: Term
    start: Term = t.ZERO
    end: Term | None = None
    """`None` is the end of the base."""


class _Span(NamedTuple):
    start: Term
    width: Term | None
    """`None` is all the rest."""


_Steps: TypeAlias = Generator[Term, Any, Any]


class Resolver:
    """Gives each string its `View` and each integer its linear form, and records the guards."""

    def __init__(self, valuation: Valuation, definitions: Mapping[Term, Definition]) -> None:
        self.valuation = valuation
        self.definitions = definitions
        self.comparisons: dict[Term, None] = {}
        """The guards that are linear comparisons, and that the cube does not already imply."""
        self.lengths: list[t.Length] = []
        """The lengths that remain unknowns, and that automata must therefore measure."""
        self._resolved: dict[Term, Any] = {}
        self._guards: dict[Term, Iterable[Term]] = {}
        self._uses: dict[Term, list[Term]] = {}

    def view(self, string: Term) -> View:
        found: View = recurse(string, self._recorded, self._resolved)
        return found

    def form(self, term: Term) -> Term:
        """An integer as a linear form, or a comparison as one of linear forms."""
        found: Term = recurse(term, self._recorded, self._resolved)
        return found

    def operands(self, base: Term) -> tuple[Term, ...]:
        """The strings that `base` is made from."""
        if base in self.definitions:
            return (self.definitions[base].value,)
        return base.children if isinstance(base, t.Concat | StringFunction | t.Apply) else ()

    def bases_below(self, base: Term) -> list[Term]:
        return [self.view(operand).base for operand in self.operands(base)]

    def resolve_below(self, strings: Iterable[Term]) -> None:
        """Finds every guard and length that a demand on `strings` can come to depend on."""
        measured = 0

        def following(string: Term) -> list[Term]:
            nonlocal measured
            below = self.operands(self.view(string).base)
            fresh, measured = self.lengths[measured:], len(self.lengths)
            return [*below, *(length.subject for length in fresh)]

        reachable([t.EMPTY, *strings], following)

    def guards(self, terms: Iterable[Term]) -> list[Term]:
        """The literals under which `terms` come to what they do."""
        used = reachable(terms, lambda term: self._uses.get(term, ()))
        return [guard for term in used for guard in self._guards.get(term, ())]

    def _recorded(self, term: Term) -> _Steps:
        """Resolves `term`, and notes which other terms that took."""
        steps = self._resolve(term)
        uses = self._uses[term] = []
        answer = None
        while True:
            try:
                uses.append(steps.send(answer))
            except StopIteration as finished:
                return finished.value
            answer = yield uses[-1]

    def _resolve(self, term: Term) -> _Steps:
        match term:
            case t.Ite(condition, then, otherwise):
                self._guards[term] = [literal_for(condition, self.valuation)]
                return (yield then if self.valuation[condition] else otherwise)
            case t.Substring():
                return (yield from self._substring(term))
            case t.Length():
                return (yield from self._length(term))
            case t.Sum(operands, coefficients, constant):
                forms = []
                for operand in operands:
                    forms.append((yield operand))
                return b.linear(zip(coefficients, forms, strict=True), constant)
            case t.Not(operand):
                return b.negation((yield operand))
            case t.AtMost(left, right):
                return linear.at_most((yield left), (yield right))
            case t.Equal(left, right):
                return linear.equal((yield left), (yield right))
        definition = self.definitions.get(term)
        if definition and not definition.relation:
            self._guards[term] = definition.reasons
            return (yield definition.value)
        return View(term) if term.sort is Sort.STRING else term

    def _length(self, term: t.Length) -> _Steps:
        """Lengths never depend on views, so a definition that mentions one makes no cycle."""
        string = term.subject
        definition = self.definitions.get(string)
        if definition and not definition.relation:
            # It stays an unknown, which a comparison ties to the length of its definition.
            return term
        match string:
            case t.Text() | t.Concat():
                return (yield linear.length_of(string))
            case StringOperation() if (length := string.length()) is not None:
                return (yield length)
            case t.Ite(condition, then, otherwise):
                self._guards[term] = [literal_for(condition, self.valuation)]
                return (yield t.Length(then if self.valuation[condition] else otherwise))
            case t.Substring(subject):
                span = yield from self._span(term, string)
                if span is None:
                    return t.ZERO
                return span.width or b.subtract((yield t.Length(subject)), span.start)
        self.lengths.append(term)
        return term

    def _substring(self, term: t.Substring) -> _Steps:
        span = yield from self._span(term, term)
        if span is None:
            return View(t.EMPTY)
        outer: View = yield term.subject
        start = b.add(outer.start, span.start)
        return View(outer.base, start, b.add(start, span.width) if span.width else outer.end)

    def _span(self, owner: Term, term: t.Substring) -> Generator[Term, Any, _Span | None]:
        """Which case of `substring` applies; `None` if it is empty. The guards go to `owner`."""

        def guarded(span: _Span | None, *ordered: tuple[Term, Term]) -> _Span | None:
            guards = [guard for pair in ordered if (guard := linear.at_most(*pair)) is not t.TRUE]
            self._guards[owner] = guards
            self.comparisons.update(dict.fromkeys(guards))
            return span

        value = self.valuation
        start, count = (yield term.start), (yield term.count)
        if value[start] < 0:
            return guarded(None, (start, t.Number(-1)))
        if value[count] < 0:
            return guarded(None, (count, t.ZERO))
        size = yield t.Length(term.subject)
        end = b.add(start, count)
        if value[start] > value[size]:
            return guarded(None, (size, start))
        # That it runs to the end may follow from `start >= 0` alone, which saves a case.
        spares = linear.difference(end, size), linear.difference(count, size)
        if any(spare is not None and spare >= 0 for spare in spares):
            return guarded(_Span(start, None), (t.ZERO, start), (start, size))
        if value[end] <= value[size]:
            return guarded(_Span(start, count), (t.ZERO, start), (t.ZERO, count), (end, size))
        if value[start] == value[size]:
            return guarded(None, (size, start))
        return guarded(_Span(start, None), (t.ZERO, start), (start, size), (size, end))
