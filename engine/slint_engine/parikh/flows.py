"""The Parikh image of a cost graph as a flow, and a flow as a path.

A path from the source to the sink uses each edge some number of times, and those numbers form a
flow. A flow is a path only if its edges hang together. That is required at once for each loop and
each strongly connected component, and for any other set of states when a model breaks it.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import NamedTuple

from slint_engine.parikh.arithmetic import Arithmetic
from slint_engine.parikh.contraction import CostGraph, Edge, Letter
from slint_engine.smtlib.spelling import numeral, sum_text
from slint_engine.support import budget
from slint_engine.support.graphs import UnionFind, strong_components
from slint_engine.terms import Sort, Term


class Image(NamedTuple):
    """The claim that some path through `graph` has the total cost `targets`."""

    graph: CostGraph
    targets: tuple[Term, ...]


class Flow:
    def __init__(self, image: Image, arithmetic: Arithmetic) -> None:
        self._graph = image.graph
        self._edges = edges = image.graph.edges
        self._uses = [arithmetic.fresh(Sort.INT) for _ in edges]
        self._extra = [arithmetic.fresh(Sort.INT) if edge.stretch else "0" for edge in edges]
        totals: list[list[tuple[int, str]]] = [[] for _ in image.targets]
        balance: dict[int, list[tuple[int, str]]] = {self._graph.source: [], self._graph.sink: []}
        letters: list[tuple[int, str]] = []
        component = _components(image.graph)
        parts = []
        for edge, uses, extra in zip(edges, self._uses, self._extra, strict=True):
            # That an edge on no cycle is used once at most follows, but z3 is slow to see it.
            on_a_cycle = component[edge.source] == component[edge.target]
            parts.append(f"(<= 0 {uses})" if on_a_cycle else f"(<= 0 {uses} 1)")
            if edge.stretch:
                parts.append(f"(<= 0 {extra} (* {edge.stretch} {uses}))")
            for cost, name in ((edge.cost, uses), (edge.step, extra)):
                for index, constant, _ in cost:
                    totals[index].append((constant, name))
            if edge.source != edge.target:
                balance.setdefault(edge.source, []).append((1, uses))
                balance.setdefault(edge.target, []).append((-1, uses))
            letters.append((edge.paths[0].length, uses))
            if len(edge.paths) > 1:
                letters.append((max(edge.paths[1].length - edge.paths[0].length, 0), extra))
        for state, products in balance.items():
            surplus = (state == self._graph.source) - (state == self._graph.sink)
            parts.append(f"(= {sum_text(products)} {numeral(surplus)})")
        for target, products in zip(image.targets, totals, strict=True):
            parts.append(f"(= {sum_text(products)} {arithmetic.text(target)})")
        parts += self._obvious_links(component)
        self.formula = f"(and {' '.join(parts)})"
        """True of the targets of every path, and of some others while there are `missing_links`."""
        self.letters = letters
        """About how many characters the path reads, as products to add up."""

    def _obvious_links(self, component: Sequence[int]) -> list[str]:
        alone = self._entered(range(len(component)))
        return list(dict.fromkeys([*alone, *self._entered(component)]))

    def _entered(self, group: Sequence[int], only: Set[int] | None = None) -> list[str]:
        """For each group of states: an edge inside it is used only if one into it is."""
        inside: dict[int, list[tuple[int, str]]] = {}
        entering: dict[int, list[tuple[int, str]]] = {}
        for edge, uses in zip(self._edges, self._uses, strict=True):
            edges = inside if group[edge.source] == group[edge.target] else entering
            edges.setdefault(group[edge.target], []).append((1, uses))
        return [
            f"(or (<= {sum_text(used)} 0) (>= {sum_text(entering.get(name, ()))} 1))"
            for name, used in inside.items()
            if only is None or name in only
        ]

    def missing_links(self, model: Mapping[str, int]) -> list[str]:
        """Formulas that are true of every path and false of `model`; none if it is a path."""
        linked: UnionFind[int] = UnionFind()
        used = [edge for edge, uses in zip(self._edges, self._uses, strict=True) if model.get(uses)]
        for edge in used:
            linked.merge(edge.source, edge.target)
        islands = {linked.find(edge.source) for edge in used} - {linked.find(self._graph.source)}
        if not islands:
            return []
        return self._entered([linked.find(state) for state in range(self._graph.sink + 1)], islands)

    def path(self, model: Mapping[str, int]) -> list[Letter]:
        """An Euler path through the edges that `model` uses (Hierholzer's algorithm)."""
        unused: dict[int, list[_Bundle]] = {}
        length = 0
        for edge, uses, extra in zip(self._edges, self._uses, self._extra, strict=True):
            for bundle in _bundles(edge, model.get(uses, 0), model.get(extra, 0)):
                unused.setdefault(edge.source, []).append(bundle)
                length += bundle.count * max(len(bundle.letters), 1)
        budget.check_length(length - len(self._edges))
        backwards: list[list[Letter]] = []
        trail: list[tuple[int, list[Letter]]] = [(self._graph.source, [])]
        while trail:
            state = trail[-1][0]
            if not unused.get(state):
                backwards.append(trail.pop()[1])
                continue
            bundle = unused[state][-1]
            repeats = bundle.count if bundle.target == state else 1
            trail.append((bundle.target, bundle.letters * repeats))
            bundle.count -= repeats
            if not bundle.count:
                unused[state].pop()
            if len(trail) % 1024 == 0:
                budget.check()
        return [letter for letters in reversed(backwards) for letter in letters]


def _components(graph: CostGraph) -> list[int]:
    successors: list[list[int]] = [[] for _ in range(graph.sink + 1)]
    for edge in graph.edges:
        successors[edge.source].append(edge.target)
    return strong_components(successors)


@dataclass
class _Bundle:
    """Uses of one edge that are all alike."""

    target: int
    letters: list[Letter]
    count: int


def _bundles(edge: Edge, uses: int, extra: int) -> Iterable[_Bundle]:
    """Spreads the stretch `extra` evenly over the `uses` of `edge`."""
    if not uses:
        return []
    k, longer = divmod(extra, uses)
    counts = (k, uses - longer), (k + 1, longer)
    return [_Bundle(edge.target, edge.letters(k), count) for k, count in counts if count]
