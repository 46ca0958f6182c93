"""Finds a word whose images under some transducers lie in some languages, or shows there is none.

The product is explored on the fly, nearest to acceptance first. A state is dropped if one that was
kept *dominates* it: has the same shape, and counts that allow at least as much (an antichain). That
loses no answer. For take the kept state that has the shortest accepted word: if the word were not
empty, a successor would accept a shorter one, and so would the kept state that stands for it.

Two counts that move together thus take as many states as one, where the product has their square.
"""

import heapq
from collections.abc import Generator, Hashable, Iterator, Sequence
from functools import cached_property
from itertools import cycle
from operator import le
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.derivatives import accepts_end
from slint_engine.automata.dominance import Limits, Outlines
from slint_engine.automata.regexes import State, length_bounds, start_of, successors
from slint_engine.automata.transducers import letters, reading
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import ANY_CHAR, CharSet, meet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Transducer

_HEAD_START = 300
"""States that the complete search visits before the depth-first ones join in."""

_MOST_RIVALS = 6
"""How many of the latest states of its kind a new one is compared with."""


_reading = memoised(reading)


class Constraint(NamedTuple):
    """Some output of `transducer`, which is real-time, is in `language`."""

    transducer: Transducer
    language: Regex


def common_word(constraints: Sequence[Constraint], alphabet: CharSet) -> str | None:
    """A word over `alphabet` that meets all of `constraints`; `None` if there is none."""
    outlines = Outlines()
    starts: list[_Tuple] = [()]
    for transducer, language in constraints:
        track = _Track(transducer, outlines)
        own = [track.at(state, start_of(language)) for state in transducer.initial]
        starts = [(*before, position) for before in starts for position in own]
    nearest, *deepest = (_search(starts, alphabet, dive) for dive in (0, 1, -1))
    turns = cycle([nearest, nearest, deepest[0], nearest, nearest, deepest[1]])
    limit = budget.most_states()
    try:
        for visited in range(limit):
            budget.check()
            next(nearest if visited < _HEAD_START else next(turns))
    except StopIteration as finished:
        found: str | None = finished.value
        return found
    raise TooLargeError(limit)


class _Track:
    """The automaton of one constraint, as far as it has been explored."""

    def __init__(self, transducer: Transducer, outlines: Outlines) -> None:
        self.transducer, self.outlines = transducer, outlines
        self._positions: dict[tuple[int, State], _Position] = {}

    def at(self, state: int, rest: State) -> "_Position":
        if (state, rest) not in self._positions:
            self._positions[state, rest] = _Position(self, state, rest)
        return self._positions[state, rest]


class _Position:
    """A state of a transducer, and what is left of the language for its output."""

    def __init__(self, track: _Track, state: int, rest: State) -> None:
        self._track, self._state, self._rest = track, state, rest
        shape, self.limits = track.outlines.of(rest[0])
        self.shape = state, shape, rest[1]
        self.owed = length_bounds(rest[0])[0]

    @cached_property
    def moves(self) -> list[tuple[CharSet, "_Position"]]:
        return [
            (allowed, self._track.at(target, rest))
            for _, label, output, target in self._track.transducer.rules_from.get(self._state, ())
            if label
            for allowed, rest in self._after(label, output)
        ]

    @cached_property
    def accepts(self) -> bool:
        endings = self._track.transducer.endings.get(self._state, ())
        return any(accepts_end(*x) for text in endings for _, x in self._after(ANY_CHAR, (text,)))

    def _after(self, label: CharSet, output: Output) -> list[tuple[CharSet, State]]:
        runs = {(label, self._rest): None}
        for letter in letters(output):
            runs = {
                (common, target): None
                for allowed, rest in runs
                for needed, _, target in successors(rest)
                if (common := _reading(allowed, letter, needed))
            }
        return list(runs)


_Tuple: TypeAlias = tuple[_Position, ...]


def _search(
    starts: list[_Tuple], alphabet: CharSet, dive: int
) -> Generator[None, None, str | None]:
    """With a `dive` of 1 or -1 it goes depth first, by the easiest move or by the hardest."""
    came_from: dict[_Tuple, tuple[_Tuple, int] | None] = dict.fromkeys(starts)
    rivals: dict[Hashable, list[Limits]] = {}
    queue = [(0, 0, order, start) for order, start in enumerate(starts)]
    while queue:
        _, negated_distance, _, state = heapq.heappop(queue)
        if all(position.accepts for position in state):
            return _spelled(state, came_from)
        moves = sorted(_moves(state, alphabet), key=_by_effort)
        for label, target in moves[:: dive or 1]:
            if target in came_from or _is_dominated(target, rivals):
                continue
            came_from[target] = state, label.sample
            distance = (1 if dive else label.reading_effort) - negated_distance
            rank = 0 if dive else distance + 2 * sum(position.owed for position in target)
            heapq.heappush(queue, (rank, -distance, len(came_from), target))
        if len(came_from) > budget.MAX_STATES:
            raise TooLargeError(budget.MAX_STATES)
        yield
    return None


def _by_effort(move: tuple[CharSet, _Tuple]) -> tuple[int, int]:
    return move[0].awkwardness, sum(position.owed for position in move[1])


def _moves(state: _Tuple, alphabet: CharSet) -> list[tuple[CharSet, _Tuple]]:
    found: list[tuple[CharSet, _Tuple]] = [(alphabet, ())]
    for position in state:
        found = [
            (common, (*targets, target))
            for allowed, targets in found
            for label, target in position.moves
            if (common := meet(allowed, label)).bounds
        ]
        if len(found) > budget.most_states():
            raise TooLargeError(budget.most_states())
    return found


def _is_dominated(state: _Tuple, rivals: dict[Hashable, list[Limits]]) -> bool:
    """Looks among the kept states that share a position with it. If not, it is recorded as kept."""
    shape = tuple([position.shape for position in state])
    limits = tuple([limit for position in state for limit in position.limits])
    kinds = [rivals.setdefault((shape, x), []) for x in (None, *state) if x is None or x.limits]
    if any(all(map(le, other, limits)) for kind in kinds for other in kind):
        return True
    for kind in kinds:
        kind[:] = [*kind[1 - _MOST_RIVALS :], limits]
    return False


def _spelled(state: _Tuple, came_from: dict[_Tuple, tuple[_Tuple, int] | None]) -> str:
    def backwards(at: _Tuple) -> Iterator[str]:
        while step := came_from[at]:
            at, code = step
            yield chr(code)

    return "".join(backwards(state))[::-1]
