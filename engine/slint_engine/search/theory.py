"""Decides one cube: finds strings that satisfy it, or a small set of its literals that clash."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from slint_engine import budget, linear
from slint_engine import terms as t
from slint_engine.arithmetic import Valuation
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.repetition import expanded_size
from slint_engine.graphs import reachable
from slint_engine.parikh.flows import Image
from slint_engine.regex import ANYTHING, Regex
from slint_engine.search.candidates import Candidate
from slint_engine.search.counting import Clash, Counting
from slint_engine.search.cubes import Cube
from slint_engine.search.equations import orient
from slint_engine.search.groups import groups_of
from slint_engine.search.nodes import Alphabets, Fact, Node, Registers, Strategy
from slint_engine.search.propagation import Propagation
from slint_engine.search.views import Resolver
from slint_engine.simplify.memberships import as_membership
from slint_engine.terms import Term

_CHEAP = 1200
"""The number of states up to which an automaton is built without asking whether it is needed."""

_WIDTHS = (12, 60, 250)
_MOST_WHILE_NARROWING = 8000

_SHRINKING_ALLOWANCE = 5000
"""How much automaton may be built for each unit of effort to make a conflict smaller."""


class Conflict(NamedTuple):
    literals: list[Term]
    """True under the valuation, and never all true of any strings."""
    nodes: list[Node]
    images: list[tuple[list[Term], Image]]
    """Parikh images that hold wherever their premises do."""
    suspects: frozenset[Term] = frozenset()
    """The unknowns in the comparisons that arithmetic blames."""

    @property
    def facts(self) -> list[Fact]:
        return [fact for node in self.nodes for fact in node.facts]

    @property
    def depends_on_order(self) -> bool:
        return any(len(node.order) > 3 for node in self.nodes)


class Theory:
    def __init__(
        self, cube: Cube, valuation: Valuation, registers: Registers, alphabets: Alphabets
    ) -> None:
        self._registers, self._alphabets = registers, alphabets
        self.orientation = orient(cube, valuation)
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
        resolver.resolve_below([*(fact.subject for fact in self._facts), *definitions])
        lengths = [Fact(length.subject, length) for length in resolver.lengths]
        self._facts = list(dict.fromkeys(self._facts + lengths))
        self._observed: dict[Term, None] = {}
        self._work = 0
        self._strategy = Strategy()
        """That of the last attempt, which is also used to shrink its conflict."""

    def solve(self, *, readable: bool) -> Candidate | Conflict:
        """Multiplies all the facts if that is cheap, and else only those that prove to matter."""
        with suppress(TooLargeError), budget.state_limit(_CHEAP):
            return self._attempt(self._facts, Strategy(), readable=readable)
        with budget.time_limit(budget.remaining() / 4):
            for width in _WIDTHS:
                with suppress(budget.UndecidedError), budget.state_limit(_MOST_WHILE_NARROWING):
                    found = self._attempt(self._facts, Strategy(width=width), readable=readable)
                    if isinstance(found, Candidate):
                        return found
        active = [x for x in self._facts if isinstance(x.demand, t.Length) or x.demand is ANYTHING]
        batch = 1.0
        while isinstance(found := self._attempt(active, Strategy(), readable=readable), Candidate):
            broken = [x for x in self._facts if x not in active and not found.satisfies(x)]
            if not broken:
                break
            active += sorted(broken, key=_size)[: int(batch)]
            batch *= 1.5
        return found

    def solve_in_any_order(self, seconds: float, *, readable: bool) -> Candidate | Conflict | None:
        """Decides all orders of the cuts at once, as the paper does; `None` unless cheap."""
        with (
            suppress(budget.UndecidedError),
            budget.time_limit(seconds),
            budget.state_limit(_CHEAP),
        ):
            return self._attempt(self._facts, Strategy(ordered=False), readable=readable)
        return None

    def _attempt(
        self, facts: Sequence[Fact], strategy: Strategy, *, readable: bool
    ) -> Candidate | Conflict:
        self._strategy = strategy
        prepared = self._prepare(facts)
        if isinstance(prepared, Conflict):
            return prepared
        counting, nodes = prepared
        found = counting.solve(self._resolver.valuation, self._observed, readable=readable)
        if isinstance(found, Clash):
            return self._arithmetic_conflict(found)
        words = {node.base: node.words for node in nodes if isinstance(node.words, str)}
        return Candidate(self._resolver, words | found.words, found.valuation)

    def shrunk(self, conflict: Conflict, effort: int) -> Conflict:
        """A conflict among fewer facts, which rules out more cubes. Halves are dropped first."""
        limit = self._work + effort * _SHRINKING_ALLOWANCE
        # A length assumes nothing, so there is no gain in dropping it.
        needed = {fact for fact in conflict.facts if isinstance(fact.demand, t.Length)}
        if effort and conflict.suspects:
            likely = [
                x for x in conflict.facts if x in needed or self._is_among(x, conflict.suspects)
            ]
            conflict = self._refute(likely, conflict) or conflict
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

    def _is_among(self, fact: Fact, suspects: frozenset[Term]) -> bool:
        """Whether `fact` is about a whole string, or one that is cut by `suspects` alone."""
        _, start, end = self._resolver.view(fact.subject)
        return suspects.issuperset([*linear.weights(start), *linear.weights(end or t.ZERO)])

    def _refute(self, facts: Sequence[Fact], like: Conflict) -> Conflict | None:
        try:
            with budget.state_limit(_CHEAP):
                prepared = self._prepare(facts)
        except TooLargeError:
            self._work += 3 * _SHRINKING_ALLOWANCE
            return None
        if isinstance(prepared, Conflict):
            return prepared
        clash = prepared[0].refute(
            self._resolver.valuation, self._observed, count=bool(like.images)
        )
        self._work += 2000 * bool(like.images)
        return None if clash is None else self._arithmetic_conflict(clash)

    def _prepare(self, facts: Sequence[Fact]) -> tuple[Counting, Iterable[Node]] | Conflict:
        propagation = Propagation(self._resolver, self._registers, self._alphabets, self._strategy)
        failed = propagation.run(facts)
        self._work += propagation.work + 10 * len(facts)
        if failed is not None:
            above = list(reachable([failed], lambda node: node.parents))
            return Conflict(self._premises(above), above, [])
        nodes = propagation.nodes.values()
        order = [literal for node in nodes for literal in (*node.order, *node.bounds)]
        comparisons = list(dict.fromkeys([*self._origins, *self._resolver.comparisons, *order]))
        return Counting(groups_of(nodes, self._registers.ports), comparisons), nodes

    def _premises(self, nodes: Sequence[Node]) -> list[Term]:
        guards = self._resolver.guards(term for node in nodes for term in node.resolved)
        own = [literal for node in nodes for literal in (*node.reasons, *node.order)]
        return list(dict.fromkeys([*own, *guards]))

    def _arithmetic_conflict(self, clash: Clash) -> Conflict:
        nodes = [node for group in clash.groups for node in group.nodes]
        literals = self._premises(nodes)
        bounds = {bound for node in nodes for bound in node.bounds}
        for comparison in (x for x in clash.comparisons if x not in bounds):
            origin, reasons = self._origins.get(comparison, (comparison, (comparison,)))
            literals += [*reasons, *self._resolver.guards([origin])]
        images = [(self._premises(group.nodes), image) for group, image in clash.images.items()]
        suspects = frozenset(
            x for literal in clash.comparisons for x in linear.weights(linear.form_of(literal))
        )
        return Conflict(literals, nodes, images, suspects)


def _size(fact: Fact) -> int:
    return expanded_size(fact.demand) if isinstance(fact.demand, Regex) else 1


def _measured_string(function: t.Count | t.CodeAt) -> Term:
    if isinstance(function, t.CodeAt):
        return t.Substring(function.subject, function.position, t.Number(1))
    return function.subject
