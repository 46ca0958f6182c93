"""Finds the most readable run of a CEFA that has a given sequence of costs.

Dijkstra's algorithm runs over one *layer* of states for each letter. Layers repeat, once distances
are taken relative to the nearest state, so a long path costs one look-up a letter.
"""

import heapq
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from slint_engine.automata.costs import Cost, Register, at_character
from slint_engine.automata.products import SEPARATOR
from slint_engine.parikh.contraction import Letter
from slint_engine.parikh.projection import SILENT, Projection, Step
from slint_engine.support import budget

_FAR = 200
"""Relative distances are capped, so that there are finitely many layers."""

_Distances: TypeAlias = tuple[tuple[int, int], ...]


class Run(NamedTuple):
    words: list[str]
    """One for each automaton that was put side by side."""
    totals: dict[Register, int]


class _Layer:
    def __init__(
        self, projection: Projection, seeds: Iterable[tuple[int, int, Step | None, int]]
    ) -> None:
        """`seeds` are (distance, state, the step to it, the state before that step)."""
        self.came_from: dict[int, tuple[Step | None, int]] = {}
        distances: dict[int, int] = {}
        queue = [(seed[0], order, *seed[1:]) for order, seed in enumerate(seeds)]
        heapq.heapify(queue)
        pushed = len(queue)
        while queue:
            distance, _, state, step, before = heapq.heappop(queue)
            if state in distances:
                continue
            distances[state] = distance
            self.came_from[state] = step, before
            for step in projection.steps[state]:
                if step.symbol == SILENT and step.target not in distances:
                    pushed += 1
                    entry = distance + _effort(step), pushed, step.target, step, state
                    heapq.heappush(queue, entry)
        nearest = min(distances.values())
        self.distances = tuple((q, min(d - nearest, _FAR)) for q, d in sorted(distances.items()))
        self.after: dict[int, _Layer] = {}


def _effort(step: Step) -> int:
    return step.label.reading_effort if step.label else 0


def run_for(projection: Projection, path: Sequence[Letter]) -> Run:
    """A run whose steps have the symbols of `path`, in order, and silent steps between them."""
    layers = [_Layer(projection, [(0, projection.source, None, -1)])]
    shared: dict[_Distances, dict[int, _Layer]] = {}
    for symbol, _ in path:
        layer = layers[-1]
        if symbol not in layer.after:
            budget.check()
            seeds = [
                (distance + _effort(step), step.target, step, state)
                for state, distance in layer.distances
                for step in projection.steps[state]
                if step.symbol == symbol
            ]
            following = layer.after[symbol] = _Layer(projection, seeds)
            following.after = shared.setdefault(following.distances, following.after)
        layers.append(layer.after[symbol])
    return _walked_back(projection.sink, layers, path)


def _walked_back(state: int, layers: list[_Layer], path: Sequence[Letter]) -> Run:
    backwards: list[list[str]] = [[]]
    paid: Counter[tuple[Cost, int]] = Counter()
    while True:
        step, state = layers[-1].came_from[state]
        if step is None:
            break
        code = None
        if step.symbol != SILENT:
            layers.pop()
            code = path[len(layers) - 1][1]
            if len(layers) % 4096 == 0:
                budget.check()
        if step.label is SEPARATOR:
            backwards.append([])
        elif step.label is not None:
            code = step.label.sample if code is None else code
            backwards[-1].append(chr(code))
        paid[step.cost, code or 0] += 1
    totals: dict[Register, int] = {}
    for (cost, code), times in paid.items():
        for register, constant, _ in at_character(cost, code):
            totals[register] = totals.get(register, 0) + times * constant
    return Run(["".join(reversed(word)) for word in reversed(backwards)], totals)
