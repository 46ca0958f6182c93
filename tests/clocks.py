"""Stand-ins for the product's clock, under which the machine's load changes no answer."""

import math
import sys
import time
from contextlib import ExitStack, contextmanager
from importlib import import_module
from itertools import count
from unittest.mock import patch

import z3

from slint_engine.parikh.arithmetic import Arithmetic
from slint_engine.support import budget

_Z3_STEPS_IN_A_MILLISECOND = 3_000
_MOST_Z3_STEPS = 2**32 - 1
_IMPORTED_LATE = (
    "slint_engine.incremental.rounds",
    "slint_server.analysis.answering.answerer",
    "slint_server.analysis.jobs.checking",
)

_set, _check = z3.Solver.set, Arithmetic.check


def counting_clock(readings_in_a_second):
    """Advances with each reading, so a time limit is a number of calls of `budget.check`."""
    readings = count()
    return lambda: next(readings) / readings_in_a_second


def processor_clock():
    """This process's CPU time, and a little of the time that passes, so that a wait still ends."""
    read_at, reading = -math.inf, 0.0

    def now():
        nonlocal read_at, reading
        # CPU time takes a system call, which at every `budget.check` would slow the solver.
        if (passed := time.monotonic()) > read_at + 0.002:
            read_at, reading = passed, time.process_time() + passed / 20
        return reading

    return now


@contextmanager
def replaced_clock(now):
    """The product reads `now` for the time. z3 has a clock of its own, and counts steps instead."""
    for name in _IMPORTED_LATE:
        import_module(name)
    current = budget.monotonic
    with ExitStack() as stack:
        for name, module in list(sys.modules.items()):
            if name.startswith("slint_") and vars(module).get("monotonic") is current:
                stack.enter_context(patch.object(module, "monotonic", now))
        stack.enter_context(patch.object(z3.Solver, "set", _set_steps))
        stack.enter_context(patch.object(Arithmetic, "check", _check_in_steps))
        yield


def _set_steps(solver, *arguments, **options):
    if arguments[:1] == ("timeout",):
        arguments = ("rlimit", min(arguments[1] * _Z3_STEPS_IN_A_MILLISECOND, _MOST_Z3_STEPS))
    _set(solver, *arguments, **options)


def _check_in_steps(arithmetic, *arguments):
    try:
        return _check(arithmetic, *arguments)
    except budget.UndecidedError as error:
        if "canceled" in str(error) or "resource limit" in str(error):
            raise budget.OutOfTimeError from error
        raise
