"""The inputs on which two functions agree, where that language is regular by a bounded delay.

Both transducers run on the input. The state holds the *delay*: what one has written and the other
still has to. A run ends when the outputs differ, or when the one behind can never catch up.
"""

from collections.abc import Iterator
from typing import TypeAlias

from slint_engine.automata.cefa import Cefa, TooLargeError, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.reduction import reduced
from slint_engine.automata.squares import Pair, Square
from slint_engine.automata.transducers import letters
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import NO_CHAR, CharSet
from slint_engine.terms.transducer import Transducer, written

_LONGEST_DELAY = 40
_LARGEST_CLASS_IN_DELAY = 8

_Letters: TypeAlias = list[str | int]
_State: TypeAlias = tuple[Pair, str, str]
"""The two states, and what each side has written beyond the other. One of those is empty."""


@memoised
def agreement(left: Transducer, right: Transducer) -> Cefa:
    """Both must be real-time functions. Raises `TooLargeError` if the delay is not bounded."""
    square = Square(left, right)
    moves, endings = square.moves, square.endings

    def can_gain(sign: int) -> dict[Pair, None]:
        gaining = [
            pair
            for pair, leaving in moves.items()
            for x, y in [*endings(pair), *((letters(x.left), letters(x.right)) for x in leaving)]
            if sign * (len(x) - len(y)) > 0
        ]
        return reachable(gaining, square.sources)

    left_gains, right_gains = can_gain(1), can_gain(-1)

    def step(state: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
        pair, left_ahead, right_ahead = state
        for label, x, y, target in moves[pair]:
            one, other = [*left_ahead, *letters(x)], [*right_ahead, *letters(y)]
            lead = len(one) - len(other)
            if target in (moves if not lead else right_gains if lead > 0 else left_gains):
                for allowed, delay in _compared(label, one, other):
                    yield allowed, FREE, (target, delay, "") if lead > 0 else (target, "", delay)

    def finish(state: _State) -> tuple[Cost, ...]:
        return accepting_if(any(state[1] + x == state[2] + y for x, y in endings(state[0])))

    return reduced(explore([((pair, "", ""), FREE) for pair in square.starts], step, finish))


def _compared(label: CharSet, one: _Letters, other: _Letters) -> list[tuple[CharSet, str]]:
    """The characters for which the shorter output starts the longer, with the rest of that."""
    for x, y in zip(one, other, strict=False):
        if isinstance(x, str) and isinstance(y, int):
            label &= CharSet.of(x).shifted(-y)
        elif isinstance(x, int) and isinstance(y, str):
            label &= CharSet.of(y).shifted(-x)
        elif x != y:
            label = NO_CHAR
    if not label:
        return []
    rest = tuple(one[len(other) :] or other[len(one) :])
    copies = any(isinstance(letter, int) for letter in rest)
    if len(rest) > _LONGEST_DELAY or (copies and label.size > _LARGEST_CLASS_IN_DELAY):
        raise TooLargeError(budget.most_states())
    if not copies:
        return [(label, written(rest, 0))]
    codes = [code for low, high in label.ranges() for code in range(low, high + 1)]
    return [(CharSet.between(code, code), written(rest, code)) for code in codes]
