"""Decides one cube: finds strings that satisfy it, or a small set of its literals that clash."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.largeness import is_large
from slint_engine.automata.repetition import expanded_size
from slint_engine.automata.reversal import is_cheaper_backwards
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.parikh.flows import Image
from slint_engine.search.candidates import Candidate
from slint_engine.search.counting import Clash, Counting
from slint_engine.search.cubes import Cube
from slint_engine.search.equations import orient
from slint_engine.search.groups import groups_of
from slint_engine.search.nodes import Alphabets, Fact, Node, Registers, Strategy
from slint_engine.search.propagation import Propagation
from slint_engine.search.resolution import Resolver
from slint_engine.search.rows import in_a_row
from slint_engine.simplify.memberships import as_length_membership, as_membership
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.support.growth import charged_to
from slint_engine.terms import Term, linear
from slint_engine.terms import regex as r
from slint_engine.terms.regex import ANYTHING, Regex

if TYPE_CHECKING:
    from slint_engine.search.large_patterns import Source
    from slint_engine.search.tracing import Demand

_CHEAP = 1200
"""The number of states up to which an automaton is built without asking whether it is needed."""

_STATES_FOR_A_POSITION = 10

_WIDTHS = (12, 60, 250)
"""The sizes to which automata are pruned in turn, in search of a short witness."""

_MOST_WHILE_PRUNING = 8000

_SECONDS_TO_REFUTE = 1.0

_WORK_OF_ARITHMETIC = 2000
"""What a call of z3 counts as, in states and moves."""


class Conflict(NamedTuple):
    literals: list[Term]
    """True under the valuation, and never all true of any strings."""
    nodes: list[Node]
    strategy: Strategy
    images: list[tuple[list[Term], Image]]
    """Parikh images that hold wherever their premises do."""
    suspects: frozenset[Term] = frozenset()
    """The unknowns in the comparisons that arithmetic blames."""

    @property
    def facts(self) -> list[Fact]:
        return [fact for node in self.nodes for fact in node.facts]

    @property
    def depends_on_order(self) -> bool:
        """Whether a string has more cuts than the two of one substring."""
        return any(len(node.order) > 3 for node in self.nodes)


class Theory:
    """The theory solver of DPLL(T), for one cube under one valuation.

    It turns the cube into facts about strings and comparisons of linear forms, propagates the
    facts to the inputs, and counts. The result is a `Candidate` or a `Conflict`.
    """

    def __init__(
        self, cube: Cube, valuation: Valuation, registers: Registers, alphabets: Alphabets
    ) -> None:
        self._registers, self._alphabets = registers, alphabets
        self.orientation = orient(cube, valuation)
        self.resolver = resolver = Resolver(valuation, self.orientation.definitions)
        self._facts: list[Fact] = []
        self._origins: dict[Term, tuple[Term, tuple[Term, ...]]] = {}
        """For each linear comparison, the literal that it comes from and that one's reasons."""
        stated = [(literal, (literal,)) for literal in (*cube.memberships, *cube.comparisons)]
        for literal, reasons in [*stated, *self.orientation.implied]:
            if membership := as_membership(literal):
                self._facts.append(Fact(*membership, reasons))
            elif (comparison := resolver.form(literal)) is not t.TRUE:
                self._origins.setdefault(comparison, (literal, reasons))
        self._facts += [Fact(term.measured, term) for term in cube.measured]
        # A relation may be partial, so it constrains its source even if its output is free.
        definitions = self.orientation.definitions
        self._facts += [Fact(x, ANYTHING) for x in definitions if definitions[x].relation]
        resolver.resolve_below([*(fact.subject for fact in self._facts), *definitions])
        lengths = [Fact(length.subject, length) for length in resolver.lengths]
        self._facts = list(dict.fromkeys(self._facts + lengths))
        self._observed: dict[Term, None] = {}
        self.work = 0
        """A measure of the effort so far. Unlike time, it is the same on every run."""

    def solve(self, *, readable: bool) -> Candidate | Conflict:
        """Multiplies all the facts if that is cheap, and else only those that prove to matter."""
        sources = self._large_sources()
        for source in sources:
            if clash := source.plain_clash():
                return self._conflict_among(clash)
        if stronger := in_a_row(self._facts):
            with suppress(TooLargeError), budget.state_limit(_MOST_WHILE_PRUNING):
                found = self._attempt(stronger, Strategy(), readable=readable)
                if isinstance(found, Candidate):
                    return found
        fly_first = any(source.is_hard_to_build for source in sources)
        if fly_first and (settled := self._on_the_fly(sources, readable=readable)):
            return settled
        with suppress(TooLargeError), budget.state_limit(_CHEAP + self._mirrored_size()):
            return self._attempt(self._facts, Strategy(), readable=readable)
        if sources and not fly_first and (settled := self._on_the_fly(sources, readable=readable)):
            return settled
        with budget.time_limit(budget.remaining() / 4):
            for width in _WIDTHS:
                with suppress(budget.UndecidedError), budget.state_limit(_MOST_WHILE_PRUNING):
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

    def _mirrored_size(self) -> int:
        """Room for the automata that are built from the end, which grow only with their regex."""
        languages = (x.demand for x in self._facts if isinstance(x.demand, Regex))
        parts = (part for x in languages if is_cheaper_backwards(x) for part in r.intersected(x))
        return _STATES_FOR_A_POSITION * sum(map(expanded_size, parts))

    def _large_sources(self) -> list[Source]:
        languages = (x.demand for x in self._facts if isinstance(x.demand, Regex))
        if not is_large(r.sequence(*languages)):
            return []
        # Most files have no large pattern, and start sooner without these.
        from slint_engine.search.large_patterns import large_sources
        from slint_engine.search.tracing import Tracer

        bounds = [
            Fact(*bound, (*reasons, *self.resolver.guards([literal])))
            for comparison, (literal, reasons) in self._origins.items()
            if (bound := as_length_membership(comparison))
        ]
        return large_sources([*self._facts, *bounds], Tracer(self.resolver, self._alphabets))

    def _on_the_fly(self, sources: list[Source], *, readable: bool) -> Candidate | Conflict | None:
        with suppress(budget.UndecidedError), budget.time_limit(budget.remaining() / 2):
            return self._with_words(sources, readable=readable)
        return None

    def _with_words(self, sources: list[Source], *, readable: bool) -> Candidate | Conflict | None:
        """Fixes a word for each source: any at first, then one with the measures wished for."""
        from slint_engine.search.tracing import Tracer

        for wishes in ({}, Tracer(self.resolver, self._alphabets).wishes(self._facts)):
            fixed: list[Fact] = []
            met: set[Fact] = set()
            for source in sources:
                with charged_to(source.terms):
                    word = source.word(wishes.get(source.string, ()))
                if not isinstance(word, str):
                    return None if wishes else self._conflict_among(word)
                fixed.append(Fact(source.string, r.word(word)))
                met.update(demand.fact for demand in source.demands if demand.is_exact)
            rest = [fact for fact in self._facts if fact not in met]
            found = self._attempt([*rest, *fixed], Strategy(), readable=readable)
            if isinstance(found, Candidate):
                return found
        return None

    def _conflict_among(self, demands: Sequence[Demand]) -> Conflict:
        reasons = [reason for demand in demands for reason in demand.fact.reasons]
        guards = self.resolver.guards(term for demand in demands for term in demand.resolved)
        return Conflict(list(dict.fromkeys([*reasons, *guards])), [], Strategy(), [])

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
        prepared = self._prepare(facts, strategy)
        if isinstance(prepared, Conflict):
            return prepared
        counting, nodes = prepared
        with charged_to(lambda: [fact.term for fact in facts]):
            found = counting.solve(self.resolver.valuation, self._observed, readable=readable)
        if isinstance(found, Clash):
            return self._arithmetic_conflict(found, strategy)
        words = {node.base: node.words for node in nodes if isinstance(node.words, str)}
        return Candidate(self.resolver, words | found.words, found.valuation)

    def refute(self, facts: Sequence[Fact], like: Conflict) -> Conflict | None:
        """A conflict among `facts`, if one is found cheaply by the means that found `like`."""
        counts = bool(like.images)
        try:
            with budget.state_limit(_CHEAP), budget.time_limit(_SECONDS_TO_REFUTE):
                prepared = self._prepare(facts, like.strategy)
                if isinstance(prepared, Conflict):
                    return prepared
                clash = prepared[0].refute(self.resolver.valuation, self._observed, count=counts)
        except budget.UndecidedError:
            budget.check()
            self.work += 6 * _CHEAP
            return None
        self.work += _WORK_OF_ARITHMETIC * counts
        return None if clash is None else self._arithmetic_conflict(clash, like.strategy)

    def _prepare(
        self, facts: Sequence[Fact], strategy: Strategy
    ) -> tuple[Counting, Iterable[Node]] | Conflict:
        propagation = Propagation(self.resolver, self._registers, self._alphabets, strategy)
        failed = propagation.run(facts)
        self.work += propagation.work + 10 * len(facts)
        if failed is not None:
            above = list(reachable([failed], lambda node: node.parents))
            return Conflict(self._premises(above), above, strategy, [])
        nodes = propagation.nodes.values()
        order = [literal for node in nodes for literal in (*node.order, *node.bounds)]
        comparisons = list(dict.fromkeys([*self._origins, *self.resolver.comparisons, *order]))
        with charged_to(lambda: [fact.term for fact in facts]):
            return Counting(groups_of(nodes, self._registers.ports), comparisons), nodes

    def _premises(self, nodes: Sequence[Node]) -> list[Term]:
        guards = self.resolver.guards(term for node in nodes for term in node.resolved)
        own = [literal for node in nodes for literal in (*node.reasons, *node.order)]
        return list(dict.fromkeys([*own, *guards]))

    def _arithmetic_conflict(self, clash: Clash, strategy: Strategy) -> Conflict:
        nodes = [node for group in clash.groups for node in group.nodes]
        literals = self._premises(nodes)
        bounds = {bound for node in nodes for bound in node.bounds}
        for comparison in (x for x in clash.comparisons if x not in bounds):
            origin, reasons = self._origins.get(comparison, (comparison, (comparison,)))
            literals += [*reasons, *self.resolver.guards([origin])]
        images = [(self._premises(group.nodes), image) for group, image in clash.images.items()]
        suspects = frozenset(
            x for literal in clash.comparisons for x in linear.weights(linear.form_of(literal))
        )
        return Conflict(literals, nodes, strategy, images, suspects)


def _size(fact: Fact) -> int:
    return expanded_size(fact.demand) if isinstance(fact.demand, Regex) else 1
