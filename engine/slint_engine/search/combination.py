"""Multiplies all that is demanded of one string, and of its substrings, into one CEFA."""

from collections.abc import Sequence
from itertools import pairwise

from slint_engine import terms as t
from slint_engine.automata.cefa import ALL_WORDS, NO_WORD, Cefa
from slint_engine.automata.costs import FREE, increment
from slint_engine.automata.products import product
from slint_engine.automata.regexes import cefa_of
from slint_engine.automata.repetition import counters_needed, counting_cefa, expanded_size
from slint_engine.automata.reversal import is_cheaper_backwards
from slint_engine.preimage import substring
from slint_engine.search.cut_order import order_cuts
from slint_engine.search.nodes import Node, Registers, Strategy
from slint_engine.search.resolution import Resolver, View
from slint_engine.simplify.regex_forms import conjoined
from slint_engine.terms import Sort, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

_LONGEST_COUNTED_SEGMENT = 64

_MANY_STATES = 100

_MOST_COUNTING_REGEXES = 4
"""A counter guesses where its repetition ends, and the guesses of many regexes multiply."""


class Combination:
    """Builds the one CEFA of a node, and records on the node what that CEFA assumes."""

    def __init__(
        self, node: Node, resolver: Resolver, registers: Registers, strategy: Strategy
    ) -> None:
        self._strategy = strategy
        self._node, self._resolver, self._registers = node, resolver, registers

    def cefa(self) -> Cefa:
        by_view: dict[View, list[Regex | Cefa]] = {}
        for view, demand in self._node.demands:
            by_view.setdefault(view, []).append(demand)
        cefas = {view: self._of_span(view, demands) for view, demands in by_view.items()}
        whole = View(self._node.base)
        if NO_WORD in cefas.values():
            return NO_WORD
        if cefas.keys() == {whole}:
            return cefas[whole]
        if self._strategy.ordered:
            return self._cut(cefas)
        return self._product(
            [x if view == whole else self._cut({view: x}) for view, x in cefas.items()]
        )

    def _of_span(self, view: View, demands: Sequence[Regex | Cefa]) -> Cefa:
        cefas = [demand for demand in demands if isinstance(demand, Cefa)]
        language = conjoined(demand for demand in demands if isinstance(demand, Regex))
        parts = r.intersected(language)
        countable = [part for part in parts if counters_needed(part)]
        if is_cheaper_backwards(language) or any(len(x.moves) > _MANY_STATES for x in cefas):
            # Positions from the end stay in step with another automaton, and a counter does not.
            countable = [x for x in countable if not is_cheaper_backwards(r.complement(x))]
        counted = sorted(countable, key=expanded_size)[-_MOST_COUNTING_REGEXES:]
        cefas += [self._counting(view, part) for part in counted]
        plain = [part for part in parts if part not in counted]
        cefas += map(cefa_of, plain if self._strategy.width else [r.intersection(*plain)])
        return self._product(cefas)

    def _counting(self, view: View, language: Regex) -> Cefa:
        keys = [(view, language, index) for index in range(2 * counters_needed(language))]
        cefa, counters = counting_cefa(language, tuple(map(self._registers.named, keys)))
        for *registers, least, most in counters:
            passes, rounds = (t.Variable(f"\0count{x}", Sort.INT) for x in registers)
            self._node.targets.update(zip(registers, (passes, rounds), strict=True))
            self._node.bounds.append(linear.at_most(b.scale(least, passes), rounds))
            if most is not None:
                self._node.bounds.append(linear.at_most(rounds, b.scale(most, passes)))
        return cefa

    def _cut(self, cefas: dict[View, Cefa]) -> Cefa:
        node = self._node
        node.resolved.append(t.Length(node.base))
        size = self._resolver.form(t.Length(node.base))
        spans = [(view.start, view.end or size) for view in cefas]
        ordered = order_cuts(spans, size, self._resolver.valuation)
        node.order += ordered.order
        bounds = list(pairwise(ordered.cuts))
        lengths = [linear.difference(end, start) for start, end in bounds]
        lengths = [n if n is not None and n <= _LONGEST_COUNTED_SEGMENT else None for n in lengths]
        # The whole length is measured anyway, so one segment needs no register.
        implied = max((index for index, n in enumerate(lengths) if n is None), default=None)
        segments = []
        for index, (start, end) in enumerate(bounds):
            cost = FREE
            if lengths[index] is None and (index != implied or isinstance(size, t.Number)):
                register = self._registers.named((*cefas, start, end))
                node.targets[register] = b.subtract(end, start)
                cost = increment(register)
            segments.append(substring.Segment(lengths[index], cost))
        windows = map(substring.Window, *zip(*ordered.spans, strict=True), cefas.values())
        return substring.preimage(tuple(segments), tuple(windows))

    def _product(self, cefas: Sequence[Cefa]) -> Cefa:
        result = ALL_WORDS
        for cefa in sorted(cefas, key=lambda cefa: (len(cefa.registers), cefa.weight)):
            result = self._strategy.trimmed(product(result, cefa))
        return result
