"""The value of a row of digits, modulo a constant. That much of a numeral a CEFA can measure.

For a power of the base, it guesses where the last digits begin, and adds each at its weight. For
any other modulus its states are the remainders.
"""

from collections.abc import Iterable, Iterator

from slint_engine.automata.cefa import Cefa, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost, Register, increment
from slint_engine.numerals.notation import Notation
from slint_engine.support.interning import node
from slint_engine.support.memo import memoised
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.operation import Measure


@node
class Residue(Measure):
    """A character that is no digit counts as 0, so a sign is ignored."""

    subject: Term
    notation: Notation
    modulus: int

    def evaluate(self, subject: str) -> int:
        digits = [digit if ord(digit) in self.notation.digits else "0" for digit in subject]
        return self.notation.value("0" + "".join(digits)) % self.modulus

    def cefa(self, register: Register) -> Cefa:
        spelled = self.notation.spelled(self.modulus)
        if spelled.rstrip("0") == "1":
            return _last_digits(register, self.notation, len(spelled) - 1)
        return _remainders(register, self.notation, self.modulus)

    def bounds(self) -> Iterable[Term]:
        return [b.between(self, 0, self.modulus - 1)]


@memoised
def _last_digits(register: Register, notation: Notation, count: int) -> Cefa:
    """A state is the number of characters left; `count` stands for that many or more."""

    def step(left: int) -> Iterator[tuple[CharSet, Cost, int]]:
        if left == count:
            yield ANY_CHAR, FREE, left
        if left:
            weight = notation.base ** (left - 1)
            for run, offset in notation.runs:
                yield run, ((register, -offset * weight, weight),), left - 1
            yield ~notation.digits, FREE, left - 1

    initial = [(left, FREE) for left in range(count + 1)]
    return explore(initial, step, lambda left: accepting_if(left == 0))


@memoised
def _remainders(register: Register, notation: Notation, modulus: int) -> Cefa:
    def step(rest: int) -> Iterator[tuple[CharSet, Cost, int]]:
        for digit, spelling in [(0, ~notation.digits), *enumerate(notation.spellings)]:
            yield spelling, FREE, (rest * notation.base + digit) % modulus

    return explore([(0, FREE)], step, lambda rest: [increment(register, rest)])
