"""Decides a question over short strings by arithmetic alone, in turns with the search."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from time import monotonic
from typing import TYPE_CHECKING

from slint_engine import terms as t
from slint_engine.search.abstraction import Abstraction
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms.charset import ANY_CHAR, PRINTABLE_ASCII, CharSet
from slint_engine.terms.result import Witness

if TYPE_CHECKING:
    from slint_engine.bounded.translation import Translation, ValueOf

_MOST_STATES = 1500
_SHARE = 0.4
_SHORTEST_TURN = 0.3


class ShortStrings:
    """z3 keeps what it has learned, so a turn that runs out of time is not lost on the next."""

    def __init__(self, conjuncts: Sequence[Term], alphabet: CharSet) -> None:
        self._conjuncts, self._alphabet = conjuncts, alphabet
        self._seconds = 0.0
        self._applies = True
        self.witness: Witness | None = None

    def turn(self, elapsed: float) -> Witness | None:
        """Goes on for its share of `elapsed`. Raises `UndecidedError` if that gives no answer."""
        if not self._applies or self._seconds >= _SHARE * elapsed:
            raise budget.UndecidedError
        started = monotonic()
        try:
            with budget.time_limit(max(elapsed, _SHORTEST_TURN)):
                self.witness = self.solve()
        except budget.UndecidedError as error:
            self._applies = isinstance(error, budget.OutOfTimeError)
            raise
        finally:
            self._seconds += monotonic() - started
        return self.witness

    @cached_property
    def _prepared(self) -> tuple["Translation", Abstraction]:
        # Most questions never get here, and start sooner without this import.
        from slint_engine.bounded.translation import Translation

        with budget.state_limit(_MOST_STATES):
            translation = Translation(self._conjuncts, self._alphabet, _solution)
        return translation, Abstraction(translation.formulas, ANY_CHAR)

    def solve(self) -> Witness | None:
        """A witness, or `None` if there is none. Raises `UndecidedError` if they are not short."""
        translation, arithmetic = self._prepared
        if (valuation := arithmetic.solve()) is None:
            return None
        with suppress(budget.UndecidedError), budget.time_limit(budget.remaining() / 2):
            for cell in translation.input_cells:
                if not isinstance(is_printable := cell.is_in(PRINTABLE_ASCII), t.Truth):
                    arithmetic.prefer(is_printable)
            valuation = arithmetic.solve() or valuation
        return translation.witness(valuation.__getitem__)


def _solution(formulas: Sequence[Term]) -> "ValueOf | None":
    valuation = Abstraction(formulas, ANY_CHAR).solve()
    return None if valuation is None else valuation.__getitem__
