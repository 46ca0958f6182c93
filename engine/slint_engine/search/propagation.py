"""Backward propagation: takes pre-images through the operations, down to the inputs.

Strings are visited so that each comes before those it is made from. All that is demanded of one
string is first multiplied into one CEFA. Each register has a *target*, the linear form that it must
equal, or is a port, which is closed as soon as a single automaton holds all of it.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from slint_engine import build as b
from slint_engine import linear
from slint_engine import regex as r
from slint_engine import terms as t
from slint_engine.automata.cefa import ALL_WORDS, NO_WORD, Cefa
from slint_engine.automata.costs import FREE, Register, increment
from slint_engine.automata.functionality import totalised
from slint_engine.automata.languages import cefa_of, example
from slint_engine.automata.operations import mirrored, product
from slint_engine.automata.reduction import reduced
from slint_engine.automata.transducers import tidied
from slint_engine.automata.unfolding import with_zero
from slint_engine.charset import CharSet
from slint_engine.interning import postorder
from slint_engine.preimage import concatenation, measures, substring, transduction
from slint_engine.regex import Regex
from slint_engine.search.layout import lay_out
from slint_engine.search.views import Resolver, View
from slint_engine.simplify.languages import conjoined
from slint_engine.terms import Term

_LONGEST_COUNTED_SEGMENT = 64


class Fact(NamedTuple):
    """`subject` is in a language, or an integer function measures it."""

    subject: Term
    demand: Regex | t.Length | t.Count | t.CodeAt
    reasons: tuple[Term, ...] = ()


class Alphabets(NamedTuple):
    inputs: CharSet
    computed: CharSet
    """Holds the characters of every string, also those that only constants and outputs bring."""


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
    resolved: list[Term] = field(default_factory=list)
    """The terms whose views and forms were used here."""
    reasons: list[Term] = field(default_factory=list)
    order: list[Term] = field(default_factory=list)
    targets: dict[Register, Term] = field(default_factory=dict)
    words: Cefa | str | None = None
    """For a string that is made from no other: the words it can be, or one if any will do."""


class Propagation:
    def __init__(self, resolver: Resolver, registers: Registers, alphabets: Alphabets) -> None:
        self._resolver = resolver
        self._registers = registers
        self._alphabets = alphabets
        self._holders: Counter[Register] = Counter()
        self.nodes: dict[Term, Node] = {}
        self.work = 0
        """The total size of the automata built."""

    def run(self, facts: Iterable[Fact]) -> Node | None:
        """The first string for which no word is left, if there is one."""
        for fact in facts:
            self._state(fact)
        for base in reversed(list(postorder(list(self.nodes), self._resolver.bases_below))):
            node = self.nodes.get(base)
            if node and not self._visit(node):
                return node
        return None

    def _demand(self, string: Term, demand: Regex | Cefa) -> Node:
        view = self._resolver.view(string)
        if view.base not in self.nodes:
            self.nodes[view.base] = Node(view.base)
        node = self.nodes[view.base]
        node.demands.append((view, demand))
        node.resolved.append(string)
        if isinstance(demand, Cefa):
            self._holders.update(demand.registers)
        return node

    def _state(self, fact: Fact) -> None:
        if isinstance(fact.demand, Regex):
            node = self._demand(fact.subject, fact.demand)
        else:
            register = self._registers.named(fact.demand)
            match fact.demand:
                case t.Count(_, t.Text(needle)):
                    cefa = measures.count(register, needle)
                case t.CodeAt():
                    cefa = measures.code(register)
                case _:
                    cefa = measures.length(register)
            node = self._demand(fact.subject, cefa)
            node.targets[register] = fact.demand
        node.facts.append(fact)
        node.reasons += fact.reasons

    def _visit(self, node: Node) -> bool:
        is_source = not self._resolver.operands(node.base)
        whole = View(node.base)
        if is_source:
            node.demands.append((whole, self._possible(node.base)))
            languages = [x for view, x in node.demands if view == whole and isinstance(x, Regex)]
            if len(languages) == len(node.demands):
                node.words = example(conjoined(languages), self._alphabets.computed)
                return node.words is not None
        cefa = self._combined(node)
        self.work += cefa.weight
        if cefa.is_empty:
            return False
        if is_source:
            node.words = cefa
            self._holders.update(cefa.registers)
            return True
        for operand, preimage in self._preimages(node, cefa):
            if preimage.is_empty:
                return False
            if (small := reduced(preimage)) is not ALL_WORDS:
                self._demand(operand, small).parents.append(node)
        return True

    def _possible(self, source: Term) -> Regex:
        if isinstance(source, t.Text):
            return r.word(source.value)
        inputs, computed = self._alphabets
        return r.repeat(r.Chars(inputs if isinstance(source, t.Variable) else computed))

    def _combined(self, node: Node) -> Cefa:
        """One CEFA for all that is demanded of the string and of its spans."""
        by_view: dict[View, list[Regex | Cefa]] = {}
        for view, demand in node.demands:
            by_view.setdefault(view, []).append(demand)
            if isinstance(demand, Cefa):
                self._holders.subtract(demand.registers)
        cefas = {view: _product(demands) for view, demands in by_view.items()}
        if NO_WORD in cefas.values():
            return NO_WORD
        cefa = cefas.get(View(node.base), ALL_WORDS)
        if cefas.keys() != {View(node.base)}:
            cefa = self._cut(node, cefas)
        closed = {
            port for port in cefa.registers & self._registers.ports if not self._holders[port]
        }
        return reduced(with_zero(cefa, frozenset(closed)) if closed else cefa)

    def _cut(self, node: Node, cefas: dict[View, Cefa]) -> Cefa:
        node.resolved.append(t.Length(node.base))
        size = self._resolver.form(t.Length(node.base))
        spans = [(view.start, view.end or size) for view in cefas]
        layout = lay_out(spans, size, self._resolver.valuation)
        node.order = layout.order
        bounds = list(pairwise(layout.cuts))
        lengths = [linear.difference(end, start) for start, end in bounds]
        lengths = [n if n is not None and n <= _LONGEST_COUNTED_SEGMENT else None for n in lengths]
        # The whole length is measured anyway, so one segment needs no register.
        implied = max((index for index, n in enumerate(lengths) if n is None), default=None)
        segments = []
        for index, (start, end) in enumerate(bounds):
            cost = FREE
            if lengths[index] is None and (index != implied or isinstance(size, t.Number)):
                register = self._registers.named((node.base, start, end))
                node.targets[register] = b.subtract(end, start)
                cost = increment(register)
            segments.append(substring.Segment(lengths[index], cost))
        windows = map(substring.Window, *zip(*layout.spans, strict=True), cefas.values())
        return substring.preimage(tuple(segments), tuple(windows))

    def _preimages(self, node: Node, cefa: Cefa) -> Iterable[tuple[Term, Cefa]]:
        match node.base:
            case t.Concat(parts):
                return self._split(node, cefa, parts)
            case t.Reverse(subject):
                return [(subject, mirrored(cefa))]
            case t.Apply(transducer, subject):
                function = totalised(transducer, self._alphabets.computed)
                return [(subject, transduction.preimage(cefa, function))]
        source, reasons, relation = self._resolver.definitions[node.base]
        assert relation is not None
        node.reasons += reasons
        return [(source, transduction.preimage(cefa, tidied(relation)))]

    def _split(self, node: Node, cefa: Cefa, parts: Sequence[Term]) -> Iterable[tuple[Term, Cefa]]:
        def ports(count: int) -> tuple[Register, ...]:
            return tuple(self._registers.port((node.base, index)) for index in range(count - 1))

        gaps, variable = [""], []
        for part in parts:
            base, start, end = self._resolver.view(part)
            if isinstance(base, t.Text) and start is t.ZERO and end is None:
                node.resolved.append(part)
                gaps[-1] += base.value
            else:
                variable.append(part)
                gaps.append("")
        if not variable:
            variable, gaps = [t.EMPTY], [*gaps, ""]
        cefas = concatenation.preimage(cefa, tuple(gaps), ports(len(variable)))
        if cefas is None:
            variable = list(parts)
            cefas = concatenation.preimage(cefa, ("",) * (len(parts) + 1), ports(len(parts)))
            assert cefas is not None
        return zip(variable, cefas, strict=True)


def _product(demands: Sequence[Regex | Cefa]) -> Cefa:
    cefas = [demand for demand in demands if isinstance(demand, Cefa)]
    cefas.append(cefa_of(conjoined(demand for demand in demands if isinstance(demand, Regex))))
    result = ALL_WORDS
    for cefa in sorted(cefas, key=lambda cefa: (len(cefa.registers), cefa.weight)):
        result = reduced(product(result, cefa))
    return result
