"""Which assertions made a `check-sat` meet a limit, and what to try.

Clients know `:reason-unknown` as `timeout` or `memout`, so the detail goes where a person reads:
into the reason that `check` reports, and into warnings on the diagnostic channel.
"""

from collections.abc import Sequence

from slint_dsl.smtlib.problem import Problem
from slint_dsl.source.diagnostics import Diagnostic, Span, warning
from slint_dsl.source.positions import LineIndex
from slint_engine.support.growth import Growth
from slint_engine.terms import Term
from slint_server.analysis.answering.slowness import Advice, Diagnosis, Site, Tracer
from slint_server.analysis.wording.display import line_numbers
from slint_server.analysis.wording.faults import is_about_time

_ADVICE: Advice = {
    "automata": "assert a bound on `str.len`, to look for a short model",
    "repeat": "use a smaller count in `re.loop` or `re.^`, or a test of `str.len` in its place",
    "chain": "check a fact about an earlier string first, and assert it in place of its definition",
    "cases": "fix some of the conditions with `check-sat-assuming`, and check each case",
}


def with_lines(reason: str, growth: Growth, problem: Problem, text: str) -> str:
    lines = LineIndex(text)
    found = _diagnosis(growth, list(zip(problem.spans, problem.formulas, strict=True)))
    detail = found.worded(
        lambda spans: line_numbers(lines.line(span.start) + 1 for span in spans),
        _ADVICE,
        timed=is_about_time(reason),
    )
    return f"{reason}: {detail}"


def remarks(
    reason: str, growth: Growth, asserted: Sequence[tuple[Span, Term]], question: Span
) -> tuple[Diagnostic, ...]:
    """One at `question`, and one at each assertion that it blames: a session knows no lines."""
    found = _diagnosis(growth, asserted)
    detail = found.worded(
        lambda spans: "the assertions below" if spans[1:] else "the assertion below",
        _ADVICE,
        timed=is_about_time(reason),
    )
    blame = "the automata for this grew" if found.is_measured else "this has a large repeat count"
    return (
        warning(question, "unknown", f"{reason}: {detail}"),
        *(warning(span, "unknown", blame) for span in sorted(found.places)),
    )


def _diagnosis(growth: Growth, asserted: Sequence[tuple[Span, Term]]) -> Diagnosis[Span]:
    formulas = [formula for _, formula in asserted]
    sites = [Site(span, formula, is_test=True) for span, formula in asserted]
    return Tracer(formulas).diagnosis(growth.culprits(), sites, formulas)
