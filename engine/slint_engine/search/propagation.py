"""Backward propagation: takes pre-images through the operations, down to the inputs.

Strings are visited so that each comes before those it is made from. All that is demanded of one
string is first multiplied into one CEFA. Each register has a *target*, the linear form that it must
equal, or is a port, which is closed as soon as a single automaton holds all of it.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property

from slint_engine import terms as t
from slint_engine.automata.cefa import ALL_WORDS, Cefa, TooLargeError, counting_length
from slint_engine.automata.costs import Register
from slint_engine.automata.functionality import totalised
from slint_engine.automata.largeness import is_large
from slint_engine.automata.members import example
from slint_engine.automata.repetition import counters_needed
from slint_engine.automata.substitution import as_substitution
from slint_engine.automata.transducers import tidied
from slint_engine.automata.unfolding import with_zero
from slint_engine.preimage import concatenation, transduction
from slint_engine.search.combination import Combination
from slint_engine.search.nodes import Alphabets, Fact, Node, Registers, Strategy
from slint_engine.search.resolution import Resolver, View
from slint_engine.simplify.characters import characters
from slint_engine.simplify.regex_forms import conjoined
from slint_engine.support import budget
from slint_engine.support.growth import charged_to
from slint_engine.support.interning import postorder
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import Measure, StringFunction
from slint_engine.terms.regex import Regex

_MOST_STATES_BEFORE_COUNTING = 2000


class Propagation:
    """One backward pass over some facts, which leaves a `Node` for each string that it reaches."""

    def __init__(
        self, resolver: Resolver, registers: Registers, alphabets: Alphabets, strategy: Strategy
    ) -> None:
        self._strategy = strategy
        self._resolver = resolver
        self._registers = registers
        self._alphabets = alphabets
        self._holders: Counter[Register] = Counter()
        self._handed: dict[Register, list[Node]] = {}
        self.nodes: dict[Term, Node] = {}
        self.work = 0
        """The total size of the automata built."""

    def run(self, facts: Iterable[Fact]) -> Node | None:
        """The first string for which no word is left, if there is one."""
        for fact in facts:
            self._state(fact)
        # The empty string goes last: it stands in for the parts of a constant concatenation.
        for base in reversed(list(postorder([t.EMPTY, *self.nodes], self._resolver.bases_below))):
            if node := self.nodes.get(base):
                with charged_to(node.terms):
                    if not self._visit(node):
                        return node
        return None

    @cached_property
    def _characters(self) -> dict[Term, CharSet]:
        return characters(t.subterms(*self.nodes), self._alphabets.inputs)

    def _demand(self, string: Term, demand: Regex | Cefa) -> Node:
        view = self._resolver.view(string)
        if view.base not in self.nodes:
            self.nodes[view.base] = Node(view.base)
        node = self.nodes[view.base]
        node.demands.append((view, demand))
        node.resolved.append(string)
        if isinstance(demand, Cefa):
            self._holders.update(demand.registers)
            for port in demand.registers & self._registers.ports:
                self._handed.setdefault(port, []).append(node)
        return node

    def _state(self, fact: Fact) -> None:
        if isinstance(fact.demand, Regex):
            node = self._demand(fact.subject, fact.demand)
        else:
            register = self._registers.named(fact.demand)
            measure = fact.demand.cefa if isinstance(fact.demand, Measure) else counting_length
            node = self._demand(fact.subject, measure(register))
            node.targets[register] = fact.demand
        node.facts.append(fact)
        node.reasons += fact.reasons

    def _visit(self, node: Node) -> bool:
        is_source = node.base in self._strategy.freed or not self._resolver.operands(node.base)
        whole = View(node.base)
        if self._strategy.width and node.base in self._characters:
            # Pruning would otherwise keep words that this string can never be.
            node.demands.append((whole, r.repeat(r.Chars(self._characters[node.base]))))
        if is_source:
            node.demands.append((whole, self._possible(node.base)))
            languages = [x for view, x in node.demands if view == whole and isinstance(x, Regex)]
            if len(languages) == len(node.demands):
                with suppress(TooLargeError):
                    node.words = self._example(conjoined(languages))
                    return node.words is not None
        elif self._is_passed_on_as_a_regex(node):
            return True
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
            if (small := self._strategy.trimmed(preimage)) is not ALL_WORDS:
                self._demand(operand, small).parents.append(node)
        return True

    def _is_passed_on_as_a_regex(self, node: Node) -> bool:
        """Takes a large language through a renaming of characters, and builds no automaton."""
        whole = View(node.base)
        languages = [x for view, x in node.demands if view == whole and isinstance(x, Regex)]
        if not isinstance(node.base, t.Apply) or len(languages) < len(node.demands):
            return False
        if not is_large(language := conjoined(languages)):
            return False
        renaming = as_substitution(totalised(node.base.transducer, self._alphabets.computed))
        if renaming is None or renaming.leading or renaming.trailing:
            return False
        if before := renaming.preimage(language):
            self._demand(node.base.subject, before).parents.append(node)
        return before is not None

    def _example(self, language: Regex) -> str | None:
        parts = r.intersected(language)
        can_count = any(map(counters_needed, parts))
        with budget.state_limit(_MOST_STATES_BEFORE_COUNTING if can_count else budget.MAX_STATES):
            return example(language, self._alphabets.computed)

    def _possible(self, source: Term) -> Regex:
        if isinstance(source, t.Text):
            return r.word(source.value)
        if isinstance(source, t.Variable):
            return source.language(self._alphabets.inputs)
        return r.repeat(r.Chars(self._alphabets.computed))

    def _combined(self, node: Node) -> Cefa:
        for _, demand in node.demands:
            if isinstance(demand, Cefa):
                self._holders.subtract(demand.registers)
        cefa = Combination(node, self._resolver, self._registers, self._strategy).cefa()
        closed = {x for x in cefa.registers & self._registers.ports if not self._holders[x]}
        # Another string may have fixed its end of a port at 0, which leaves no trace in a CEFA.
        node.parents += [other for port in sorted(closed) for other in self._handed[port]]
        return self._strategy.trimmed(with_zero(cefa, frozenset(closed)) if closed else cefa)

    def _preimages(self, node: Node, cefa: Cefa) -> Iterable[tuple[Term, Cefa]]:
        match node.base:
            case t.Concat(parts):
                return self._split(node, cefa, parts)
            case StringFunction() as operation:
                return [(operation.subject, operation.preimage(cefa))]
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
