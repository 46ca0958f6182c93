"""Tries an `Arrangement` on a formula or a cube, before each pair is left to arithmetic."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.search.arrangements import Arrangement
from slint_engine.search.nodes import Alphabets
from slint_engine.search.ranges import Ranges
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import PRINTABLE_ASCII, CharSet
from slint_engine.terms.result import Witness

_MOST_STATES = 3000
_MOST_GUESSES = 8

_EASY_TO_READ = CharSet.between(ord("a"), ord("z")), PRINTABLE_ASCII


class Arranger:
    """For one search. `guess` solves a strengthening of its formulas, or returns `None`."""

    def __init__(
        self,
        formulas: Sequence[Term],
        alphabets: Alphabets,
        guess: Callable[[Sequence[Term]], Witness | None],
    ) -> None:
        self._formulas, self._alphabets, self._guess = formulas, alphabets, guess
        self._guesses = 0

    def settle(self, literals: Sequence[Term]) -> Witness | list[Term] | None:
        """A witness of the formulas, or some of `literals` that clash, or neither."""
        arrangement = Arrangement(literals)
        if not arrangement.is_large:
            return None
        ranges = Ranges(literals, self._alphabets)
        try:
            with budget.state_limit(_MOST_STATES):
                values = {x: ranges.values(x, self._alphabets.inputs) for x in arrangement.strings}
        except TooLargeError:
            return None
        if clash := arrangement.clash(values):
            return [*clash.literals, *ranges.reasons(clash.strings)]
        if self._guesses >= _MOST_GUESSES:
            return None
        # With the words fixed, the literals of the arrangement are known to hold.
        truths = {
            x.operand if isinstance(x, t.Not) else x: t.Truth(not isinstance(x, t.Not))
            for x in arrangement.literals
        }
        rest = [x for x in t.substitute(self._formulas, truths) if x is not t.Not(t.FALSE)]
        for more in self._narrowings(arrangement, rest):
            if words := self._words(arrangement, Ranges([*literals, *more], self._alphabets)):
                self._guesses += 1
                fixed = [b.equal(string, word) for string, word in words.items()]
                if (witness := self._guess([*rest, *fixed])) is not None:
                    return witness
        return None

    def _narrowings(self, arrangement: Arrangement, rest: list[Term]) -> Iterator[list[Term]]:
        """None at first; then the lengths that the inputs have in a solution of the `rest`."""
        yield []
        self._guesses += 1
        if (loose := self._guess(rest)) is None:
            return
        arranged = t.variables(*arrangement.strings)
        integers = [x for x in t.subterms(*rest) if x.sort is t.Sort.INT]
        yield [
            b.equal(t.Length(x), len(word))
            for x in t.variables(*integers)
            if x in arranged and isinstance(word := loose.get(x.name), str)
        ]

    def _words(self, arrangement: Arrangement, ranges: Ranges) -> dict[Term, str] | None:
        inputs = self._alphabets.inputs
        for alphabet in dict.fromkeys([*(x & inputs for x in _EASY_TO_READ), inputs]):
            with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
                values = {x: ranges.values(x, alphabet) for x in arrangement.strings}
                if words := arrangement.words(values):
                    return words
        return None
