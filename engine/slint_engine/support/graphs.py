"""Graph algorithms that know nothing of strings. None of them recurses."""

from collections.abc import Callable, Generator, Hashable, Iterable, Sequence
from typing import Any, Generic, TypeVar

from slint_engine.support import budget
from slint_engine.support.interning import postorder

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


def reachable(roots: Iterable[K], successors: Callable[[K], Iterable[K]]) -> dict[K, None]:
    """The roots and all that they lead to, nearest first, as an ordered set."""
    found = dict.fromkeys(roots)
    pending = list(found)
    for item in pending:
        for successor in successors(item):
            if successor not in found:
                found[successor] = None
                pending.append(successor)
    return found


def inverse(successors: Sequence[Iterable[int]]) -> list[list[int]]:
    """For each vertex, its predecessors."""
    predecessors: list[list[int]] = [[] for _ in successors]
    for source, targets in enumerate(successors):
        for target in targets:
            predecessors[target].append(source)
    return predecessors


def strong_components(successors: Sequence[Iterable[int]]) -> list[int]:
    """For each vertex, a representative of its strongly connected component (Kosaraju)."""
    predecessors = inverse(successors)
    component = [-1] * len(successors)
    for root in reversed(list(postorder(range(len(successors)), successors.__getitem__))):
        pending = [root]
        while pending:
            vertex = pending.pop()
            if component[vertex] < 0:
                component[vertex] = root
                pending += predecessors[vertex]
    return component


def coarsest_partition(
    predecessors: Sequence[Iterable[int]], signature: Callable[[int, list[int]], Hashable]
) -> list[int]:
    """Block numbers such that the vertices of one block have one signature.

    `signature(vertex, blocks)` may depend on the blocks of the vertex's successors. The largest
    part of a split block keeps its number, and only the predecessors of the other parts are looked
    at again, so a long chain does not take quadratic time.
    """
    blocks = [0] * len(predecessors)
    members = [set(range(len(predecessors)))]
    stale = set(members[0])
    while stale:
        budget.check()
        splits: dict[int, dict[Hashable, list[int]]] = {}
        for vertex in stale:
            block = blocks[vertex]
            if len(members[block]) > 1:
                splits.setdefault(block, {}).setdefault(signature(vertex, blocks), []).append(
                    vertex
                )
        stale = set()
        for block, by_signature in splits.items():
            parts = sorted(map(set, by_signature.values()), key=len)
            for part in parts:
                members[block] -= part
            if len(parts[-1]) > len(members[block]):
                members[block], parts[-1] = parts[-1], members[block]
            for part in filter(None, parts):
                for vertex in part:
                    blocks[vertex] = len(members)
                    stale.update(predecessors[vertex])
                members.append(part)
    return blocks


class UnionFind(Generic[K]):
    def __init__(self) -> None:
        self._parent: dict[K, K] = {}

    def find(self, item: K) -> K:
        root = item
        while root in self._parent:
            root = self._parent[root]
        while item != root:
            self._parent[item], item = root, self._parent[item]
        return root

    def merge(self, item: K, into: K) -> None:
        item, into = self.find(item), self.find(into)
        if item != into:
            self._parent[item] = into


def recurse(root: K, compute: Callable[[K], Generator[K, Any, V]], done: dict[K, V]) -> V:
    """A memoised recursion without the call stack: `compute` yields a key to get its value."""
    if root in done:
        return done[root]
    stack = [(root, compute(root))]
    answer: V | None = None
    while stack:
        key, computation = stack[-1]
        try:
            needed = computation.send(answer)
        except StopIteration as finished:
            answer = done[key] = finished.value
            stack.pop()
            continue
        answer = done.get(needed)
        if needed not in done:
            budget.check()
            stack.append((needed, compute(needed)))
    return done[root]
