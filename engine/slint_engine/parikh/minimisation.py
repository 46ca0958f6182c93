"""Forgets the characters of a projection, and minimises what is left over its symbols."""

from collections.abc import Iterable
from typing import NamedTuple

from slint_engine.parikh.projection import SILENT, Projection
from slint_engine.support import budget
from slint_engine.support.graphs import coarsest_partition, inverse, reachable, strong_components


class SymbolAutomaton(NamedTuple):
    start: int
    arcs: list[list[tuple[int, int]]]
    """For each state, (symbol, target) pairs."""
    final: set[int]


def minimised(projection: Projection) -> SymbolAutomaton:
    """A small automaton for the same sequences of symbols, silent ones aside."""
    whole = SymbolAutomaton(
        projection.source,
        [[(step.symbol, step.target) for step in steps] for steps in projection.steps],
        {projection.sink},
    )
    silent = [[to for symbol, to in arcs if symbol == SILENT] for arcs in whole.arcs]
    small = _bisimilar(_quotient(whole, strong_components(silent)))
    deterministic = _determinised(small)
    if deterministic is None:
        return small
    return min(_bisimilar(deterministic), small, key=lambda found: sum(map(len, found.arcs)))


def _quotient(automaton: SymbolAutomaton, blocks: list[int]) -> SymbolAutomaton:
    numbers: dict[int, int] = {}
    block = [numbers.setdefault(name, len(numbers)) for name in blocks]
    arcs: list[dict[tuple[int, int], None]] = [{} for _ in numbers]
    for state, leaving in enumerate(automaton.arcs):
        for symbol, target in leaving:
            if symbol != SILENT or block[target] != block[state]:
                arcs[block[state]][symbol, block[target]] = None
    final = {block[state] for state in automaton.final}
    return SymbolAutomaton(block[automaton.start], list(map(list, arcs)), final)


def _bisimilar(automaton: SymbolAutomaton) -> SymbolAutomaton:
    blocks = coarsest_partition(
        inverse([[target for _, target in arcs] for arcs in automaton.arcs]),
        lambda state, blocks: (
            state in automaton.final,
            frozenset([(symbol, blocks[target]) for symbol, target in automaton.arcs[state]]),
        ),
    )
    return _quotient(automaton, blocks)


def _determinised(automaton: SymbolAutomaton) -> SymbolAutomaton | None:
    """The subset construction, unless it takes much more than linear time."""
    silent = [[to for symbol, to in arcs if symbol == SILENT] for arcs in automaton.arcs]

    def closed(states: Iterable[int]) -> frozenset[int]:
        return frozenset(reachable(states, silent.__getitem__))

    allowance = 40 * len(automaton.arcs) + 2000
    subsets = [closed([automaton.start])]
    numbers = {subsets[0]: 0}
    arcs: list[list[tuple[int, int]]] = []
    for subset in subsets:
        budget.check()
        targets: dict[int, list[int]] = {}
        for state in subset:
            for symbol, target in automaton.arcs[state]:
                if symbol != SILENT:
                    targets.setdefault(symbol, []).append(target)
        arcs.append([])
        for symbol in sorted(targets):
            after = closed(targets[symbol])
            if after not in numbers:
                numbers[after] = len(subsets)
                subsets.append(after)
            arcs[-1].append((symbol, numbers[after]))
            allowance -= len(after)
        if allowance < 0:
            return None
    final = {number for subset, number in numbers.items() if subset & automaton.final}
    return SymbolAutomaton(0, arcs, final)
