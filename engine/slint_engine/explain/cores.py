"""Minimal unsatisfiable subsets, by deleting blocks of formulas.

A block whose removal leaves the rest unsatisfiable is dropped; any other is halved. So a core of k
among n formulas takes about 2k·log(n) questions. The kept formulas are unsatisfiable at every step,
which makes it safe to stop at any time.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms.result import Result

Solve: TypeAlias = Callable[[Sequence[Term]], Result]
"""Decides a conjunction."""


@dataclass(frozen=True)
class Core:
    indices: tuple[int, ...]
    """Positions in the list of formulas, ascending."""
    minimal: bool
    """False if time ran out, or the need for some member could not be decided."""


def minimal_core(
    formulas: Sequence[Term], solve: Solve, *, background: Sequence[Term] = ()
) -> Core:
    """Shrinks `formulas`, which must be unsatisfiable together with all of `background`.

    Later formulas are dropped first, so the core ends as early in the list as any core can.
    """
    kept = list(range(len(formulas)))
    blocks = [range(len(formulas))] if formulas else []
    minimal = True
    while blocks:
        if budget.remaining() <= 0:
            return Core(tuple(kept), minimal=False)
        block = blocks.pop()
        rest = [index for index in kept if index not in block]
        verdict = solve([*background, *(formulas[index] for index in rest)]).verdict
        if verdict == "unsat":
            kept = rest
        elif len(block) > 1:
            middle = len(block) // 2
            blocks += block[:middle], block[middle:]
        elif verdict == "unknown":
            minimal = False
    return Core(tuple(kept), minimal)
