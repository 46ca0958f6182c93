"""Which lines of the Python source made a claim meet a limit, and what to try."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from slint_dsl.python.translation import Branch, Check, Conditional, Display, Place, Variable
from slint_engine import terms as t
from slint_engine.support import budget
from slint_engine.support.growth import Growth
from slint_server.analysis.answering.slowness import Advice, Site, Tracer
from slint_server.analysis.python.models import Model
from slint_server.analysis.python.wording import lines_of
from slint_server.analysis.wording.faults import has_met_a_limit, is_about_time

_SECONDS = 0.1

_ADVICE: Advice = {
    "automata": "have the claim `return` for long arguments, to look for a short counterexample",
    "repeat": "use a smaller repeat count, or a test of `len` in its place",
    "chain": "write a claim for each step, which assumes what the one before has proved",
    "cases": "split the claim into several, which each `return` unless their case applies",
}


def in_detail(reason: str, model: Model, checks: Sequence[Check], growth: Growth, file: str) -> str:
    """`reason`, with its cause if it is a limit. `checks` are open; `file` is the checked one."""
    if not has_met_a_limit(reason):
        return reason
    sites = list(_sites(model, checks))
    # Values and tests are listed apart, but one that uses another is the larger.
    with suppress(budget.UndecidedError), budget.time_limit(_SECONDS):
        sites = sorted(sites, key=_size)
    asked = [model.terms[check.variable] for check in checks]
    found = Tracer(site.term for site in sites).diagnosis(growth.culprits(), sites, asked)
    detail = found.worded(lambda x: lines_of(x, file), _ADVICE, timed=is_about_time(reason))
    return f"{reason}: {detail}"


def _size(site: Site[Place]) -> int:
    budget.check()
    return sum(1 for _ in t.subterms(site.term))


def _sites(model: Model, checks: Sequence[Check]) -> Iterator[Site[Place]]:
    for step in model.translation.steps:
        for name in _variables(step.value):
            yield Site(step.place, model.terms[name], is_test=False)
    # A test's variable holds the tests on the way to it too, so it must not share their blame.
    tests: list[Branch | Check] = [*model.translation.branches, *checks]
    for test in tests:
        yield Site(test.place, model.terms[test.variable], is_test=False)


def _variables(display: Display) -> Iterator[str]:
    for part in display:
        if isinstance(part, Variable):
            yield part.name
        elif isinstance(part, Conditional):
            yield part.test
            yield from _variables((*part.then, *part.otherwise))
