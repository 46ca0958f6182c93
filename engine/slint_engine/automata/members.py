"""Finds a member of a language on the fly, so that a huge automaton need not be built.

A* over the derivatives finds a shortest one. If that takes long, two cheaper tries take turns with
it: a greedy search, and the same from the other end of the word.
"""

import heapq
from collections.abc import Callable, Generator
from typing import TypeAlias

from slint_engine.automata import derivatives
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.regexes import State, length_bounds, start_of, successors
from slint_engine.automata.reversal import reversed_regex as reversed_regex
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet, meet
from slint_engine.terms.regex import Regex

_HEAD_START = 400
"""States that the search for a shortest member visits before the others join in."""

_Search: TypeAlias = Generator[None, None, str | None]
_Trail: TypeAlias = dict[State, tuple[int, State | None, int]]
"""For each state: its distance, the state before it, and the character between them."""


def example(regex: Regex, alphabet: CharSet = UNICODE_SCALARS) -> str | None:
    """A short, readable member, or `None` if there is none over `alphabet`."""
    return _example(regex, alphabet)


@memoised
def _example(regex: Regex, alphabet: CharSet) -> str | None:
    if isinstance(regex, r.Word):
        return None if CharSet.of(regex.text) - alphabet else regex.text
    least = _shortest(regex)
    budget.check_length(least)
    searches = [_search(regex, alphabet, _shortest)]
    limit = budget.most_states()
    try:
        for visited in range(limit):
            budget.check()
            if visited == _HEAD_START + 2 * least:
                searches += [_search(regex, alphabet, _all_owed), _backwards(regex, alphabet)]
            # The first search gets as many turns as the others together.
            next(searches[0 if visited % 2 or len(searches) == 1 else 1 + visited // 2 % 2])
    except StopIteration as finished:
        found: str | None = finished.value
        return found
    raise TooLargeError(limit)


def _shortest(regex: Regex) -> int:
    return length_bounds(regex)[0]


def _all_owed(regex: Regex) -> int:
    """An overestimate, as if no two parts of an intersection could share a character."""
    return 4 * sum(map(_shortest, r.intersected(regex)))


def _search(regex: Regex, alphabet: CharSet, estimate: Callable[[Regex], int]) -> _Search:
    start = start_of(regex)
    best: _Trail = {start: (0, None, 0)}
    queue = [(0, 0, 0, start)]
    pushed = 0
    while queue:
        _, negated_distance, _, state = heapq.heappop(queue)
        if -negated_distance > best[state][0]:
            continue
        if derivatives.accepts_end(*state):
            return _spelled(state, best)
        for label, _, target in sorted(successors(state), key=lambda move: move[0].awkwardness):
            if not (allowed := meet(label, alphabet)):
                continue
            distance = allowed.reading_effort - negated_distance
            if target not in best or (distance < best[target][0] and estimate is _shortest):
                best[target] = distance, state, allowed.sample
                pushed += 1
                heapq.heappush(queue, (distance + estimate(target[0]), -distance, pushed, target))
        if len(best) > budget.MAX_STATES:
            raise TooLargeError(budget.MAX_STATES)
        yield
    return None


def _spelled(state: State, best: _Trail) -> str:
    characters = []
    _, previous, code = best[state]
    while previous is not None:
        characters.append(chr(code))
        _, previous, code = best[previous]
    return "".join(reversed(characters))


def _backwards(regex: Regex, alphabet: CharSet) -> _Search:
    found = yield from _search(reversed_regex(regex), alphabet, _all_owed)
    return found and found[::-1]
