"""Random Python functions: their translation, run by our interpreter, must agree with CPython."""

import sys
import warnings
from copy import deepcopy
from functools import cache
from typing import NamedTuple

from slint_dsl.python.translation import UNKNOWN
from slint_dsl.python.translator import BUG_ADVICE, translate
from slint_dsl.source.sources import Sources
from slint_engine.support import budget
from tests.campaign.faults import Check, FaultError
from tests.generate import python_functions as generate
from tests.python import deciding

_SECONDS = 10
_RUNS = 12
_MOST_LINES = 5000
_CLAIM = f"""
def prove_f({generate.PARAMETERS}):
    result = f(s, t, i, b, xs)
"""


class Problem(NamedTuple):
    source: str
    runs: list[dict]


class EndlessError(BaseException):
    """The function takes too many steps to be waited for."""


def in_cpython(function, arguments):
    """`("returns", repr)` or `("raises", class name)`. Raises `EndlessError`."""
    lines = iter(range(_MOST_LINES))

    def count(frame, event, _):
        too_long = any(type(x) in (str, list) and len(x) > 10**4 for x in frame.f_locals.values())
        if next(lines, None) is None or too_long:
            raise EndlessError
        return count

    before = sys.gettrace()
    sys.settrace(count)
    try:
        with warnings.catch_warnings(action="ignore"):
            result = function(**deepcopy(arguments))
    except Exception as error:
        return "raises", type(error).__name__
    finally:
        sys.settrace(before)
    return "returns", repr(result)


def in_translation(translation, program, arguments):
    """The same for a claim that assigns to `result`; `None` where the run has no exact model."""
    values = deciding.run(translation, program, arguments)
    failures = [check for check in translation.checks if values[check.variable]]
    if len(failures) > 1:
        raise FaultError("two checks fail on one input", [check.variable for check in failures])
    if failures:
        return ("raises", failures[0].what) if failures[0].kind == "raises" else None
    if translation.exact and not values[translation.exact]:
        return None
    steps = translation.trace(values)
    shown = [text for step, text in steps if step.name == "result" and not step.depth]
    return "returns", shown[-1] if shown else UNKNOWN


def agree(ours, theirs):
    """A part of a value that has no model may be anything."""
    if ours[0] != "returns" or UNKNOWN not in ours[1] or theirs[0] != "returns":
        return ours == theirs
    first, *_, last = ours[1].split(UNKNOWN)
    return theirs[1].startswith(first) and theirs[1].endswith(last)


@cache
def _preamble():
    namespace = {"__name__": __name__}
    exec(generate.PREAMBLE, namespace)
    return namespace


def _draw(random):
    return Problem(generate.function(random), [generate.arguments(random) for _ in range(_RUNS)])


def _judge(problem):
    try:
        with budget.time_limit(_SECONDS):
            return compared(problem)
    except budget.OutOfTimeError:
        return "unknown"


def compared(problem):
    namespace = dict(_preamble())
    with warnings.catch_warnings(action="ignore"):
        exec(problem.source, namespace)
    translation = translate(Sources(generate.PREAMBLE + problem.source + _CLAIM), "prove_f")
    for check in translation.checks:
        if check.advice == BUG_ADVICE:
            raise FaultError("the translator fails", check.what)
    program, exact = deciding.program_of(translation), []
    for arguments in problem.runs:
        try:
            theirs = in_cpython(namespace["f"], arguments)
        except EndlessError:
            continue
        ours = in_translation(translation, program, arguments)
        if ours and not agree(ours, theirs):
            detail = f"on {arguments}\n  CPython {' '.join(theirs)}\n  ours    {' '.join(ours)}"
            raise FaultError("the translation differs from CPython", detail)
        exact.append(ours == theirs)
    return "exact" if all(exact) else "partly modelled" if any(exact) else "unknown"


def _smaller(problem):
    if len(problem.runs) > 1:
        yield from (problem._replace(runs=[each]) for each in problem.runs)
    yield from (problem._replace(source=each) for each in generate.smaller(problem.source))


CHECKS = [Check("python", 4, _draw, _judge, _smaller, lambda problem: problem.source)]
