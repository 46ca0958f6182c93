"""Values that depend on the way taken: of `c ? a : b`, of a name after an `if`, and of a call."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from slint_dsl.program import Type
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values.frame import Frame, Stop
from slint_dsl.slint.values.lowered import (
    ALWAYS,
    UNKNOWN,
    Lowered,
    Operand,
    Results,
    chosen,
    described,
    expect,
    guarded,
    required_if,
    settled,
    wrong_type,
)
from slint_dsl.source.diagnostics import Diagnostic, Note, SourceError, Span, error
from slint_engine.terms import FALSE, TRUE, Term, build

_CODES_OF_A_RUN = ("empty-match", "outside-fragment")
"""These say nothing of an expression that is never evaluated."""


class Choice(NamedTuple):
    """A value, where it is written, and the test that picks it unless an earlier one has."""

    test: Lowered
    span: Span
    value: Lowered | Results


def _types(value: Lowered | Results) -> list[Type]:
    return [each.type for each in value.values] if isinstance(value, Results) else [value.type]


def _named(value: Lowered | Results) -> str:
    if isinstance(value, Lowered):
        return described(value)
    return f"{described(value)} ({', '.join(each.value for each in _types(value))})"


def merged(choices: Sequence[Choice], subject: str, clash: str) -> Lowered | Results | Diagnostic:
    """The value that is picked, or the error `type` if the choices differ in type.

    The message calls each choice `subject`, and ends in `clash`.
    """
    first = choices[0]
    for _, span, value in choices:
        if _types(value) != _types(first.value):
            message = f"{subject} is {_named(value)} here but {_named(first.value)} {clash}"
            note = Note(first.span, f"{subject} is {_named(first.value)} here")
            return error(span, "type", message, note)
    tests = [choice.test for choice in choices]
    rows = [c.value.values if isinstance(c.value, Results) else (c.value,) for c in choices]
    values = [chosen(list(zip(tests, column, strict=True))) for column in zip(*rows, strict=True)]
    return Results(tuple(values)) if values[1:] else values[0]


def conditional(
    frame: Frame,
    node: tree.Conditional,
    lower: Callable[[tree.Expression], Operand],
    operands: list[Operand],
) -> Lowered | Results | None:
    """The value of `a ? b : c ? d : e`. What is lowered is added to `operands`."""

    def part(expression: tree.Expression, guard: Term, *, dead: bool) -> Operand:
        operands.append(_under(frame, lower, expression, guard, dead=dead))
        return operands[-1]

    sides: list[tuple[Lowered, Operand]] = []
    otherwise, decided = TRUE, False
    for written, value in zip((*node.tests, None), node.values, strict=True):
        if decided and frame.is_inlined:
            break
        test = _condition(frame, part(written, otherwise, dead=decided)) if written else ALWAYS
        taken = build.all_of(otherwise, test.term)
        otherwise = build.all_of(otherwise, build.negation(test.term))
        if equations := guarded(test.if_true, taken) | guarded(test.if_false, otherwise):
            frame.stops.append(Stop(node.span, "?:", Lowered(TRUE, True, equations, equations)))
        dead = decided or settled(test) is False
        if not (dead and frame.is_inlined):
            sides.append((test, part(value, taken, dead=dead)))
        decided = decided or settled(test) is True
    return _picked(sides, every_side=frame.runs)


def _under(
    frame: Frame,
    lower: Callable[[tree.Expression], Operand],
    node: tree.Expression,
    guard: Term,
    *,
    dead: bool,
) -> Operand:
    """Lowers what is evaluated only where `guard` holds; if it is `dead`, for its type alone."""
    stops, found, runs = len(frame.stops), len(frame.diagnostics), frame.runs
    frame.runs = runs and not dead
    try:
        operand = lower(node)
    finally:
        frame.runs = runs
    frame.stops[stops:] = [
        stop._replace(passes=required_if(guard, stop.passes))
        for stop in frame.stops[stops:]
        if guard is not FALSE
    ]
    if dead:
        new = frame.diagnostics[found:]
        frame.diagnostics[found:] = [each for each in new if each.code not in _CODES_OF_A_RUN]
    return operand._replace(record=operand.record.under(guard))


def _condition(frame: Frame, operand: Operand) -> Lowered:
    try:
        return expect(operand, Type.BOOL, "the test of `?:`")
    except SourceError as failure:
        frame.diagnostics.append(failure.diagnostic)
        return UNKNOWN[Type.BOOL]


def _picked(sides: list[tuple[Lowered, Operand]], *, every_side: bool) -> Lowered | Results | None:
    """Where only the type is wanted, one side tells it, though another is a recursive call."""
    choices = []
    for test, (node, meaning, record) in sides:
        if isinstance(meaning, (Lowered, Results)):
            choices.append(Choice(test, node.span, meaning))
        elif meaning is not None:
            advice = "put a test on each side, as in `c ? s in A : s in B`"
            raise wrong_type(node, "`?:` chooses between values", meaning, advice)
        elif every_side and record.guard is not FALSE:
            return None
    if not choices:
        return None
    found = merged(choices, "the result", "on an earlier side of the `?:`, which needs one type")
    if isinstance(found, Diagnostic):
        raise SourceError(found)
    return found
