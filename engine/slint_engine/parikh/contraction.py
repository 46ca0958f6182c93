"""Contracts a symbol automaton to a graph with the same total costs and far fewer edges.

Costs commute, so a state without a loop can be bypassed, and of two parallel edges with one cost
either will do. Parallel edges whose costs form an arithmetic progression become one edge that can
*stretch*; so do the characters of a range. Each edge remembers the symbols that it stands for.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from slint_engine.automata.costs import FREE, Cost, at_character, cost_of, plus
from slint_engine.parikh.minimisation import minimised
from slint_engine.parikh.projection import SILENT, Projection
from slint_engine.support import budget
from slint_engine.support.memo import memoised

Letter: TypeAlias = tuple[int, int | None]
"""A symbol, with the character if its cost depends on that."""


class Path(NamedTuple):
    """A sequence of symbols as a tree, so that joining two takes no time."""

    length: int
    content: "int | tuple[Path, ...]"

    def symbols(self) -> Iterator[int]:
        pending = [self]
        while pending:
            content = pending.pop().content
            if isinstance(content, int):
                yield content
            else:
                pending += reversed(content)


class Edge(NamedTuple):
    """Costs `cost` plus k times `step`, for any k from 0 to `stretch`."""

    source: int
    target: int
    cost: Cost
    paths: Sequence[Path]
    step: Cost = FREE
    stretch: int = 0
    first_code: int | None = None
    """If given, k chooses the character of the one path; otherwise it chooses the path."""

    def letters(self, k: int) -> list[Letter]:
        if self.first_code is None:
            return [(symbol, None) for symbol in self.paths[k].symbols()]
        return [(symbol, self.first_code + k) for symbol in self.paths[0].symbols()]


class CostGraph(NamedTuple):
    source: int
    sink: int
    edges: list[Edge]


@memoised
def contracted(projection: Projection) -> CostGraph:
    automaton = minimised(projection)
    source, sink = len(automaton.arcs), len(automaton.arcs) + 1
    graph = _Graph(sink + 1)
    graph.add(source, automaton.start, FREE, Path(0, ()))
    for state in sorted(automaton.final):
        graph.add(state, sink, FREE, Path(0, ()))
    ranges: list[Edge] = []
    for state, arcs in enumerate(automaton.arcs):
        for symbol, target in arcs:
            cost, label = projection.symbols[symbol]
            path = Path(0, ()) if symbol == SILENT else Path(1, symbol)
            if label is None:
                graph.add(state, target, cost, path)
                continue
            step = cost_of((register, factor, 0) for register, _, factor in cost)
            ranges += [
                Edge(state, target, at_character(cost, low), [path], step, high - low, low)
                for low, high in label.ranges()
            ]
    graph.bypass({source, sink, *(end for edge in ranges for end in edge[:2])})
    return CostGraph(source, sink, [*graph.edges(), *ranges])


class _Graph:
    def __init__(self, size: int) -> None:
        self._leaving: list[dict[tuple[int, Cost], Path]] = [{} for _ in range(size)]
        self._arriving: list[dict[tuple[int, Cost], None]] = [{} for _ in range(size)]

    def add(self, source: int, target: int, cost: Cost, path: Path) -> None:
        known = self._leaving[source].get((target, cost))
        if (source != target or cost) and (known is None or path.length < known.length):
            self._leaving[source][target, cost] = path
            self._arriving[target][source, cost] = None

    def bypass(self, kept: set[int]) -> None:
        """Removes states while that adds no edges."""
        changed = True
        while changed:
            changed = False
            for state, (arriving, leaving) in enumerate(
                zip(self._arriving, self._leaving, strict=True)
            ):
                if state in kept or not 0 < len(arriving) * len(leaving) <= len(arriving) + len(
                    leaving
                ):
                    continue
                if all(target != state for target, _ in leaving):
                    self._remove(state)
                    changed = True

    def _remove(self, state: int) -> None:
        budget.check()
        arriving, leaving = self._arriving[state], self._leaving[state]
        for target, cost in leaving:
            del self._arriving[target][state, cost]
        for source, spent in arriving:
            before = self._leaving[source].pop((state, spent))
            for (target, cost), after in leaving.items():
                path = Path(before.length + after.length, (before, after))
                self.add(source, target, plus(spent, cost), path)
        arriving.clear()
        leaving.clear()

    def edges(self) -> Iterator[Edge]:
        for source, leaving in enumerate(self._leaving):
            parallel: dict[int, list[tuple[Cost, Path]]] = {}
            for (target, cost), path in leaving.items():
                parallel.setdefault(target, []).append((cost, path))
            for target, options in parallel.items():
                yield from _progressions(source, target, options)


def _progressions(source: int, target: int, options: list[tuple[Cost, Path]]) -> Iterator[Edge]:
    options.sort(key=lambda option: option[0])
    steps = [
        plus(after, tuple((register, -constant, 0) for register, constant, _ in before))
        for (before, _), (after, _) in pairwise(options)
    ]
    first = 0
    while first < len(options):
        last = first
        while last < len(steps) and steps[last] == steps[first]:
            last += 1
        if last - first < 2:
            last = first
        paths = [path for _, path in options[first : last + 1]]
        step = steps[first] if last > first else FREE
        yield Edge(source, target, options[first][0], paths, step, last - first)
        first = last + 1
