"""A string as a row of cells, with the positions that calls took from it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from slint_dsl.source.diagnostics import Span
from slint_dsl.source.literals import escape

_WHOLE = 48
"""A longer string shows only its ends and the surroundings of each mark."""
_AT_ENDS = 12
_AROUND = 3
_SHORTEST_GAP = 3
"""A gap takes about as much room as this many cells."""
_MOST_STRETCHES = 8
"""Of one mark, in a longer string."""
_OUTSIDE = 2
"""How many positions beyond each end are drawn for a call that reaches there."""


class Mark(NamedTuple):
    label: str
    call: Span
    asked: range
    """The positions that the call searched or asked for, which may lie outside the string."""
    got: range
    """Those of its match or its result."""
    more: tuple[range, ...] = ()
    """Further stretches like `got`, for a replacement that acts in several places."""
    effect: Literal["removed", "wrote"] | None = None


class Cell(NamedTuple):
    position: int
    text: str | None
    """The character, escaped if it is invisible. `None` outside the string."""


def cells_of(value: str, marks: Sequence[Mark]) -> list[Cell]:
    asked = [mark.asked for mark in marks if mark.asked]
    first = max(min([0, *(each.start for each in asked)]), -_OUTSIDE)
    stop = min(max([len(value), *(each.stop for each in asked)]), len(value) + _OUTSIDE)
    windows = [(first, stop)]
    if len(value) > _WHOLE:
        stretches = [each for mark in marks for each in (mark.asked, mark.got) if each]
        stretches += [each for mark in marks for each in mark.more[: _MOST_STRETCHES - 1]]
        edges = [edge for each in stretches for edge in (each.start, each.stop)]
        windows = [(first, _AT_ENDS), (len(value) - _AT_ENDS, stop)]
        windows += [(max(edge - _AROUND, first), min(edge + _AROUND, stop)) for edge in edges]
    positions: list[int] = []
    for start, end in sorted(window for window in windows if window[0] < window[1]):
        if positions and start <= positions[-1] + _SHORTEST_GAP:
            start = positions[-1] + 1
        positions += range(start, end)
    return [Cell(at, _shown(value[at]) if 0 <= at < len(value) else None) for at in positions]


def _shown(character: str) -> str:
    return character if character in '"\\' else escape(character)
