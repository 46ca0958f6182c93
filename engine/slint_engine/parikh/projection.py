"""A CEFA seen through a few sums of its registers: a graph whose letters are cost vectors."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import Cefa
from slint_engine.automata.costs import Cost, Register, cost_of, reads_character
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet

Sums: TypeAlias = tuple[tuple[tuple[Register, int], ...], ...]
"""Weighted sums of registers. In a projected cost, register `i` is the `i`th sum."""

SILENT = 0
"""The symbol of the steps that change no sum."""


class Symbol(NamedTuple):
    cost: Cost
    label: CharSet | None
    """Given only if the cost depends on the character."""


class Step(NamedTuple):
    symbol: int
    target: int
    label: CharSet | None
    """`None` for entering and leaving the automaton."""
    cost: Cost
    """On the automaton's own registers."""


class Projection:
    """The automaton's states, then one source and one sink."""

    def __init__(self, cefa: Cefa, sums: Sums) -> None:
        self.weight = cefa.weight
        self.source, self.sink = len(cefa.moves), len(cefa.moves) + 1
        seen = {cost: projected(cost, sums) for cost in cefa.costs}
        varies = {cost for cost in cefa.costs if reads_character(seen[cost])}
        numbers = {Symbol((), None): SILENT}

        def step(label: CharSet | None, cost: Cost, target: int) -> Step:
            symbol = Symbol(seen[cost], label if cost in varies else None)
            return Step(numbers.setdefault(symbol, len(numbers)), target, label, cost)

        self.steps = [
            [*(step(*move) for move in moves), *(step(None, cost, self.sink) for cost in final)]
            for moves, final in zip(cefa.moves, cefa.final, strict=True)
        ]
        self.steps += [[step(None, cost, state) for state, cost in cefa.initial], []]
        self.symbols = list(numbers)


@memoised
def project(cefa: Cefa, sums: Sums) -> Projection:
    return Projection(cefa, sums)


def projected(cost: Cost, sums: Iterable[Iterable[tuple[Register, int]]]) -> Cost:
    entries = {register: (constant, factor) for register, constant, factor in cost}
    return cost_of(
        (index, weight * entries[register][0], weight * entries[register][1])
        for index, weights in enumerate(sums)
        for register, weight in weights
        if register in entries
    )
