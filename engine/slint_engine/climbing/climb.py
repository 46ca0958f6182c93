"""How long the local search goes on, and what it asks of the complete procedure.

A long pipeline that branches or counts gets a few steps first, since even its first pre-images are
dear. After that the local search has a share of the time, for some hundred steps: it mostly
succeeds soon or never.

Where it is stuck, the conjuncts that it can't mend go to the complete procedure without the rest.
If those few have no witness, the question has none. If they have one, it climbs on from there.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from time import monotonic
from typing import TYPE_CHECKING, TypeAlias

from slint_engine import terms as t
from slint_engine.support import budget
from slint_engine.terms import Sort, Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.conjuncts import conjuncts
from slint_engine.terms.result import Witness

if TYPE_CHECKING:
    from slint_engine.climbing.climber import Climber

Solve: TypeAlias = Callable[[Sequence[Term]], Witness | None]

_DEEP = 4
"""The number of conditional strings and transducers from which a pipeline counts as long."""

_FIRST_STEPS = 16
_FIRST_SECONDS = 0.03
_MOST_STEPS = 400
_SHARE = 0.3
_LONGEST_STEP = 0.1
_STEPS_THAT_SOLVE = (32, 64, 128, 256)
_LONGEST_FOR_A_FEW = 1.0
_MOST_GENERALISATIONS = 3

_MOST_STRINGS = 8
"""More inputs than this are nearly always tied by equations, which one change cannot keep."""


def _is_regular(term: Term) -> bool:
    """Whether it needs no case split, and no counter that is carried through the pipeline."""
    if term.sort is Sort.INT:
        return all(isinstance(x, t.Variable) for x in term.children if x.sort is Sort.STRING)
    return not isinstance(term, t.Ite)


class Climb:
    """The local search for one question. `witness` is set once it has found one."""

    def __init__(
        self,
        formulas: Sequence[Term],
        simple: Sequence[Term],
        alphabet: CharSet,
        solve: Solve | None,
    ) -> None:
        """`simple` is the question simplified, and `solve` decides any few of its conjuncts."""
        self._formulas, self._alphabet, self._solve = formulas, alphabet, solve
        below = list(t.subterms(*simple))
        strings = [term for term in below if term.sort is Sort.STRING]
        inputs = sum(isinstance(x, t.Variable) for x in strings)
        self._most_steps = _MOST_STEPS if strings and inputs <= _MOST_STRINGS else 0
        steps = sum(isinstance(x, t.Ite | t.Apply) for x in strings)
        self._is_long = steps >= _DEEP and not all(map(_is_regular, below))
        self.witness: Witness | None = None
        self._few: dict[Term, None] = {}
        self._steps = 0
        self._seconds = 0.0

    @cached_property
    def _climber(self) -> "Climber":
        # Most questions never get here, and start sooner without this import.
        from slint_engine.climbing.climber import Climber

        return Climber(self._formulas, self._alphabet)

    def turn(self, elapsed: float) -> Witness | None:
        """Goes on for its share of `elapsed`. Raises `UndecidedError` if that gives no answer."""
        while self._steps < self._most_steps and (
            self._seconds < _SHARE * elapsed or self._is_at_its_start
        ):
            budget.check()
            self._steps += 1
            if self._steps in _STEPS_THAT_SOLVE and self._a_few_clash():
                return None
            started = monotonic()
            with suppress(budget.UndecidedError), budget.time_limit(_LONGEST_STEP):
                self.witness = self._climber.step()
            self._seconds += monotonic() - started
            if self.witness is not None:
                return self.witness
        raise budget.UndecidedError

    @property
    def _is_at_its_start(self) -> bool:
        return self._is_long and self._steps < _FIRST_STEPS and self._seconds < _FIRST_SECONDS

    def _a_few_clash(self) -> bool:
        few = self._few | dict.fromkeys(self._climber.stubborn())
        if self._solve is not None and len(few) > len(self._few):
            self._few = few
            try:
                with budget.time_limit(min(budget.remaining() / 2, _LONGEST_FOR_A_FEW)):
                    return self._refutes(list(few), self._solve)
            except budget.UndecidedError:
                self._solve = None
        return False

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
