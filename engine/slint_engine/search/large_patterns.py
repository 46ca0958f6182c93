"""Decides the memberships of a cube whose automata are too large to build.

For each source (see `tracing`):

1. Where the transducers only substitute characters, the languages are compared as they are spelled.
2. A word is sought on the fly, one member of a union at a time. It starts with few constraints,
   and takes in another only when the word that was found breaks it.

If there is no word, the constraints that were taken in clash. If there is one, it is only a
suggestion: the rest of the cube may not agree with it.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice

from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.common_words import Constraint, common_word
from slint_engine.automata.inclusion import covers
from slint_engine.automata.largeness import is_large
from slint_engine.automata.regexes import cefa_of
from slint_engine.automata.repetition import expanded_size, widened
from slint_engine.automata.reversal import is_cheaper_backwards
from slint_engine.automata.substitution import as_substitution
from slint_engine.automata.transducers import composed, explore_transducer
from slint_engine.automata.unions import members_of
from slint_engine.evaluate.matching import Matcher
from slint_engine.evaluate.transduction import output_of
from slint_engine.search.nodes import Fact
from slint_engine.search.tracing import Demand, Tracer
from slint_engine.simplify.chains import IDENTITY
from slint_engine.simplify.regex_forms import conjoined
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer

_MOST_STATES_TO_COMPARE = 400


def large_sources(facts: Sequence[Fact], tracer: Tracer) -> list["Source"]:
    """Those of which something large is demanded."""
    found = tracer.demands(facts)
    return [
        Source(string, demands + tracer.by_nature(string, found), tracer.alphabet(string))
        for string, demands in found.items()
        if is_large(_together(demands))
    ]


def _together(demands: Iterable[Demand]) -> Regex:
    """Only its size means anything, since the parts are about different strings."""
    return r.sequence(*(demand.constraint.language for demand in demands))


class Source:
    """A string, and what the facts demand of it and of the strings that are made from it alone."""

    def __init__(self, string: Term, demands: list[Demand], alphabet: CharSet) -> None:
        self.string, self.demands, self._alphabet = string, demands, alphabet

    def terms(self) -> list[Term]:
        return [self.string, *(demand.fact.term for demand in self.demands)]

    @property
    def is_hard_to_build(self) -> bool:
        """Whether a large part is under a complement that neither end of the word makes small."""
        parts = r.subexpressions(*(demand.constraint.language for demand in self.demands))
        negated = r.sequence(*(part for part in parts if isinstance(part, r.Complement)))
        return is_large(negated) and not is_cheaper_backwards(negated)

    def plain_clash(self) -> list[Demand] | None:
        """Demands that clash by their spelling, with each transducer seen as a substitution."""
        direct = [x for x in self.demands if x.constraint.transducer is IDENTITY]
        known = [x.constraint.language for x in direct]
        required = [x for x in direct if not isinstance(x.constraint.language, r.Complement)]
        for demand, part in zip(direct, known, strict=True):
            for other in required if isinstance(part, r.Complement) else ():
                if covers(r.complement(part), other.constraint.language):
                    return [demand, other]
        for demand in {x.fact: x for x in self.demands}.values():
            transducer, language = demand.constraint.transducer, demand.fact.demand
            if transducer is IDENTITY or not isinstance(language, Regex) or not is_large(language):
                continue
            # Less is dropped or ambiguous on the words that the source can be.
            for loose in (r.ANYTHING, r.intersection(*map(widened, known))):
                with suppress(TooLargeError), budget.state_limit(_MOST_STATES_TO_COMPARE):
                    reader = _copying(r.intersection(r.repeat(r.Chars(self._alphabet)), loose))
                    substitution = as_substitution(composed(reader, transducer))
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
                    waiting = (x for x in others if x not in active)
                    if not (broken := list(islice(_broken(word, waiting), len(active) // 2 + 1))):
                        return word
                    active += broken
                used.update(dict.fromkeys(active))
        return list(used)

    def _common(self, case: Constraint, active: Iterable[Demand]) -> str | None:
        return common_word([case, *(x.constraint for x in active)], self._alphabet)


def _broken(word: str, demands: Iterable[Demand]) -> Iterator[Demand]:
    @cache
    def matcher(transducer: Transducer) -> Matcher | None:
        output = output_of(transducer, word)
        return None if output is None else Matcher(output)

    for demand in demands:
        transducer, language = demand.constraint
        if demand.is_exact and not ((found := matcher(transducer)) and found.matches(language)):
            yield demand


def _copying(language: Regex) -> Transducer:
    cefa = cefa_of(language)
    return explore_transducer(
        [state for state, _ in cefa.initial],
        lambda state: [(label, (0,), target) for label, _, target in cefa.moves[state]],
        lambda state: [""] if cefa.final[state] else [],
    )
