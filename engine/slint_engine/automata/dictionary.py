"""Looks words up in an automaton: its shortest ones, and the next one in dictionary order."""

import heapq
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import Cefa
from slint_engine.support import budget
from slint_engine.support.graphs import inverse, reachable
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet, minterms

_States: TypeAlias = frozenset[int]


class Successor(NamedTuple):
    word: str
    is_least: bool
    """False if there is no least one, as in `a*b`, where a longer word always comes earlier."""


@memoised
def shortest_words(cefa: Cefa, count: int) -> list[str]:
    """`count` different words, shortest first. If there are fewer, they are all there is."""
    distances = _distances(cefa)
    found: list[str] = []
    queue = [(0, 0, "", _start(cefa))] if cefa.initial else []
    while queue and len(found) < count:
        budget.check()
        _, _, word, states = heapq.heappop(queue)
        if _accepts(cefa, states):
            found.append(word)
        for label, targets in _moves(cefa, states):
            length = len(word) + 1 + min(distances[state] for state in targets)
            # Each prefix leads to a word, so no more are needed than words are missing.
            for code in islice(_codes(label), count - len(found)):
                heapq.heappush(queue, (length, -len(word), word + chr(code), targets))
    return found


def word_after(cefa: Cefa, bound: str, *, strictly: bool, room: int) -> Successor | None:
    """The least word from `bound` on; `None` if there is none.

    If no word is the least, it gives one that has about `room` others between it and the loop.
    """
    trail = [_start(cefa)]
    for character in bound:
        after = [states for label, states in _moves(cefa, trail[-1]) if ord(character) in label]
        if not after:
            break
        trail += after
    if not strictly and len(trail) > len(bound) and _accepts(cefa, trail[-1]):
        return Successor(bound, True)
    for kept in reversed(range(len(trail))):
        least = ord(bound[kept]) + 1 if kept < len(bound) else 0
        if step := _least_move(cefa, trail[kept], least):
            return _completed(cefa, bound[:kept] + chr(step[0]), step[1], room)
    return None


def _completed(cefa: Cefa, word: str, states: _States, room: int) -> Successor:
    visits: dict[_States, int] = {}
    while not _accepts(cefa, states):
        budget.check()
        visits[states] = visits.get(states, 0) + 1
        if visits[states] > room + 1:
            return Successor(word + _shortest_rest(cefa, states), False)
        step = _least_move(cefa, states, 0)
        assert step is not None, "every state leads to a final one"
        word, states = word + chr(step[0]), step[1]
    return Successor(word, True)


def _shortest_rest(cefa: Cefa, states: _States) -> str:
    distances = _distances(cefa)
    state, rest = min(states, key=distances.__getitem__), ""
    while distances[state]:
        label, _, state = min(cefa.moves[state], key=lambda move: distances[move[2]])
        rest += chr(label.sample)
    return rest


def _least_move(cefa: Cefa, states: _States, least: int) -> tuple[int, _States] | None:
    options = [
        (max(low, least), targets)
        for label, targets in _moves(cefa, states)
        for low, high in label.ranges()
        if high >= least
    ]
    return min(options, key=lambda option: option[0], default=None)


def _start(cefa: Cefa) -> _States:
    return frozenset(state for state, _ in cefa.initial)


def _accepts(cefa: Cefa, states: _States) -> bool:
    return any(cefa.final[state] for state in states)


def _codes(label: CharSet) -> Iterator[int]:
    return (code for low, high in label.ranges() for code in range(low, high + 1))


@memoised
def _moves(cefa: Cefa, states: _States) -> list[tuple[CharSet, _States]]:
    moves = [move for state in sorted(states) for move in cefa.moves[state]]
    return [
        (block, frozenset(moves[index][2] for index in inside))
        for block, inside in minterms(tuple(move[0] for move in moves))
        if inside
    ]


@memoised
def _distances(cefa: Cefa) -> dict[int, int]:
    """From each state to the nearest final one."""
    predecessors = inverse([[move[2] for move in moves] for moves in cefa.moves])
    distances = {state: 0 for state, costs in enumerate(cefa.final) if costs}
    for state in reachable(list(distances), predecessors.__getitem__):
        for source in predecessors[state]:
            distances.setdefault(source, distances[state] + 1)
    return distances
