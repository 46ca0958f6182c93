"""Conditions in the user's own words, whether they are to hold or to fail."""

from functools import cached_property

from slint_dsl.program import Assignment, Requirement, Type
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_engine.terms import Term, build
from slint_engine.terms.conjuncts import conjuncts
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.explaining.voice import LONGEST_QUOTE
from slint_server.analysis.wording.prose import code

_OPPOSITES = {"==": "!=", "<": ">=", ">": "<=", "in": "not in"}
_OPPOSITES |= {opposite: operator for operator, opposite in _OPPOSITES.items()}


class Conditions:
    """Quotes the conditions of a slice, and knows which of them come from which test."""

    def __init__(self, sliced: ProgramSlice) -> None:
        self._sliced = sliced

    def quote(self, condition: Term, within: Span | None = None) -> str | None:
        """A condition as it is written; if only its negation is, that text negated.

        It is looked for `within` a place, or else outside every `fn`.
        """
        for term in (condition, build.negation(condition)):
            for expression, _, _, calls in self._sliced.evaluated:
                span = expression.span
                if expression.term is term and (within.holds(span) if within else not calls):
                    text = self._sliced.subject.source(span)
                    if len(text) <= LONGEST_QUOTE:
                        return code(text if term is condition else self._opposite(text, span))
        return None

    def quote_test(self, condition: Term, test: Span) -> str:
        """A part of the test at `test`, perhaps in a `fn` that it calls; or else all of it."""
        spelled = self.asserted.get(condition) or self.asserted.get(build.negation(condition))
        if quote := (spelled and self.quote(condition, spelled)) or self.quote(condition, test):
            return quote
        either = condition, build.negation(condition)
        for expression, _, _, calls in self._sliced.evaluated:
            is_inside = expression.term in either and any(test.holds(x.span) for x in calls)
            if is_inside and (quote := self.quote(condition, expression.span)):
                return f"{quote} in {code(calls[-1].callee or '')}"
        outcome = "is false" if self.is_failed_test(condition, test) else "holds"
        return f"{self._sliced.subject.voice.quote(test)} {outcome}"

    def _opposite(self, text: str, span: Span) -> str:
        source, chain = self._sliced.subject.source, self._chains.get(span)
        match chain:
            case tree.Chain(_, (operator,), (left, right)) if operator in _OPPOSITES:
                return f"{source(left.span)} {_OPPOSITES[operator]} {source(right.span)}"
        return f"not ({text})" if chain else f"not {text}"

    @cached_property
    def _chains(self) -> dict[Span, tree.Chain | tree.Conditional]:
        nodes = [node for _, node in (*self._sliced.expressions, *self._sliced.called)]
        for node in nodes:
            nodes += tree.operands(node)
        return {x.span: x for x in nodes if isinstance(x, tree.Chain | tree.Conditional)}

    @cached_property
    def tests(self) -> dict[Term, tuple[Span, bool]]:
        """For what follows from a test: the test, and whether it follows from its being true."""
        found: dict[Term, tuple[Span, bool]] = {}
        for expression, *_ in self._sliced.tested:
            if term := expression.term:
                for outcome, formula in ((True, term), (False, build.negation(term))):
                    for condition in conjuncts(formula):
                        found.setdefault(condition, (expression.span, outcome))
        return found

    @cached_property
    def asserted(self) -> dict[Term, Span]:
        """For a condition that a line has from elsewhere: the `assert` in a call, or the Boolean
        variable, that spells it out."""
        found: dict[Term, Span] = {}
        for _, _, step, calls in self._sliced.evaluated:
            if calls and isinstance(step, Requirement):
                found |= dict.fromkeys(conjuncts(step.condition), step.span)
            elif isinstance(step, Assignment) and step.type is Type.BOOL:
                found |= dict.fromkeys(conjuncts(step.value), step.span)
        return found

    def is_failed_test(self, condition: Term, place: Span) -> bool:
        return self.tests.get(condition) == (place, False)
