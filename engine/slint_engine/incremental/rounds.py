"""Shares one time limit among many parts, so that a hard one does not starve the easy ones.

Work goes in rounds. In each, a part is tried once, for one slice of time. The first slice is short;
later ones grow, and are shared among the parts that ran out of time in the round before.
"""

import math
from collections.abc import Iterable, Sequence
from time import monotonic

from slint_engine.incremental.cache import OUT_OF_TIME, Cache, joined
from slint_engine.incremental.parts import Conjunction, Part
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms.result import Result

FIRST_SLICE = 0.4
_GROWTH = 8


class Rounds:
    def __init__(self, cache: Cache, *, first_slice: float = FIRST_SLICE) -> None:
        self._cache = cache
        self.slice = first_slice
        self._postponed: set[Part] = set()
        self._given_up: dict[Part, Result] = {}

    def solve(self, formulas: Sequence[Term]) -> Result:
        return self.decide(Conjunction(formulas).parts())

    def decide(self, parts: Iterable[Part], hints: Sequence[Result] = ()) -> Result:
        """The result for all of `parts` together, as far as this round can tell."""
        recalled = [(part, self._cache.recall(part, hints)) for part in parts]
        # What is known comes first, since an `unsat` makes solving the other parts needless.
        recalled.sort(key=lambda pair: pair[1] is None)
        return joined(known or self._attempt(part) for part, known in recalled)

    def _attempt(self, part: Part) -> Result:
        if part in self._given_up:
            return self._given_up[part]
        allowed = min(self.slice, budget.remaining())
        if part in self._postponed or allowed <= 0:
            return OUT_OF_TIME
        started = monotonic()
        with budget.time_limit(self.slice):
            result = self._cache.decide(part)
        if result.verdict != "unknown":
            return result
        # A solver that gives up early, with most of its time left, would do the same with more.
        if monotonic() - started < allowed / 2 and budget.remaining() > 0:
            self._given_up[part] = result
            return result
        self._postponed.add(part)
        return OUT_OF_TIME

    def advance(self) -> bool:
        """Begins the next round. False if no time is left for it."""
        left = budget.remaining()
        if len(self._postponed) == 1:
            self.slice = math.inf
        else:
            share = left / max(len(self._postponed), 1)
            self.slice = max(min(self.slice * _GROWTH, share), self.slice * 2)
        self._postponed.clear()
        return left > 0
