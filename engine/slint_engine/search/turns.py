"""Runs the search, and lets other methods take turns with it. The first answer counts.

A rival works where the search checks its deadline, and expires that when it has an answer. So the
search is never started again, and a quick question pays nothing.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from contextvars import copy_context
from math import inf
from time import monotonic
from typing import TypeAlias

from slint_engine.support import budget
from slint_engine.terms.result import Witness

Rival: TypeAlias = Callable[[float], Witness | None]
"""Works until it has had its share of so many seconds, and then raises `UndecidedError`.

It is called with 0 before the search starts, and with infinity if that gives up. So what is
answered does not depend on the clock, unless time runs out.
"""

_HEAD_START = 0.06
_BETWEEN_TURNS = 0.03


def in_turns(search: Callable[[], Witness | None], rivals: Sequence[Rival]) -> Witness | None:
    """A witness, or `None` if there is none. Only the search's reason for giving up is kept."""
    answers: list[Witness | None] = []
    started, outside = monotonic(), copy_context()

    def is_answered(elapsed: float) -> bool:
        for rival in rivals:
            with suppress(budget.UndecidedError):
                answers.append(rival(elapsed))
                return True
        return False

    def turn() -> float:
        # The limits that the search has set for its present step are not for its rivals.
        if outside.run(is_answered, monotonic() - started):
            deadline.expire()
            return inf
        return monotonic() + _BETWEEN_TURNS

    if not is_answered(0):
        try:
            with (
                budget.time_limit(None) as deadline,
                budget.meanwhile(turn, monotonic() + _HEAD_START),
            ):
                answers.append(search())
        except budget.UndecidedError:
            if not answers and (budget.remaining() <= 0 or not is_answered(inf)):
                raise
    return answers[0]
