"""The few edits that bring a string into a language.

This is a cheapest path through pairs of a position in the string and a derivative of the regex.
Keeping a character is free. Other moves have prices that are partly drawn by lot, so that asking
again gives other edits.
"""

import heapq
from random import Random
from typing import NamedTuple, TypeAlias

from slint_engine.automata import derivatives
from slint_engine.automata.regexes import State, length_bounds, start_of, successors
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import NO_CHAR, CharSet, meet
from slint_engine.terms.regex import ANYTHING, Regex

_MOST_STEPS = 1000


class Edit(NamedTuple):
    """`text` takes the place of the characters from `start` up to `end`."""

    start: int
    end: int
    text: str


_Place: TypeAlias = tuple[int, State]


def edited(subject: str, edits: list[Edit]) -> str:
    """`edits` are in order, and their positions are those of `subject`."""
    for start, end, text in reversed(edits):
        subject = subject[:start] + text + subject[end:]
    return subject


def edits_into(language: Regex, subject: str, alphabet: CharSet, lot: Random) -> list[Edit] | None:
    """Edits that write only `alphabet`, or `None` if none are soon found."""
    trail: dict[_Place, tuple[_Place, str | None] | None] = {}
    queue: list[tuple[float, int, float, _Place, tuple[_Place, str | None] | None]]
    queue = [(0, 0, 0, (0, start_of(language)), None)]
    pushed = 0
    while queue and len(trail) < _MOST_STEPS:
        _, _, price, place, came = heapq.heappop(queue)
        if place in trail:
            continue
        trail[place] = came
        if len(trail) % 32 == 0:
            budget.check()
        at, state = place
        if state[0] is ANYTHING or (at == len(subject) and derivatives.accepts_end(*state)):
            return _edits(place, trail)
        # Each move is (price, characters read, target, what it writes); `None` keeps a character.
        moves: list[tuple[float, int, State, str | None]] = []
        if at < len(subject):
            moves.append((1 + lot.random(), 1, state, ""))
        for label, target, allowed in _moves(state, alphabet):
            if at < len(subject) and ord(subject[at]) in label:
                moves.append((0, 1, target, None))
            if allowed:
                effort = allowed.reading_effort + lot.random()
                moves.append((effort, 0, target, chr(allowed.sample)))
        for more, read, target, text in moves:
            if (at + read, target) in trail:
                continue
            owed = 2 * max(length_bounds(target[0])[0] - (len(subject) - at - read), 0)
            pushed -= 1
            entry = price + more + owed, pushed, price + more, (at + read, target), (place, text)
            heapq.heappush(queue, entry)
    return None


@memoised
def _moves(state: State, alphabet: CharSet) -> list[tuple[CharSet, State, CharSet]]:
    """Each label and target, and the characters that it is of use to insert for that move."""
    return [
        (label, target, NO_CHAR if target == state else meet(label, alphabet))
        for label, _, target in successors(state)
    ]


def _edits(place: _Place, trail: dict[_Place, tuple[_Place, str | None] | None]) -> list[Edit]:
    edits: list[Edit] = []
    while came := trail[place]:
        before, text = came
        if text is not None:
            edit = Edit(before[0], place[0], text)
            if edits and edits[-1].start == edit.end:
                following = edits.pop()
                edit = Edit(edit.start, following.end, text + following.text)
            edits.append(edit)
        place = before
    return edits[::-1]
