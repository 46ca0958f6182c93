"""The transducer that keeps the items of its input from one constant position to another.

An item is one character, or one element of a list. The state counts the items read so far, and
guesses how many are left. Both counts stop where no position could tell the difference.
"""

from collections.abc import Iterator
from typing import TypeAlias

from slint_engine.automata.transducers import explore_transducer, tidied
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Output, Transducer

_State: TypeAlias = tuple[int, int]
"""(items read, items left with the present one). The second stays 0 if nothing needs it."""


def window(start: int, end: int | None, *, ends: CharSet, clamps: bool) -> Transducer:
    """Python's `items[start:end]`, where a character of `ends` is the last of its item.

    Unless it `clamps`, a negative start that lies before the first item keeps nothing.
    """
    return _window(start, end, ends, clamps)


@memoised
def _window(start: int, end: int | None, ends: CharSet, clamps: bool) -> Transducer:
    most_read = max(start if clamps else abs(start), end or 0, 0)
    from_end = max(-start, -(end or 0), 0)
    many = from_end + 1 if from_end else 0

    def is_kept(read: int, left: int) -> bool:
        if start < 0 and (left > -start or not (clamps or read + left >= -start)):
            return False
        return read >= start and (end is None or (left > -end if end < 0 else read < end))

    def step(state: _State) -> Iterator[tuple[CharSet, Output, _State]]:
        read, left = state
        if many and not left:
            return
        output = (0,) if is_kept(read, left) else ()
        if ~ends:
            yield ~ends, output, state
        if left == many:
            yield ends, output, (min(read + 1, most_read), many)
        if left:
            yield ends, output, (min(read + 1, most_read), left - 1)

    initial = [(0, left) for left in range(many + 1)]
    return tidied(explore_transducer(initial, step, lambda state: [] if state[1] else [""]))
