"""Nielsen's transformation: splits on how the first symbols of an equation's sides overlap.

If the sides begin with a variable `x` and another symbol `s`, then `x` is empty, or begins with
`s`, or `s` is a variable of which the same holds. Each case is a substitution that shortens the
solution or removes a variable, so every solution follows a finite path to the solved system. If
none leads there, there is no solution. Where no variable occurs more than twice the systems never
grow, so there are finitely many and the search ends.
"""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

from slint_engine.support import budget
from slint_engine.words.systems import (
    Substitution,
    System,
    is_variable,
    normalised,
    size,
    substituted,
)


class Step(NamedTuple):
    substitution: Substitution
    repeats: bool = False
    """Whether it leaves its system as it is, and so can be made any number of times."""


class _Way(NamedTuple):
    previous: System | None
    substitutions: list[Substitution]


class Transformation:
    """A search among the systems that one leads to, the smallest first. It can be resumed."""

    def __init__(self, system: System) -> None:
        self._ways: dict[System, _Way] = {}
        self._queue: list[tuple[int, int, System]] = []
        self._solved: list[_Way] = []
        self._is_solvable = False
        self._reach(system, _Way(None, []))

    @property
    def is_refuted(self) -> bool:
        return not (self._queue or self._is_solvable)

    def solutions(self, effort: int) -> Iterator[list[Step]]:
        """Further paths to the solved system, until it has read about `effort` symbols."""
        while True:
            while self._solved:
                yield self._path(self._solved.pop())
            if not self._queue or effort <= 0:
                return
            budget.check()
            system = heapq.heappop(self._queue)[2]
            for case in _cases(system):
                effort -= size(system) + 30
                self._reach(substituted(system, case), _Way(system, [case]))

    def _reach(self, system: System, way: _Way) -> None:
        if (found := normalised(system)) is None:
            return
        system, forced = found
        way = _Way(way.previous, way.substitutions + forced)
        if not system:
            self._is_solvable = True
            self._solved.append(way)
        elif system not in self._ways:
            self._ways[system] = way
            heapq.heappush(self._queue, (size(system), len(self._ways), system))

    def _path(self, way: _Way) -> list[Step]:
        steps = list(map(Step, reversed(way.substitutions)))
        while way.previous is not None:
            steps += [Step(loop, repeats=True) for loop in _loops(way.previous)]
            way = self._ways[way.previous]
            steps += map(Step, reversed(way.substitutions))
        return steps[::-1]


def _cases(system: System) -> list[Substitution]:
    """Those of the end of an equation that has the fewest."""
    options = []
    for left, right in system:
        for end in (0, -1):
            cases, symbols = [], (left[end:][:1], right[end:][:1])
            for one, other in (symbols, symbols[::-1]):
                if is_variable(one):
                    cases.append(Substitution(one, ""))
                    cases.append(Substitution(one, one + other if end else other + one))
            options.append((len(cases), len(left) + len(right), cases))
    return min(options)[2]


def _loops(system: System) -> Iterator[Substitution]:
    """As `x -> w x` is for `x u = w x v`, if `x` occurs nowhere else."""
    for equation in system:
        for one, other in (equation, equation[::-1]):
            first, last = one[:1], one[-1:]
            before, after = other.partition(first or " ")[0], other.rpartition(last or " ")[2]
            for loop in (Substitution(first, before + first), Substitution(last, last + after)):
                occurs = is_variable(loop.variable) and loop.variable in other
                if occurs and normalised(substituted(system, loop)) == (system, []):
                    yield loop
