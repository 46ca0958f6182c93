"""Which combinations of registers matter, found by Gaussian elimination over the integers.

Each register must equal its target, a linear form. If an unknown of that form is not *observed* by
anything else, then any value of the register will do: the unknown can be set to match. What is left
after using up all such freedom is a list of *conditions*, and only those need a Parikh image.
"""

from collections.abc import Iterable, Mapping
from math import gcd
from typing import NamedTuple, TypeVar

from slint_engine.automata.costs import Register
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.support import budget
from slint_engine.terms import Term, linear

K = TypeVar("K")


class _Row(NamedTuple):
    """Σ weight × (change of an unknown) = Σ weight × (register - its target before the change)."""

    unknowns: dict[Term, int]
    registers: dict[Register, int]


class Elimination:
    def __init__(self, targets: Mapping[Register, Term], observed: Iterable[Term]) -> None:
        self._targets = targets
        self._pivots: dict[Term, _Row] = {}
        self.conditions: dict[Register, dict[Register, int]] = {}
        """Weighted sums of registers that must equal the same sums of their targets. Each is keyed
        by a register that has the weight 1 in it and occurs in no other."""
        fixed = [linear.weights(form) for form in observed]
        while stuck := self._eliminate(fixed):
            fixed = [{unknown: 1} for unknown in stuck] + fixed

    def _eliminate(self, fixed: list[dict[Term, int]]) -> list[Term]:
        """Returns the unknowns of a row that has no unit pivot: they must not change at all."""
        self._pivots.clear()
        self.conditions.clear()
        rows: list[tuple[Register | None, _Row]] = [(None, _Row(dict(x), {})) for x in fixed]
        rows += [(r, _Row(linear.weights(form), {r: 1})) for r, form in self._targets.items()]
        for register, row in rows:
            budget.check()
            while known := next((x for x in row.unknowns if x in self._pivots), None):
                pivot = self._pivots[known]
                factor = -row.unknowns[known] * pivot.unknowns[known]
                _add(row.unknowns, factor, pivot.unknowns)
                _add(row.registers, factor, pivot.registers)
            if not row.unknowns:
                if register is not None:
                    self.conditions[register] = row.registers
                continue
            divisor = 1 if row.registers else gcd(*row.unknowns.values())
            scaled = {unknown: weight // divisor for unknown, weight in row.unknowns.items()}
            unit = next((unknown for unknown in scaled if abs(scaled[unknown]) == 1), None)
            if unit is None:
                return list(scaled)
            self._pivots[unit] = _Row(scaled, row.registers)
        return []

    def adjusted(self, valuation: Valuation, totals: Mapping[Register, int]) -> Valuation:
        """`valuation`, changed so that each target equals its register and nothing observed moves.

        The `totals` of the registers must meet the conditions.
        """
        changes: dict[Term, int] = {}
        for unknown, row in reversed(self._pivots.items()):
            owed = sum(
                weight * (totals.get(register, 0) - valuation[self._targets[register]])
                for register, weight in row.registers.items()
            )
            paid = sum(weight * changes.get(other, 0) for other, weight in row.unknowns.items())
            changes[unknown] = (owed - paid) * row.unknowns[unknown]
        moved = {unknown: valuation[unknown] + change for unknown, change in changes.items()}
        return Valuation({**valuation.unknowns, **moved})


def _add(total: dict[K, int], factor: int, addend: Mapping[K, int]) -> None:
    for key, weight in addend.items():
        total[key] = total.get(key, 0) + factor * weight
        if not total[key]:
            del total[key]
