"""Says which lines the time went into, and what to try, for a question that ran out of it.

The search names simplified terms. Simplification works from the inside out, so each is looked for
among the simplified terms of the steps, and belongs to the first step that has it.
"""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress

from slint_dsl.program import Assignment, Branch, Program, Proof, Step
from slint_dsl.source.positions import LineIndex
from slint_engine import terms as t
from slint_engine.simplify.rewriting import simplified
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms.regex import Repeat, subexpressions
from slint_server.analysis.answering.findings import Question
from slint_server.analysis.answering.replay import term_of
from slint_server.analysis.wording.display import line_numbers

_SECONDS = 0.25
"""The time limit is over, and the worker has little grace."""
_MOST_LINES = 5
_LARGE_REPEAT = 20
_LONG_CHAIN = 3

_LONGER = "allow more time"
_BOUND = "`assert` a bound on the input's length, to look for a short witness"
_SMALLER = "use a smaller repeat count, or a test of `length` in its place"
_STAGES = "`prove` a fact about an earlier variable, and start from an input that has it"
_CASES = "fix some of the tests with `assert`, and check each case"


class Slowness:
    """Words the time-outs of one program."""

    def __init__(self, program: Program, lines: LineIndex) -> None:
        self._steps, self._lines = program.steps, lines
        self._parts: list[set[Term]] = []
        with suppress(budget.UndecidedError), budget.time_limit(_SECONDS):
            terms = simplified(map(term_of, self._steps))
            for term in terms:
                budget.check()
                self._parts.append(set(t.subterms(term)))

    def describe(self, question: Question, culprits: Sequence[Hashable] | None) -> str:
        """`culprits` are the terms whose automata grew; `None` if the question had no turn."""
        if culprits is None:
            return f"other questions used it up. You can put those aside, or {_LONGER}"
        terms = [x for x in culprits if isinstance(x, Term) and x.children]
        steps = [step for term in terms for step in self._steps_with(term, question)]
        numbers = dict.fromkeys(self._lines.line(step.span.start) + 1 for step in steps)
        if not numbers:
            cause = "it went into case splits and arithmetic, not into the automaton of one line"
            return f"{cause}. You can {_CASES}, or {_LONGER}"
        place = line_numbers(list(numbers)[:_MOST_LINES])
        advice = next(_advice(terms), _BOUND)
        return f"it went into the automata for {place}. You can {advice}, or {_LONGER}"

    def _steps_with(self, term: Term, question: Question) -> list[Step]:
        """The step that brings `term`. For merged tests, all the steps that test that string."""
        steps = zip(self._steps[: question.step + 1], self._parts, strict=False)
        before = [
            (step, parts)
            for step, parts in steps
            if step.index == question.step or not isinstance(step, Proof | Branch)
        ]
        if first := next((step for step, parts in before if term in parts), None):
            return [first]
        if not isinstance(term, t.Matches):
            return []
        return [
            step
            for step, parts in before
            if not isinstance(step, Assignment)
            and any(isinstance(x, t.Matches) and x.subject is term.subject for x in parts)
        ]


def _advice(terms: Sequence[Term]) -> Iterator[str]:
    languages = [term.language for term in terms if isinstance(term, t.Matches)]
    for part in subexpressions(*languages):
        if isinstance(part, Repeat) and max(part.least, part.most or 0) >= _LARGE_REPEAT:
            yield _SMALLER
    if sum(isinstance(term, t.Apply) for term in t.subterms(*terms)) >= _LONG_CHAIN:
        yield _STAGES
