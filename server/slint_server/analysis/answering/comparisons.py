"""The two sides of the comparison that makes a claim false."""

from collections.abc import Mapping
from contextlib import suppress

from slint_dsl.program import Expression, Type
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import NoReturnError
from slint_engine.terms import Value
from slint_engine.terms.list_encoding import decoded
from slint_engine.terms.parts import inputs_of
from slint_server.analysis.wording.display import Shown


def failing_sides(claim: Expression, inputs: Mapping[str, Value]) -> tuple[tuple[Span, Shown], ...]:
    """Their places and values, but for a constant or a variable, whose value is shown anyway.

    `inputs` must refute the claim, and no call in it may stop.
    """
    if not any(map(_is_computed, claim.walk())):
        return ()
    run, sides = Interpreter(inputs), list[tuple[Span, Shown]]()
    with suppress(NoReturnError):
        for side in _deciding(claim, run).operands:
            if side.term and _is_computed(side):
                value = run.value(side.term)
                sides.append((side.span, decoded(str(value)) if side.type is Type.LIST else value))
    return tuple(sides)


def _is_computed(side: Expression) -> bool:
    is_value = side.type is not Type.BOOL and not side.variable
    return is_value and side.term is not None and bool(inputs_of(side.term))


def _deciding(test: Expression, run: Interpreter) -> Expression:
    """The part of `test` that gives it its value: of an `and` that fails, the first to fail."""
    while test.term and not test.callee:
        parts = [part for part in test.operands if run.value(part.guard)]
        if not parts or any(part.type is not Type.BOOL for part in parts):
            break
        outcome = run.value(test.term)
        is_settled_by_one = isinstance(test.term, t.Or if outcome else t.And)
        alike = (part for part in parts if part.term and run.value(part.term) is outcome)
        test = next(alike, parts[-1]) if is_settled_by_one else parts[-1]
    return test
