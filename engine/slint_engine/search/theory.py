"""Decides one cube: finds strings that satisfy it, or a small set of its literals that clash."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.arithmetic import Valuation
from slint_engine.evaluate.interpreter import operate
from slint_engine.graphs import reachable
from slint_engine.interning import postorder
from slint_engine.parikh.flows import Image
from slint_engine.regex import ANYTHING
from slint_engine.search.counting import Clash, Counting
from slint_engine.search.cubes import Cube
from slint_engine.search.equations import orient
from slint_engine.search.groups import groups_of
from slint_engine.search.propagation import Alphabets, Fact, Node, Propagation, Registers
from slint_engine.search.views import Resolver
from slint_engine.simplify.memberships import as_membership
from slint_engine.terms import Sort, Term, Value

_SHRINKING_ALLOWANCE = 60_000
"""How much automaton may be built, in all, to make one conflict smaller."""


class Conflict(NamedTuple):
    literals: list[Term]
    """True under the valuation, and never all true of any strings."""
    facts: list[Fact]
    images: list[tuple[list[Term], Image]]
    """Parikh images that hold wherever their premises do."""


class Candidate(NamedTuple):
    """Words for the strings that are made from no other, and the integers that go with them."""

    words: Mapping[Term, str]
    valuation: Valuation


class Theory:
    def __init__(
        self, cube: Cube, valuation: Valuation, registers: Registers, alphabets: Alphabets
    ) -> None:
        self._registers, self._alphabets = registers, alphabets
        self.orientation = orient(cube.equations, valuation)
        self._resolver = resolver = Resolver(valuation, self.orientation.definitions)
        self._facts: list[Fact] = []
        self._origins: dict[Term, tuple[Term, tuple[Term, ...]]] = {}
        """For each linear comparison, the literal that it comes from and that one's reasons."""
        stated = [(literal, (literal,)) for literal in (*cube.memberships, *cube.comparisons)]
        for literal, reasons in [*stated, *self.orientation.implied]:
            if membership := as_membership(literal):
                self._facts.append(Fact(*membership, reasons))
            elif (comparison := resolver.form(literal)) is not t.TRUE:
                self._origins.setdefault(comparison, (literal, reasons))
        self._facts += [Fact(_measured_string(term), term) for term in cube.measured]
        # A relation may be partial, so it constrains its source even if its output is free.
        definitions = self.orientation.definitions
        self._facts += [Fact(x, ANYTHING) for x in definitions if definitions[x].relation]
        # Resolving every string finds all the guards, and so all the lengths that matter.
        strings = [*(fact.subject for fact in self._facts), *definitions]
        reachable([resolver.view(string).base for string in strings], resolver.bases_below)
        lengths = [Fact(length.subject, length) for length in resolver.lengths]
        self._facts = list(dict.fromkeys(self._facts + lengths))
        self._observed: dict[Term, None] = {}
        self._work = 0

    def solve(self, *, readable: bool) -> Candidate | Conflict:
        prepared = self._prepare(self._facts)
        if isinstance(prepared, Conflict):
            return prepared
        counting, nodes = prepared
        found = counting.solve(self._resolver.valuation, self._observed, readable=readable)
        if isinstance(found, Clash):
            return self._arithmetic_conflict(found)
        words = {node.base: node.words for node in nodes if isinstance(node.words, str)}
        return Candidate(words | found.words, found.valuation)

    def shrunk(self, conflict: Conflict) -> Conflict:
        """A conflict among fewer facts, which rules out more cubes. Halves are dropped first."""
        limit = self._work + _SHRINKING_ALLOWANCE
        needed: set[Fact] = set()
        chunk = len(conflict.facts)
        while self._work < limit and (open_facts := [x for x in conflict.facts if x not in needed]):
            chunk = max(1, min(chunk, len(open_facts) // 2))
            dropped = set(open_facts[-chunk:])
            smaller = self._refute(
                [fact for fact in conflict.facts if fact not in dropped], conflict
            )
            if smaller is not None:
                conflict = smaller
            elif chunk == 1:
                needed |= dropped
                chunk = len(open_facts) // 4
            else:
                chunk //= 2
        return conflict

    def _refute(self, facts: Sequence[Fact], like: Conflict) -> Conflict | None:
        prepared = self._prepare(facts)
        if isinstance(prepared, Conflict):
            return prepared
        clash = prepared[0].refute(
            self._resolver.valuation, self._observed, count=bool(like.images)
        )
        self._work += 1000 * bool(like.images)
        return None if clash is None else self._arithmetic_conflict(clash)

    def _prepare(self, facts: Sequence[Fact]) -> tuple[Counting, Iterable[Node]] | Conflict:
        propagation = Propagation(self._resolver, self._registers, self._alphabets)
        failed = propagation.run(facts)
        self._work += propagation.work + 10 * len(facts)
        if failed is not None:
            above = list(reachable([failed], lambda node: node.parents))
            return Conflict(self._premises(above), [x for node in above for x in node.facts], [])
        nodes = propagation.nodes.values()
        order = [literal for node in nodes for literal in node.order]
        comparisons = list(dict.fromkeys([*self._origins, *self._resolver.comparisons, *order]))
        return Counting(groups_of(nodes, self._registers.ports), comparisons), nodes

    def _premises(self, nodes: Sequence[Node]) -> list[Term]:
        guards = self._resolver.guards(term for node in nodes for term in node.resolved)
        own = [literal for node in nodes for literal in (*node.reasons, *node.order)]
        return list(dict.fromkeys([*own, *guards]))

    def _arithmetic_conflict(self, clash: Clash) -> Conflict:
        nodes = [node for group in clash.groups for node in group.nodes]
        literals = self._premises(nodes)
        for comparison in clash.comparisons:
            origin, reasons = self._origins.get(comparison, (comparison, (comparison,)))
            literals += [*reasons, *self._resolver.guards([origin])]
        images = [(self._premises(group.nodes), image) for group, image in clash.images.items()]
        return Conflict(literals, [fact for node in nodes for fact in node.facts], images)

    def values(self, candidate: Candidate, variables: Iterable[t.Variable]) -> dict[str, Value]:
        """What `candidate` makes of each variable. The output of a relation is left empty."""
        resolver, numbers = self._resolver, candidate.valuation
        words: dict[Term, str] = {}

        def text(string: Term) -> str:
            base, start, end = resolver.view(string)
            return words[base][numbers[start] : None if end is None else numbers[end]]

        strings = [variable for variable in variables if variable.sort is Sort.STRING]
        for base in postorder([resolver.view(x).base for x in strings], resolver.bases_below):
            if isinstance(base, t.Text | t.Concat | t.Reverse | t.Apply):
                words[base] = str(operate(base, [text(operand) for operand in base.children]))
            else:
                words[base] = candidate.words.get(base, "")
        convert = {Sort.INT: int, Sort.BOOL: bool}
        return {
            x.name: text(x) if x.sort is Sort.STRING else convert[x.sort](numbers[x])
            for x in variables
        }


def _measured_string(function: t.Count | t.CodeAt) -> Term:
    if isinstance(function, t.CodeAt):
        return t.Substring(function.subject, function.position, t.Number(1))
    return function.subject
