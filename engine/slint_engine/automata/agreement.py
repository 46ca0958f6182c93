"""The inputs on which two functions agree, where that language is regular by a bounded delay.

Both transducers run on the input. The state holds the *delay*: what one has written and the other
still has to. A run ends when the outputs differ, or when the one behind can never catch up.
"""

from collections.abc import Iterator
from typing import TypeAlias

from slint_engine.automata.cefa import Cefa, TooLargeError, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.reduction import reduced
from slint_engine.automata.transducers import letters
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import NO_CHAR, CharSet, meet
from slint_engine.terms.transducer import Transducer, written

_LONGEST_DELAY = 40
_LARGEST_CLASS_IN_DELAY = 8

_Pair: TypeAlias = tuple[int, int]
_Letters: TypeAlias = list[str | int]
_Move: TypeAlias = tuple[CharSet, _Letters, _Letters, _Pair]
_State: TypeAlias = tuple[_Pair, str, str]
"""The two states, and what each side has written beyond the other. One of those is empty."""


@memoised
def agreement(left: Transducer, right: Transducer) -> Cefa:
    """Both must be real-time functions. Raises `TooLargeError` if the delay is not bounded."""
    moves: dict[_Pair, list[_Move]] = {}

    def successors(pair: _Pair) -> list[_Pair]:
        budget.check()
        if len(moves) > budget.most_states():
            raise TooLargeError(budget.most_states())
        moves[pair] = [
            (common, letters(one.output), letters(other.output), (one.target, other.target))
            for one in left.rules_from.get(pair[0], ())
            for other in right.rules_from.get(pair[1], ())
            if one.label and other.label and (common := meet(one.label, other.label))
        ]
        return [move[3] for move in moves[pair]]

    def endings(pair: _Pair) -> list[tuple[str, str]]:
        return [
            (x, y) for x in left.endings.get(pair[0], ()) for y in right.endings.get(pair[1], ())
        ]

    starts = [(p, q) for p in left.initial for q in right.initial]
    sources: dict[_Pair, list[_Pair]] = {pair: [] for pair in reachable(starts, successors)}
    for pair, leaving in moves.items():
        for move in leaving:
            sources[move[3]].append(pair)
    useful = reachable(filter(endings, moves), sources.__getitem__)

    def can_gain(sign: int) -> dict[_Pair, None]:
        gaining = [
            pair
            for pair in useful
            for x, y in [*endings(pair), *(move[1:3] for move in moves[pair] if move[3] in useful)]
            if sign * (len(x) - len(y)) > 0
        ]
        return reachable(gaining, sources.__getitem__)

    left_gains, right_gains = can_gain(1), can_gain(-1)

    def step(state: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
        pair, left_ahead, right_ahead = state
        for label, one, other, target in moves[pair]:
            one, other = [*left_ahead, *one], [*right_ahead, *other]
            lead = len(one) - len(other)
            if target in (useful if not lead else right_gains if lead > 0 else left_gains):
                for allowed, delay in _compared(label, one, other):
                    yield allowed, FREE, (target, delay, "") if lead > 0 else (target, "", delay)

    def finish(state: _State) -> tuple[Cost, ...]:
        return accepting_if(any(state[1] + x == state[2] + y for x, y in endings(state[0])))

    return reduced(explore([((pair, "", ""), FREE) for pair in starts], step, finish))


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
