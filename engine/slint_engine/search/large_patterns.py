"""Decides the memberships of a cube whose automata are too large to build.

Each membership is traced back to a *source*, of which its subject is the image under a transducer.
A cut whose position is not known is taken to be anywhere, which only allows more. Then, for each
source:

1. Where the transducers only substitute characters, the languages are compared as they are spelled.
2. A word is sought on the fly, one member of a union at a time. It starts with few constraints,
   and takes in another only when the word that was found breaks it.

If there is no word, the constraints that were taken in clash. If there is one, it is only a
suggestion: the rest of the cube may not agree with it.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.common_words import Constraint, common_word
from slint_engine.automata.functionality import totalised
from slint_engine.automata.regexes import cefa_of, conjuncts_of
from slint_engine.automata.repetition import expanded_size, widened
from slint_engine.automata.substitution import as_substitution
from slint_engine.automata.transducers import composed, explore_transducer, is_real_time, tidied
from slint_engine.automata.unions import members_of
from slint_engine.evaluate.matching import Matcher
from slint_engine.evaluate.transduction import output_of
from slint_engine.search.nodes import Alphabets, Fact
from slint_engine.search.resolution import Resolver, View
from slint_engine.simplify.chains import IDENTITY
from slint_engine.simplify.regex_forms import conjoined
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Rule, Transducer

_LARGE_REPEAT = 100
"""In states."""

_MANY_WILDCARDS = 8
"""Under one complement. Its automaton can have a state for each set of them."""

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


@memoised
def is_large(language: Regex) -> bool:
    """Whether it has a large repeat, or many wildcards under a complement."""
    for part in r.subexpressions(language):
        if isinstance(part, r.Repeat) and expanded_size(part) > _LARGE_REPEAT:
            return True
        if isinstance(part, r.Complement):
            rows = (x for x in members_of(part.body) if isinstance(x, r.Sequence))
            loops = (x for row in rows for x in row.parts[:-1] if isinstance(x, r.Repeat))
            if sum(loop.most is None for loop in loops) >= _MANY_WILDCARDS:
                return True
    return False


class Source:
    """A string, and what the facts demand of it and of the strings that are made from it alone."""

    def __init__(self, string: Term, demands: list[Demand], alphabet: CharSet) -> None:
        self.string, self.demands, self._alphabet = string, demands, alphabet

    def terms(self) -> list[Term]:
        return [self.string, *(demand.fact.term for demand in self.demands)]

    def plain_clash(self) -> list[Demand] | None:
        """Demands that clash by their spelling, with each transducer seen as a substitution."""
        direct = [x for x in self.demands if x.constraint.transducer is IDENTITY]
        known = [x.constraint.language for x in direct]
        for demand in self.demands:
            transducer, language = demand.constraint
            if transducer is IDENTITY or not is_large(language):
                continue
            with suppress(TooLargeError), budget.state_limit(_MOST_TRANSDUCER_STATES):
                loose = r.intersection(r.repeat(r.Chars(self._alphabet)), *map(widened, known))
                substitution = as_substitution(composed(_copying(loose), transducer))
                before = substitution.preimage(language) if substitution else None
                if before and conjoined([*known, before]) is r.NOTHING:
                    return [*direct, demand]
        return None

    def word(self, more: Sequence[Demand] = ()) -> str | list[Demand]:
        """A word that meets the exact demands and `more`, or demands that no word meets."""
        demands = [*self.demands, *more]
        size = sum(expanded_size(x.constraint.language) for x in demands)
        widest = max(demands, key=lambda x: len(members_of(x.constraint.language)))
        others = [x for x in demands if x is not widest]
        used = {widest: None}
        with budget.state_limit(40 * size + 4000):
            for member in members_of(widest.constraint.language):
                case = widest.constraint._replace(language=member)
                active = [x for x in others if not x.is_exact and is_large(x.constraint.language)]
                while (word := self._common(case, active)) is not None:
                    broken = [x for x in others if x.is_exact and not _meets(word, x, active)]
                    if not broken:
                        return word
                    active += broken[: len(active) // 2 + 1]
                used.update(dict.fromkeys(active))
        return list(used)

    def _common(self, case: Constraint, active: Iterable[Demand]) -> str | None:
        return common_word([case, *(x.constraint for x in active)], self._alphabet)


def _meets(word: str, demand: Demand, active: Sequence[Demand]) -> bool:
    if demand in active:
        return True
    output = output_of(demand.constraint.transducer, word)
    return output is not None and Matcher(output).matches(demand.constraint.language)


def _copying(language: Regex) -> Transducer:
    cefa = cefa_of(language)
    return explore_transducer(
        [state for state, _ in cefa.initial],
        lambda state: [(label, (0,), target) for label, _, target in cefa.moves[state]],
        lambda state: [""] if cefa.final[state] else [],
    )


class Tracer:
    """Follows the subjects of facts back to their sources, under one valuation."""

    def __init__(self, resolver: Resolver, alphabets: Alphabets) -> None:
        self._resolver, self._alphabets = resolver, alphabets

    def sources(self, facts: Iterable[Fact]) -> list[Source]:
        """Those of which something large is demanded."""
        return [
            self._source(string, demands)
            for string, demands in self.demands(facts).items()
            if any(isinstance(x.fact.demand, Regex) and is_large(x.fact.demand) for x in demands)
        ]

    def _source(self, string: Term, demands: list[Demand]) -> Source:
        if not isinstance(string, t.Variable) or string in self._resolver.definitions:
            return Source(string, demands, self._alphabets.computed)
        if isinstance(string, t.ListVariable):
            demands += self.demands([Fact(string, string.language(self._alphabets.inputs))])[string]
        return Source(string, demands, string.characters(self._alphabets.inputs))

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
