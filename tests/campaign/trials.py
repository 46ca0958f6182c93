"""One problem of one check: draws it from its seed, judges it, and shrinks it if it fails."""

import traceback
from random import Random
from time import process_time
from typing import NamedTuple

from tests.campaign import (
    equations,
    formulas,
    programs,
    python,
    python_loops,
    readers,
    real_programs,
    repeats,
    scripts,
)
from tests.campaign.faults import FaultError
from tests.campaign.variants import NO_RIVALS, SHORT_STRINGS_FIRST, VARIANTS, patched

_MODULES = (
    programs,
    real_programs,
    python,
    python_loops,
    formulas,
    repeats,
    equations,
    scripts,
    readers,
)
CHECKS = {x.name: x for module in _MODULES for x in module.CHECKS}
FAULT = "FAULT"
_RIVALS = (NO_RIVALS, {}, NO_RIVALS, VARIANTS["eager climbing"], NO_RIVALS, SHORT_STRINGS_FIRST)


class Trial(NamedTuple):
    check: str
    seed: int
    outcome: str
    seconds: float
    """Of CPU time."""
    report: str = ""
    """For a fault: what went wrong, and the smallest problem found that shows it."""


def drawn(name, seed):
    return CHECKS[name].draw(Random(f"{name} {seed}"))


def trial(name, seed, shrinking_seconds):
    """A rival's witness would hide a wrong `unsat` of the search, so half the seeds go without."""
    with patched(_RIVALS[seed % len(_RIVALS)]):
        return _trial(name, seed, shrinking_seconds)


def _trial(name, seed, shrinking_seconds):
    check, started = CHECKS[name], process_time()
    problem = drawn(name, seed)
    found = _judged(check, problem)
    seconds = process_time() - started
    if isinstance(found, str):
        return Trial(name, seed, found, seconds)
    problem, fault = shrunk(check, problem, found, shrinking_seconds)
    return Trial(name, seed, FAULT, seconds, f"{fault}\nin\n{check.show(problem)}")


def _judged(check, problem):
    """The outcome, or the fault."""
    try:
        return check.judge(problem)
    except FaultError as fault:
        return fault
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1].name
        return FaultError(f"{type(error).__name__} in {place}", traceback.format_exc(limit=-4))


def shrunk(check, problem, fault, seconds):
    """Takes any smaller problem with the same kind of fault, until there is none or time is up."""
    deadline = process_time() + seconds
    while True:
        for candidate in check.smaller(problem):
            if process_time() >= deadline:
                return problem, fault
            found = _judged(check, candidate)
            if isinstance(found, FaultError) and found.kind == fault.kind:
                problem, fault = candidate, found
                break
        else:
            return problem, fault
