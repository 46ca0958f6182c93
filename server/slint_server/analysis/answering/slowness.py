"""Says which code the time or the memory went into, and what to try, for a question that ran out.

The search names the terms whose automata grew. They have been simplified, and in SMT-LIB their
variables replaced, so each is looked for among the simplified terms of the code: as it is, or else
by its patterns. If the search names none, a large repeat count is the likely cause.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import Generic, Literal, NamedTuple, TypeAlias, TypeVar

from slint_dsl.program import Assignment, Program, Requirement
from slint_dsl.source.positions import LineIndex
from slint_engine import terms as t
from slint_engine.simplify.rewriting import simplified
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.operation import Operation
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer
from slint_server.analysis.answering.findings import Question
from slint_server.analysis.answering.replay import term_of
from slint_server.analysis.wording.display import line_numbers

P = TypeVar("P")

_SECONDS = 0.25
"""The time limit is over, and the worker has little grace."""
_MOST_PLACES = 5
_LARGE_REPEAT = 20
_LONG_CHAIN = 3
_LONGER = "allow more time"


Cause: TypeAlias = Literal["automata", "repeat", "chain", "cases"]
Advice: TypeAlias = Mapping[Cause, str]
"""What to try against each cause, in the words of one language. Each follows "You can"."""

_SLINT: Advice = {
    "automata": "`assert` a bound on the input's length, to look for a short witness",
    "repeat": "use a smaller repeat count, or a test of `length` in its place",
    "chain": "`prove` a fact about an earlier variable, and start from an input that has it",
    "cases": "fix some of the tests with `assert`, and check each case",
}


class Site(NamedTuple, Generic[P]):
    """A piece of code, and the term that it computes or tests."""

    place: P
    term: Term
    is_test: bool


class Diagnosis(NamedTuple, Generic[P]):
    places: list[P]
    """The likeliest first."""
    cause: Cause
    is_measured: bool
    """Whether automata were seen to grow. If not, `places` are a guess."""

    def worded(self, cite: Callable[[list[P]], str], advice: Advice, *, timed: bool = True) -> str:
        """What follows the limit that was met: that of time if `timed`, or else one of size."""
        where = f" for {cite(self.places)}" if self.places else ""
        if self.is_measured:
            cause = f"it went into the automata{where}" if timed else f"the automata{where} grew"
        elif self.cause == "repeat":
            cause = f"the likely cause is a large repeat count, in the automata{where}"
        else:
            cause = "no one automaton stood out"
            cause += ", so it probably went into case splits and arithmetic" if timed else ""
        return f"{cause}. You can {advice[self.cause]}" + (f", or {_LONGER}" if timed else "")


class Tracer:
    """Traces the terms that the search names back to some written ones."""

    def __init__(self, written: Iterable[Term]) -> None:
        written = list(written)
        self._parts: dict[Term, set[Term]] = {}
        self._simple: dict[Term, Term] = {}
        with suppress(budget.UndecidedError), budget.time_limit(_SECONDS):
            self._simple = dict(zip(written, simplified(written), strict=True))

    def diagnosis(
        self, culprits: Sequence[Hashable], sites: Sequence[Site[P]], asked: Sequence[Term]
    ) -> Diagnosis[P]:
        """`asked` are the question's formulas. Of `sites`, one comes before those that use it."""
        grown = [x for x in culprits if isinstance(x, Term) and x.children]
        terms = grown or list(filter(_has_large_repeat, t.subterms(*asked)))
        places: dict[P, None] = {}
        with suppress(budget.UndecidedError), budget.time_limit(_SECONDS):
            for term in terms:
                places |= dict.fromkeys(site.place for site in self._sites_of(term, sites))
        return Diagnosis(list(places)[:_MOST_PLACES], _cause_in(terms), is_measured=bool(grown))

    def _sites_of(self, term: Term, sites: Sequence[Site[P]]) -> list[Site[P]]:
        """The site that brings `term`. For merged tests, all the sites that test that string."""
        if first := next((site for site in sites if term in self._parts_of(site)), None):
            return [first]
        found: list[Site[P]] = []
        for pattern in _patterns(term):
            users = (x for x in sites if any(pattern in _patterns(y) for y in self._parts_of(x)))
            found += islice(users, 1)
        if isinstance(term, t.Matches):
            found += (
                site
                for site in sites
                if site.is_test
                for part in self._parts_of(site)
                if isinstance(part, t.Matches) and part.subject is term.subject
            )
        return found

    def _parts_of(self, site: Site[P]) -> set[Term]:
        budget.check()
        if (term := site.term) not in self._parts:
            self._parts[term] = set(t.subterms(term, self._simple.get(term, term)))
        return self._parts[term]


def _patterns(term: Term) -> list[Regex | Transducer]:
    """What `term` itself applies. A language that joins several tests is taken apart."""
    found = [field for field in term.fields if isinstance(field, Regex | Transducer)]
    for pattern in found:
        if isinstance(pattern, r.Intersection | r.Complement):
            found += pattern.children
    return found


def _has_large_repeat(term: Term) -> bool:
    languages = [field for field in term.fields if isinstance(field, Regex)]
    languages += term.sought() if isinstance(term, Operation) else ()
    return any(
        isinstance(part, r.Repeat) and max(part.least, part.most or 0) >= _LARGE_REPEAT
        for part in r.subexpressions(*languages)
    )


def _cause_in(terms: Sequence[Term]) -> Cause:
    if any(map(_has_large_repeat, terms)):
        return "repeat"
    if sum(isinstance(term, t.Apply) for term in t.subterms(*terms)) >= _LONG_CHAIN:
        return "chain"
    return "automata" if terms else "cases"


class Slowness:
    """Words the limits that the questions of one `.slint` program have met."""

    def __init__(self, program: Program, lines: LineIndex) -> None:
        self._steps, self._lines = program.steps, lines
        self._tracer = Tracer(map(term_of, self._steps))

    def describe(
        self, question: Question, culprits: Sequence[Hashable] | None, *, timed: bool = True
    ) -> str:
        """`culprits` are the terms whose automata grew; `None` if the question had no turn."""
        if culprits is None:
            return f"other questions used it up. You can put those aside, or {_LONGER}"
        sites = [
            Site(self._lines.line(x.span.start) + 1, term_of(x), not isinstance(x, Assignment))
            for x in self._steps[: question.step + 1]
            if x.index == question.step or isinstance(x, Assignment | Requirement)
        ]
        asked = [site.term for site in sites if site.is_test]
        diagnosis = self._tracer.diagnosis(culprits, sites, asked)
        return diagnosis.worded(line_numbers, _SLINT, timed=timed)
