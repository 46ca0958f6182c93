"""The pre-image under percent encoding: which characters have an escape that the CEFA can read.

The runs from a state over the last places of an escape do not depend on the digits before them. So
they are found once, as sets of offsets, and shifted to each block of code points that leads there.
The work follows the number of ranges in the result, not the number of characters.
"""

from collections.abc import Iterator
from functools import cache
from typing import TypeAlias

from slint_engine.automata.cefa import Cefa, Move, explore
from slint_engine.automata.costs import FREE, Cost, at_character, at_offset, cost_of, plus
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet, join, meet
from slint_engine.unicode.escapes import FORMS, Places, capacity

_MOST_BOUNDS = 10_000_000
"""A test of an escape's last digit splits Unicode into 70,000 ranges. This allows a few dozen."""

_End: TypeAlias = tuple[Cost, int]
"""The cost of a run, as a function of the number that it read, and its last state."""

_Runs: TypeAlias = dict[_End, CharSet]


@memoised
def preimage(cefa: Cefa, kept: CharSet) -> Cefa:
    """The strings that are accepted once every character but those `kept` is escaped."""
    size = 0

    @cache
    def runs(state: int, places: Places) -> _Runs:
        if not places:
            return {(FREE, state): CharSet.between(0, 0)}
        width = capacity(places[1:])
        blocks = [after_digit(state, digit, places[1:]) for digit in places[0]]
        if len(blocks) == 1:
            return blocks[0]
        return _end_to_end(_with_slopes(blocks) if width == 1 else blocks, width)

    def after_digit(state: int, digit: str, rest: Places) -> _Runs:
        nonlocal size
        budget.check()
        found: _Runs = {}
        for reached, spent in cefa.read([(state, FREE)], ord(digit)):
            for (cost, target), offsets in runs(reached, rest).items():
                end = plus(spent, cost), target
                found[end] = join(found[end], offsets) if end in found else offsets
                size += len(found[end].bounds)
            if size > _MOST_BOUNDS:
                raise budget.UndecidedError("it splits the escapes of `urlEncode` too finely")
        return found

    def step(state: int) -> Iterator[Move]:
        for label, cost, target in cefa.moves[state]:
            if common := meet(label, kept):
                yield common, cost, target
        for places, characters in FORMS:
            escaped = characters - kept
            for (cost, target), codes in runs(state, places).items():
                if common := meet(codes, escaped):
                    yield common, cost, target

    return explore(cefa.initial, step, cefa.final.__getitem__)


def _end_to_end(blocks: list[_Runs], width: int) -> _Runs:
    """The runs of adjacent blocks of numbers, counted from the start of the first."""
    bounds: dict[_End, list[int]] = {}
    for value, block in enumerate(blocks):
        start = value * width
        for (cost, target), offsets in block.items():
            so_far = bounds.setdefault((at_offset(cost, -start), target), [])
            shifted = [bound + start for bound in offsets.bounds]
            if so_far and so_far[-1] == shifted[0]:
                del so_far[-1], shifted[0]
            so_far += shifted
    return {end: CharSet(tuple(found)) for end, found in bounds.items()}


def _with_slopes(blocks: list[_Runs]) -> list[_Runs]:
    """Writes costs that grow evenly with the last digit as multiples of it.

    A CEFA that decodes the escape again and adds up its code then takes one move, not a million.
    """
    sloped = [dict(block) for block in blocks]
    for first, target in blocks[0]:
        for second in [cost for cost, other in blocks[1] if other == target and cost != first]:
            slope = [(x, 0, n) for x, n, _ in second] + [(x, 0, -n) for x, n, _ in first]
            line = cost_of([*first, *slope])
            points = [(at_character(line, value), target) for value in range(len(blocks))]
            if all(point in block for point, block in zip(points, sloped, strict=True)):
                for value, (point, block) in enumerate(zip(points, sloped, strict=True)):
                    block[at_offset(line, value), target] = block.pop(point)
    return sloped
