"""Shares the time between the local search and the complete procedure.

A long pipeline gets a few steps first, since even its first pre-images are dear. After that the
local search has a share of the time, for some hundred steps: it mostly succeeds soon or never.
It takes its turns where the procedure checks its deadline, and expires that when it has an answer.

Where it is stuck, the conjuncts that it can't mend go to the complete procedure without the rest.
If those few have no witness, the question has none. If they have one, it climbs on from there.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from contextvars import copy_context
from functools import cached_property
from itertools import islice
from math import inf
from time import monotonic
from typing import TYPE_CHECKING, TypeAlias

from slint_engine import terms as t
from slint_engine.support import budget
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.charset import CharSet
from slint_engine.terms.conjuncts import conjuncts

if TYPE_CHECKING:
    from slint_engine.climbing.climber import Climber

Witness: TypeAlias = dict[str, Value]
Solve: TypeAlias = Callable[[Sequence[Term]], Witness | None]

_DEEP = 4
"""The number of conditional strings and transducers from which a pipeline counts as long."""

_FIRST_STEPS = 16
_FIRST_SECONDS = 0.03
_MOST_STEPS = 400
_HEAD_START = 0.06
_SHARE = 0.3
_LONGEST_STEP = 0.1
_STEPS_THAT_SOLVE = (32, 64, 128, 256)
_LONGEST_FOR_A_FEW = 1.0
_MOST_GENERALISATIONS = 3

_MOST_STRINGS = 8
"""More inputs than this are nearly always tied by equations, which one change cannot keep."""


class Climb:
    """The local search for one question. `witness` is set if it is the one that succeeds."""

    def __init__(
        self,
        formulas: Sequence[Term],
        alphabet: CharSet,
        solve: Solve | None,
    ) -> None:
        """`solve` is the complete procedure, for any few of the conjuncts."""
        self._formulas, self._alphabet, self._solve = formulas, alphabet, solve
        self.witness: Witness | None = None
        self._is_refuted = False
        self._few: dict[Term, None] = {}
        self._steps = 0
        self._seconds = 0.0

    @cached_property
    def _climber(self) -> "Climber":
        # Most questions never get here, and start sooner without this import.
        from slint_engine.climbing.climber import Climber

        return Climber(self._formulas, self._alphabet)

    def beside(
        self, procedure: Callable[[], Witness | None], simple: Sequence[Term]
    ) -> Witness | None:
        """The first answer of either. `simple` is the question as `procedure` will see it."""
        strings = [term for term in t.subterms(*simple) if term.sort is Sort.STRING]
        if not 0 < sum(isinstance(x, t.Variable) for x in strings) <= _MOST_STRINGS:
            return procedure()
        is_long = sum(isinstance(x, t.Ite | t.Apply) for x in strings) >= _DEEP
        while is_long and self._steps < _FIRST_STEPS and self._seconds < _FIRST_SECONDS:
            if self._step():
                return self.witness
        try:
            found = self._in_turns(procedure)
        except budget.UndecidedError:
            # All steps are made before giving up, so that no verdict depends on the clock.
            while self._steps < _MOST_STEPS and not self._is_answered:
                self._step()
            if not self._is_answered:
                raise
            found = None
        return self.witness or found

    @property
    def _is_answered(self) -> bool:
        return self.witness is not None or self._is_refuted

    def _in_turns(self, procedure: Callable[[], Witness | None]) -> Witness | None:
        started, outside = monotonic(), copy_context()

        def turn() -> float:
            share = _SHARE * (monotonic() - started)
            while self._steps < _MOST_STEPS and self._seconds < share:
                if outside.run(self._step):
                    deadline.expire()
                    return inf
            return monotonic() + _HEAD_START / 2

        with budget.time_limit(None) as deadline, budget.meanwhile(turn, started + _HEAD_START):
            return procedure()

    def _step(self) -> bool:
        """True if it answers the question."""
        budget.check()
        self._steps += 1
        if self._steps in _STEPS_THAT_SOLVE:
            self._solve_a_few()
        started = monotonic()
        with suppress(budget.UndecidedError), budget.time_limit(_LONGEST_STEP):
            self.witness = self._climber.step()
        self._seconds += monotonic() - started
        return self._is_answered

    def _solve_a_few(self) -> None:
        few = self._few | dict.fromkeys(self._climber.stubborn())
        if self._solve is not None and len(few) > len(self._few):
            self._few = few
            try:
                with budget.time_limit(min(budget.remaining() / 2, _LONGEST_FOR_A_FEW)):
                    self._is_refuted = self._refutes(list(few), self._solve)
            except budget.UndecidedError:
                self._solve = None

    def _refutes(self, few: list[Term], solve: Solve) -> bool:
        from slint_engine.climbing.generalising import generalisations

        for weaker in islice(generalisations(few, self._alphabet), _MOST_GENERALISATIONS):
            if solve(weaker) is None:
                return True
        if len(few) == len(conjuncts(*self._formulas)):
            return False
        if (found := solve(few)) is not None:
            self._climber.start_from(found)
        return found is None
