"""Traces each fact back to a *source*, of which its subject is the image under a transducer.

A cut whose position is not known is taken to be anywhere, which only allows more. So whatever
satisfies a fact gives its source a value that meets the demand.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.common_words import Constraint
from slint_engine.automata.costs import FREE, increment, reads_character
from slint_engine.automata.functionality import totalised
from slint_engine.automata.regexes import conjuncts_of, regex_of
from slint_engine.automata.transducers import composed, is_real_time, tidied
from slint_engine.automata.unfolding import balanced
from slint_engine.search.nodes import Alphabets, Fact
from slint_engine.search.resolution import Resolver, View
from slint_engine.simplify.chains import IDENTITY
from slint_engine.simplify.regex_forms import conjoined, of_length
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.operation import Measure
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Rule, Transducer

_MOST_TRANSDUCER_STATES = 400

_ANY_FACTOR = Transducer(
    (0, 1),
    ((1, ""), (2, "")),
    tuple(
        Rule(source, ANY_CHAR, (0,) if source == target == 1 else (), target)
        for source, target in ((0, 0), (0, 1), (1, 1), (1, 2), (2, 2))
    ),
)


class Demand(NamedTuple):
    """A part of a fact, as a constraint on its source."""

    fact: Fact
    constraint: Constraint
    resolved: tuple[Term, ...]
    """The strings whose views lead from the subject to the source."""
    is_exact: bool


class Tracer:
    """Follows the subjects of facts back to their sources, under one valuation."""

    def __init__(self, resolver: Resolver, alphabets: Alphabets) -> None:
        self._resolver, self._alphabets = resolver, alphabets

    def alphabet(self, source: Term) -> CharSet:
        if isinstance(source, t.Variable) and source not in self._resolver.definitions:
            return source.characters(self._alphabets.inputs)
        return self._alphabets.computed

    def by_nature(self, source: Term, found: Mapping[Term, list[Demand]]) -> list[Demand]:
        """What a source must meet for being a list or a concatenation."""
        if isinstance(source, t.ListVariable) and source not in self._resolver.definitions:
            return self.demands([Fact(source, source.language(self._alphabets.inputs))])[source]
        return self._by_parts(source, found) if isinstance(source, t.Concat) else []

    def _by_parts(self, string: t.Concat, found: Mapping[Term, list[Demand]]) -> list[Demand]:
        """What it can be, going by what is demanded of each part directly."""
        languages, used = [], []
        for part in string.parts:
            view = self._resolver.view(part)
            own = [
                x
                for x in (found.get(view.base, ()) if view == View(view.base) else ())
                if x.constraint.transducer is IDENTITY and not x.constraint.language.looks_around
            ]
            known = conjoined(demand.constraint.language for demand in own)
            languages.append(r.word(part.value) if isinstance(part, t.Text) else known)
            used += own
        whole = r.sequence(*languages)
        fact = Fact(string, whole, tuple(reason for x in used for reason in x.fact.reasons))
        resolved = (*string.parts, *(term for x in used for term in x.resolved))
        return [Demand(fact, Constraint(IDENTITY, whole), resolved, is_exact=False)]

    def wishes(self, facts: Iterable[Fact]) -> dict[Term, list[Demand]]:
        """That each length and count among `facts` is what the valuation says."""
        wished = []
        for subject, measure, _ in facts:
            if isinstance(measure, t.Length):
                size = self._resolver.valuation[measure]
                wished.append(Fact(subject, of_length(size, size)))
            elif isinstance(measure, Measure):
                with suppress(TooLargeError), budget.state_limit(_MOST_TRANSDUCER_STATES):
                    wished.append(Fact(subject, _where(measure, self._resolver.valuation[measure])))
        return self.demands(wished)

    def demands(self, facts: Iterable[Fact]) -> dict[Term, list[Demand]]:
        found: dict[Term, list[Demand]] = {}
        for fact in facts:
            if isinstance(fact.demand, Regex):
                source, transducer, resolved, is_exact = self._traced(fact.subject)
                found.setdefault(source, []).extend(
                    Demand(fact, Constraint(transducer, part), resolved, is_exact)
                    for part in conjuncts_of(fact.demand)
                )
        return found

    def _traced(self, string: Term) -> tuple[Term, Transducer, tuple[Term, ...], bool]:
        transducer, resolved, is_exact = IDENTITY, [string], True
        while True:
            view = self._resolver.view(string)
            if view != View(view.base):
                transducer, is_exact = composed(_ANY_FACTOR, transducer), False
            try:
                with budget.state_limit(_MOST_TRANSDUCER_STATES):
                    if (step := self._step(view.base)) is None:
                        break
                    transducer = composed(step[1], transducer)
            except TooLargeError:
                break
            string = step[0]
            resolved.append(string)
        return view.base, transducer, tuple(resolved), is_exact

    def _step(self, base: Term) -> tuple[Term, Transducer] | None:
        """The one string that `base` is made from, and how."""
        if isinstance(base, t.Apply):
            function = tidied(totalised(base.transducer, self._alphabets.computed))
            return (base.subject, function) if is_real_time(function) else None
        if not isinstance(base, t.Concat):
            return None
        texts = [part.value if isinstance(part, t.Text) else None for part in base.parts]
        if texts.count(None) != 1:
            return None
        at = texts.index(None)
        before, after = ("".join(filter(None, side)) for side in (texts[:at], texts[at:]))
        rules = Rule(0, ANY_CHAR, (before, 0), 1), Rule(1, ANY_CHAR, (0,), 1)
        return base.parts[at], Transducer((0,), ((0, before + after), (1, after)), rules)


def _where(measure: Measure, value: int) -> Regex:
    """The strings that have this measure; all, if it depends on the codes of characters."""
    cefa = measure.cefa(0)
    if any(map(reads_character, cefa.costs)):
        return r.ANYTHING
    return regex_of(balanced(cefa, {x: (FREE, x) for x in cefa.costs}, increment(0, -value)))
