"""The expressions that some steps evaluate, inside the functions that they call too."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from slint_dsl.program import BodyStep, Expression, Step, Type
from slint_engine.terms import Term, Text, build


class Evaluation(NamedTuple):
    """An expression, with the place that it has in a run."""

    expression: Expression
    guard: Term
    """When it is evaluated, counted from the start of the program."""
    step: Step | BodyStep
    calls: tuple[Expression, ...] = ()
    """The calls that it lies in, outermost first."""


def evaluations(steps: Iterable[Step]) -> Iterator[Evaluation]:
    """Outer expressions come before inner ones, and a caller's before those of its callees.

    Calls with equal arguments share a body, which is entered once.
    """
    bodies: list[tuple[Sequence[Step | BodyStep], Term, tuple[Expression, ...]]]
    bodies = [(list(steps), build.all_of(), ())]
    entered = set()
    for own_steps, outer, calls in bodies:
        for step in own_steps:
            pending = [(step.expression, outer)] if step.expression else []
            for expression, around in pending:
                guard = build.all_of(around, expression.guard)
                yield Evaluation(expression, guard, step, calls)
                pending += [(operand, guard) for operand in expression.operands]
                if expression.body and expression.body not in entered:
                    entered.add(expression.body)
                    bodies.append((expression.body.steps, guard, (*calls, expression)))


def changed_by(call: Expression) -> Expression | None:
    """The string or list that a built-in or a transducer makes another of, if `call` is one."""
    if call.callee and not call.body and call.type in (Type.STRING, Type.LIST):
        subject = call.operands[0]
        if subject.type is call.type and not isinstance(subject.term, Text):
            return subject
    return None
