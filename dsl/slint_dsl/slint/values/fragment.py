"""Asks the engine what lies outside the decidable fragment, and words the warnings."""

from collections.abc import Iterable, Sequence

from slint_dsl.slint.values.frame import Frame
from slint_dsl.slint.values.lowered import Equation, Equations, Lowered
from slint_dsl.source.diagnostics import Diagnostic, Note, Span, warning
from slint_engine import fragment
from slint_engine.terms import Term

_BEST_EFFORT = "the answer may be `unknown`, but never wrong"


def outside(span: Span, what: str) -> Diagnostic:
    """The warning that `what` is outside the fragment."""
    message = f"{what} is outside the decidable fragment: {_BEST_EFFORT}"
    return warning(span, "outside-fragment", message)


def _varying(argument: str) -> str:
    return f"{argument} depends on an input, which"


def reviewed(
    frame: Frame, value: Lowered, operands: Sequence[Lowered], span: Span, argument: str
) -> Lowered:
    """`value`, an operation on `operands`, with the equations that it may need.

    If the engine has only a best effort for it, the `argument` at `span` is blamed.
    """
    if value.constant or any(operand.is_unknown for operand in operands):
        return value
    given = [operand.term for operand in operands]
    if not fragment.is_exact(value.term, given):
        frame.diagnostics.append(outside(span, _varying(argument)))
        return value

    def placed(sides: Iterable[tuple[Term, Term]]) -> Equations:
        inlined = frame.in_function
        return frozenset(
            Equation(span, *pair, inlined=inlined, argument=argument) for pair in sides
        )

    if_true, if_false = fragment.equations_in(value.term, given)
    return value._replace(if_true=placed(if_true), if_false=placed(if_false))


class Assumptions:
    """Takes the equations that must be true, in the order of execution."""

    def __init__(self) -> None:
        self.diagnostics: list[Diagnostic] = []
        self._definitions = fragment.Definitions[Span]()

    def assume(self, equations: Equations, *, lasting: bool = True) -> None:
        """Those of a `prove` are not `lasting`: they define nothing after it."""
        before = self._definitions.checkpoint()
        for each in sorted(equations, key=lambda e: (e.span, e.origin or e.span)):
            if obstacle := self._definitions.add(each.left, each.right, each.guard, each.span):
                self.diagnostics.append(_warning(each, obstacle))
        if not lasting:
            self._definitions.restore(before)


def _warning(equation: Equation, obstacle: fragment.Obstacle[Span]) -> Diagnostic:
    notes = [Note(equation.origin, "the equation")] if equation.origin else []
    if equation.argument:
        argument = "in this call, " * bool(equation.origin) + equation.argument
        message = outside(equation.span, _varying(argument)).message
        return warning(equation.span, "outside-fragment", message, *notes)
    if obstacle.input is None:
        cause = "neither is an input that the other could define"
    elif obstacle.rival is None:
        cause = f"it would define `{obstacle.input.name}` in terms of itself"
    else:
        cause = f"another equation already defines `{obstacle.input.name}`"
        notes.append(Note(obstacle.rival, "the equation that defines it"))
    subject = "two strings in this call" if equation.origin else "these two strings"
    message = (
        f"making {subject} equal is outside the decidable fragment, as {cause}: {_BEST_EFFORT}"
    )
    return warning(equation.span, "outside-fragment", message, *notes)
