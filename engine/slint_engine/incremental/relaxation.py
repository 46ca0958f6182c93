"""Decides a long conjunction from a few of its formulas, where that is possible.

This is a refinement loop. Only the last formula is solved at first, and those that its witness
breaks are added, twice as many each time. A subset that is `unsat` refutes the whole, and a witness
that breaks nothing satisfies it. After a few small questions it gives up, having cost little next
to solving the whole.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from slint_engine.evaluate import Interpreter
from slint_engine.explain.cores import Solve
from slint_engine.support import budget
from slint_engine.terms import Term, variables
from slint_engine.terms.result import Result

LONG = 64
"""The number of formulas from which it pays. No subset that is tried is this long."""

_ROUNDS = 5
_SECONDS = 0.3


def decide_from_few(
    formulas: Sequence[Term], solve: Solve, *, seconds: float | None = _SECONDS
) -> tuple[Result, list[Term]] | None:
    """The result for all of `formulas`, and the few that gave it. Each subset gets `seconds`."""
    chosen = [formulas[-1]]
    for round_ in range(_ROUNDS):
        with budget.time_limit(seconds):
            result = solve(chosen)
        if result.verdict != "sat":
            return (result, chosen) if result.verdict == "unsat" else None
        value = Interpreter(result.witness).value
        try:
            # Late formulas are the nearest to the goal, and often the strongest.
            broken = list(islice((f for f in reversed(formulas) if not value(f)), 2**round_))
        except budget.UndecidedError:
            return None
        if not broken:
            return replace(result, witness={v.name: value(v) for v in variables(*formulas)}), chosen
        chosen = broken + chosen
    return None
