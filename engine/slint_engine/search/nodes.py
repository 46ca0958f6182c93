"""The records that backward propagation works on."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa
from slint_engine.automata.costs import Register
from slint_engine.automata.pruning import pruned
from slint_engine.automata.reduction import reduced
from slint_engine.automata.regexes import length_bounds
from slint_engine.search.resolution import View
from slint_engine.support.graphs import reachable
from slint_engine.terms import Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import Measure
from slint_engine.terms.regex import Regex


class Fact(NamedTuple):
    """`subject` is in a language, or an integer function measures it."""

    subject: Term
    demand: Regex | t.Length | Measure
    reasons: tuple[Term, ...] = ()

    @property
    def term(self) -> Term:
        """The membership, or the integer."""
        demand = self.demand
        return t.Matches(self.subject, demand) if isinstance(demand, Regex) else demand


class Alphabets(NamedTuple):
    inputs: CharSet
    computed: CharSet
    """Holds the characters of every string, also those that only constants and outputs bring."""


class Strategy(NamedTuple):
    ordered: bool = True
    """Whether to consider only the order of cuts that the valuation has."""
    width: int | None = None
    """If given, automata are pruned to this many states, and a conflict means nothing."""
    freed: frozenset[Term] = frozenset()
    """Strings that are taken to be arbitrary. With any, a solution means nothing."""

    def trimmed(self, cefa: Cefa) -> Cefa:
        small = reduced(cefa)
        return small if self.width is None else pruned(small, self.width)


class Registers:
    """Numbers the registers, alike in every round, so that pre-images can be reused."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, Register] = {}
        self.ports: set[Register] = set()

    def named(self, key: Hashable) -> Register:
        return self._numbers.setdefault(key, len(self._numbers))

    def port(self, key: Hashable) -> Register:
        self.ports.add(register := self.named(key))
        return register


@dataclass(eq=False)
class Node:
    """What became of one base string."""

    base: Term
    demands: list[tuple[View, Regex | Cefa]] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    parents: list["Node"] = field(default_factory=list)
    """The nodes that what is concluded here rests on."""
    resolved: list[Term] = field(default_factory=list)
    """The terms whose views and forms were used here."""
    reasons: list[Term] = field(default_factory=list)
    order: list[Term] = field(default_factory=list)
    """The comparisons between its cuts that the automata assume."""
    bounds: list[Term] = field(default_factory=list)
    """Comparisons on the counters of repetitions. They assume nothing, and must hold."""
    targets: dict[Register, Term] = field(default_factory=dict)
    words: Cefa | str | None = None
    """For a string that is made from no other: the words it can be, or one if any will do."""

    def terms(self) -> list[Term]:
        """The string, and the facts that its automaton is made from."""
        above = reachable([self], lambda node: node.parents)
        return [self.base, *(fact.term for node in above for fact in node.facts)]

    def short_spans(self) -> list[tuple[Term, Term]]:
        """The inner spans that must hold a word of bounded length, which is not empty."""
        return [
            (view.start, view.end)
            for view, demand in self.demands
            if view.end and isinstance(demand, Regex) and all(length_bounds(demand))
        ]
