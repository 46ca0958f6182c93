"""Runs the real function on what the solver found, and holds the two to each other."""

import copy
from collections.abc import Callable, Iterable
from typing import Any

import pytest

from slint_dsl.python.claims import Claim
from slint_server.analysis.python.findings import Call

OUR_BUG = (
    "This is a bug in SL_int, please report it. (It reads modules as they are written, so first "
    "see that no fixture or import patches the code that the claim calls.)"
)


def replay_counterexample(function: Any, claim: Claim, call: Call) -> None:
    """Raises what the real function raises, with its own traceback."""
    __tracebackhide__ = True
    assert call.raised is not None
    expected = f"SL_int found that {call.text} raises {call.raised.name}"
    error = _outcome(function, claim, call)
    if error is None:
        pytest.fail(f"{expected}, but in CPython it returns. {OUR_BUG}", pytrace=False)
    error.add_note(f"Counterexample from SL_int: {call.text}")
    if type(error).__name__ != call.raised.name:
        error.add_note(f"{expected}, but in CPython it raises {type(error).__name__}. {OUR_BUG}")
    raise error


def confirm_proof(function: Any, claim: Claim, calls: Iterable[Call]) -> None:
    __tracebackhide__ = True
    for call in calls:
        if (error := _outcome(function, claim, call)) is not None:
            error.add_note(f"SL_int proved this claim, but in CPython {call.text} raises.")
            error.add_note(OUR_BUG)
            raise error


def _outcome(function: Any, claim: Claim, call: Call) -> BaseException | None:
    """The exception that the call raises, if any."""
    arguments = copy.deepcopy(dict(call.arguments))
    positional = [arguments.pop(each.name) for each in claim.parameters if each.positional_only]
    body = function.hypothesis.inner_test if claim.is_hypothesis_test else function
    caught: list[BaseException] = []

    def attempt() -> None:
        __tracebackhide__ = True
        try:
            body(*positional, **arguments)
        except (Exception, SystemExit, pytest.fail.Exception) as error:
            caught.append(error)

    if claim.is_hypothesis_test:
        _inside_hypothesis(attempt)
    else:
        attempt()
    return caught[0] if caught else None


def _inside_hypothesis(attempt: Callable[[], None]) -> None:
    """Calls `attempt` once, where `assume`, `note` and `event` are allowed."""
    from hypothesis import Phase, example, given, settings, strategies

    @settings(phases=[Phase.explicit], deadline=None, database=None)
    @example(None)
    @given(strategies.none())
    def once(_: None) -> None:
        attempt()

    once()
