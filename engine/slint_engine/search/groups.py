"""The inputs that share registers, each group with one CEFA for all their words."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from slint_engine.automata.cefa import ALL_WORDS, Cefa, TooLargeError
from slint_engine.automata.costs import Register, increment, reads_character
from slint_engine.automata.products import side_by_side
from slint_engine.automata.unfolding import balanced, with_zero
from slint_engine.parikh.projection import projected
from slint_engine.search.nodes import Node
from slint_engine.support import budget
from slint_engine.support.graphs import UnionFind
from slint_engine.terms import Term


@dataclass(eq=False)
class Group:
    nodes: list[Node]
    sources: list[Term]
    cefa: Cefa
    """Accepts a word for each of `sources`, side by side."""
    targets: dict[Register, Term]

    def settle(self, weights: Mapping[Register, int], value: int) -> bool:
        """Keeps only the runs on which a sum of registers is `value`, if few states can tell."""
        tracked = {cost: projected(cost, [weights.items()]) for cost in self.cefa.costs}
        if any(map(reads_character, tracked.values())):
            return False
        split = {cost: (cost, change) for cost, change in tracked.items()}
        try:
            with budget.state_limit(4 * len(self.cefa.moves) + 200):
                self.cefa = balanced(self.cefa, split, increment(0, -value))
        except TooLargeError:
            return False
        return True


def groups_of(nodes: Iterable[Node], ports: set[Register]) -> list[Group]:
    nodes = list(nodes)
    linked: UnionFind[Node] = UnionFind()
    for node in nodes:
        for parent in node.parents:
            linked.merge(node, parent)
    members: dict[Node, list[Node]] = {}
    for node in nodes:
        members.setdefault(linked.find(node), []).append(node)
    return [_group(found, ports) for found in members.values()]


def _group(nodes: list[Node], ports: set[Register]) -> Group:
    # Ports are numbered from left to right, and in that order few are open at a time.
    cefas = {node.base: node.words for node in nodes if isinstance(node.words, Cefa)}
    sources = sorted(cefas, key=lambda source: sorted(cefas[source].registers & ports))
    cefa = side_by_side([cefas[source] for source in sources]) if sources else ALL_WORDS
    if open_ports := cefa.registers & ports:
        cefa = with_zero(cefa, open_ports)
    targets = {register: form for node in nodes for register, form in node.targets.items()}
    return Group(nodes, sources, cefa, targets)
