"""Puts a program, or the body of a call, together step by step."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slint_dsl.program.steps import (
    Assignment,
    Body,
    BodyStep,
    Branch,
    Expression,
    Input,
    Program,
    Proof,
    Requirement,
    Return,
    Step,
    ending_of,
)
from slint_dsl.program.types import Type
from slint_dsl.source.diagnostics import Span
from slint_engine.terms import FALSE, TRUE, And, Term, build
from slint_engine.terms.operation import recurse_anywhere


class Place(NamedTuple):
    """Where a step is written, when it runs, and what it evaluates."""

    span: Span
    guard: Term = TRUE
    reads: tuple[str, ...] = ()
    expression: Expression | None = None


class PartialCall(NamedTuple):
    """A call that ends the run unless `passes` holds."""

    span: Span
    callee: str
    passes: Term


def in_order(conditions: Sequence[Term]) -> Term:
    """Their conjunction. A false one does not hide a call before it that may never end."""
    conjunction = build.all_of(*conditions)
    if conjunction is FALSE and recurse_anywhere(before := conditions[: conditions.index(FALSE)]):
        return And((*before, FALSE))
    return conjunction


class Builder:
    """Takes steps in the order of execution, and numbers them."""

    def __init__(self) -> None:
        self._steps: list[Step | BodyStep] = []

    def assign(self, place: Place, name: str, name_span: Span, value: Term, type_: Type) -> None:
        span, guard, reads, expression = place
        at = len(self._steps)
        self._steps.append(
            Assignment(
                name, name_span, span, guard, value, reads, type_, index=at, expression=expression
            )
        )

    def require(self, place: Place, condition: Term) -> None:
        span, guard, reads, expression = place
        at = len(self._steps)
        self._steps.append(
            Requirement("assert", span, guard, condition, reads, index=at, expression=expression)
        )

    def call(self, place: Place, call: PartialCall) -> None:
        """A call in the expression at `place`. One that always passes is no step."""
        if call.passes is not TRUE:
            self._steps.append(self._requirement(place, call))

    def prove(self, place: Place, claim: Term, calls: Iterable[PartialCall] = ()) -> None:
        """The claim fails, too, if one of the `calls` in it stops. It holds if one never ends."""
        span, guard, reads, expression = place
        partial = tuple(self._requirement(place, c) for c in calls if c.passes is not TRUE)
        if conditions := [call.condition for call in partial]:
            claim = build.implies(ending_of(in_order(conditions)), build.all_of(*conditions, claim))
        at = len(self._steps)
        self._steps.append(
            Proof(span, guard, claim, reads, partial, index=at, expression=expression)
        )

    def branch(self, place: Place) -> None:
        span, guard, reads, test = place
        self._steps.append(Branch(span, guard, reads, index=len(self._steps), expression=test))

    def give_back(self, place: Place) -> None:
        span, guard, _, result = place
        self._steps.append(Return(span, guard, index=len(self._steps), expression=result))

    def _requirement(self, place: Place, call: PartialCall) -> Requirement:
        span, callee, passes = call
        at = len(self._steps)
        return Requirement("call", span, place.guard, passes, place.reads, callee, index=at)

    def program(self, inputs: Iterable[Input]) -> Program:
        steps = tuple(step for step in self._steps if not isinstance(step, Return))
        assert len(steps) == len(self._steps), "only a body returns"
        return Program(tuple(inputs), steps)

    def body(self, span: Span, parameters: Iterable[str]) -> Body:
        steps = tuple(step for step in self._steps if not isinstance(step, Proof))
        assert len(steps) == len(self._steps), "a body proves nothing"
        return Body(span, tuple(parameters), steps)
