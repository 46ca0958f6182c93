"""Shares one time limit among many parts, so that a hard one does not starve the easy ones.

Work goes in rounds. In each, a part is tried once, for one slice of time. The first slice is short;
later ones grow, and are shared among the parts that were postponed in the round before.

The slices decide when a part is answered, but not how. The solver gives some of its methods a
fraction of the time that it has, so it may give up within a slice and succeed with more. Its
`unknown` is therefore final only if it had all the time that was left.
"""

import math
from collections.abc import Iterable, Sequence
from time import monotonic

from slint_engine.incremental.cache import OUT_OF_TIME, Cache, conjoined
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms.parts import Conjunction, Part
from slint_engine.terms.result import Result

FIRST_SLICE = 0.4
_GROWTH = 8

_NEGLIGIBLE = 0.01
"""A fraction of its time below any that the solver gives to one method. If it gives up sooner than
this, no method was cut short, and another attempt would end the same way."""

_CLOSING_SECONDS = 0.1
"""Kept back for a last round, in which postponed parts report the reasons that they have."""


class Rounds:
    """Decides parts within the time limit that encloses its construction.

    A part that needs a later round gets `OUT_OF_TIME`. The caller asks again after `advance`.
    """

    def __init__(self, cache: Cache, *, first_slice: float = FIRST_SLICE) -> None:
        self._cache = cache
        self.slice = first_slice
        self._closes_at = monotonic() + budget.remaining() - _CLOSING_SECONDS
        self._postponed: set[Part] = set()
        self._used_a_whole_slice = False
        self._reasons: dict[Part, Result] = {}
        """For a part, its latest `unknown` that says more than that time ran out."""
        self._given_up: set[Part] = set()

    def solve(self, formulas: Sequence[Term]) -> Result:
        return self.decide(Conjunction(formulas).parts())

    def decide(self, parts: Iterable[Part], hints: Sequence[Result] = ()) -> Result:
        """The result for all of `parts` together, as far as this round can tell."""
        recalled = [(part, self._cache.recall(part, hints)) for part in parts]
        # What is known comes first, since an `unsat` makes solving the other parts needless.
        recalled.sort(key=lambda pair: pair[1] is None)
        return conjoined(known or self._result_for(part) for part, known in recalled)

    def _result_for(self, part: Part) -> Result:
        if part not in self._given_up and part not in self._postponed:
            if result := self._attempt(part):
                return result
            if part not in self._given_up:
                self._postponed.add(part)
        is_final = part in self._given_up or monotonic() >= self._closes_at
        return self._reasons.get(part, OUT_OF_TIME) if is_final else OUT_OF_TIME

    def _attempt(self, part: Part) -> Result | None:
        """A `sat` or `unsat`, if this slice gives one."""
        started, left = monotonic(), budget.remaining()
        if self._reasons.keys() - self._given_up:
            left = min(left, self._closes_at - started)
        allowed = min(self.slice, left)
        if allowed <= 0:
            return None
        with budget.time_limit(allowed):
            result = self._cache.decide(part)
            ran_out = budget.remaining() <= 0
        if result.verdict != "unknown":
            self._reasons.pop(part, None)
            return result
        self._used_a_whole_slice |= ran_out
        if result.reason != OUT_OF_TIME.reason:
            self._reasons[part] = result
            had_all_the_time = allowed >= self._closes_at - started
            if not ran_out and (had_all_the_time or monotonic() - started < allowed * _NEGLIGIBLE):
                self._given_up.add(part)
        return None

    def advance(self) -> bool:
        """Begins the next round. False if no time is left for it."""
        left = budget.remaining()
        if len(self._postponed) == 1 or (self._postponed and not self._used_a_whole_slice):
            self.slice = math.inf
        else:
            share = left / max(len(self._postponed), 1)
            self.slice = max(min(self.slice * _GROWTH, share), self.slice * 2)
        self._postponed.clear()
        self._used_a_whole_slice = False
        return left > 0
