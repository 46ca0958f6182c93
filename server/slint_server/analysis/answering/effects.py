"""What it takes for each replacement and cut of a program to do something."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from slint_dsl.program import Program, Type
from slint_engine.lists.size import Size
from slint_engine.terms import TRUE, Term, Text, build
from slint_server.analysis.answering.evaluations import changed_by, evaluations

_MOST_EVALUATIONS = 2000


class Effect(NamedTuple):
    """A step changes its string or list, or splits it; or a call gets past its early returns."""

    result: Term | None
    """What the step gives."""
    happens: Term


def effects(program: Program) -> Iterator[Effect]:
    """Each once: those of the file's own statements in order, then those inside functions."""
    seen = {TRUE}
    for call, guard, step, calls in islice(evaluations(program.steps), _MOST_EVALUATIONS):
        body = calls[-1].body if calls else None
        if body and step is body.steps[-1] and step.guard not in seen:
            seen.add(step.guard)
            yield Effect(None, guard)
        result = call.term
        if result is None or isinstance(result, Text) or result in seen:
            continue
        if (subject := changed_by(call)) and subject.term:
            changes = build.negation(build.equal(result, subject.term))
        elif call.type is Type.LIST and call.callee and not call.body:
            changes = build.at_most(2, Size(result))
        else:
            continue
        seen.add(result)
        yield Effect(result, build.all_of(guard, changes))
