"""The pre-image under `substring`, for all the substrings of one string at once.

The paper gives each substring its own CEFA, which guesses where it starts and ends; a product of n
of them tries every order of 2n positions. Here the caller fixes that order. The string is then a
row of segments, each substring is a run of them, and only CEFAs that overlap are multiplied.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import Cefa, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost, plus
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import ANY_CHAR, CharSet, meet


class Segment(NamedTuple):
    length: int | None
    """Its exact length, if the states are to count it."""
    cost: Cost
    """What each of its characters adds."""


class Window(NamedTuple):
    """`cefa` must accept the segments from `first` up to, but not including, `stop`."""

    first: int
    stop: int
    cefa: Cefa


_Active: TypeAlias = tuple[tuple[int, int], ...]
"""(index of the window, its state) for the windows that are open."""

_State: TypeAlias = tuple[int, int, _Active]
"""(segment, characters counted in it, open windows). The run starts in segment -1."""


@memoised
def preimage(segments: tuple[Segment, ...], windows: tuple[Window, ...]) -> Cefa:
    """The strings that can be cut into `segments` so that each window is accepted."""
    opening: dict[int, list[int]] = {}
    for index, window in enumerate(windows):
        opening.setdefault(window.first, []).append(index)

    def step(state: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
        segment, counted, active = state
        if not 0 <= segment < len(segments) or counted == segments[segment].length:
            return
        counted += segments[segment].length is not None
        runs: list[tuple[CharSet, Cost, _Active]] = [(ANY_CHAR, segments[segment].cost, ())]
        for index, at in active:
            runs = [
                (common, plus(spent, cost), (*moved, (index, target)))
                for allowed, spent, moved in runs
                for label, cost, target in windows[index].cefa.moves[at]
                if (common := meet(allowed, label)).bounds
            ]
        for label, cost, moved in runs:
            yield label, cost, (segment, counted, moved)

    def cross(state: _State) -> Iterator[tuple[Cost, _State]]:
        segment, counted, active = state
        if segment == len(segments):
            return
        if segment >= 0 and segments[segment].length not in (None, counted):
            return
        cut = segment + 1
        choices = [(index, [(at, FREE)]) for index, at in active]
        choices += [(index, list(windows[index].cefa.initial)) for index in opening.get(cut, ())]
        runs: list[tuple[Cost, _Active]] = [(FREE, ())]
        for index, entries in choices:
            if windows[index].stop == cut:
                final = windows[index].cefa.final
                costs = {plus(cost, last): None for at, cost in entries for last in final[at]}
                runs = [(plus(spent, cost), kept) for spent, kept in runs for cost in costs]
            else:
                runs = [
                    (plus(spent, cost), (*kept, (index, at)))
                    for spent, kept in runs
                    for at, cost in entries
                ]
        for cost, kept in runs:
            yield cost, (cut, 0, kept)

    start: _State = (-1, 0, ())
    return explore(
        [(start, FREE)], step, lambda state: accepting_if(state[0] == len(segments)), silent=cross
    )
