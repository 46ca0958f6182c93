"""Regexes as languages of whole strings: their automata, members and lengths."""

import heapq
from collections.abc import Iterator
from typing import TypeAlias

from slint_engine import budget
from slint_engine import regex as r
from slint_engine.automata import derivatives
from slint_engine.automata.cefa import Cefa, TooLargeError, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.reduction import reduced
from slint_engine.charset import UNICODE_SCALARS, CharSet, meet
from slint_engine.memo import memoised
from slint_engine.regex import Regex

_State: TypeAlias = tuple[Regex, derivatives.Context]


def _start(regex: Regex) -> _State:
    return regex, derivatives.initial_context(regex)


def _step(state: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
    regex, context = state
    for label, target in derivatives.moves(regex, context):
        if not context or not target.looks_around:
            yield label, FREE, (target, ())
            continue
        for other, after in derivatives.next_contexts(context):
            if common := meet(label, other):
                yield common, FREE, (target, after)


@memoised
def cefa_of(regex: Regex, limit: int = budget.MAX_STATES) -> Cefa:
    """An automaton without registers. Raises `TooLargeError` past `limit` states."""
    if isinstance(regex, r.Word):
        text = regex.text
        return explore(
            [(0, FREE)],
            lambda at: [(CharSet.of(text[at]), FREE, at + 1)] if at < len(text) else [],
            lambda at: accepting_if(at == len(text)),
            limit=limit,
        )
    return reduced(
        explore(
            [(_start(regex), FREE)],
            _step,
            lambda state: accepting_if(derivatives.accepts_end(*state)),
            limit=limit,
        )
    )


def graph_of(regex: Regex) -> tuple[list[int], r.Graph]:
    """The initial states and the graph of a small automaton for `regex`."""
    return _as_graph(cefa_of(regex))


def _as_graph(cefa: Cefa) -> tuple[list[int], r.Graph]:
    assert not cefa.registers
    moves = tuple(tuple((label, to) for label, _, to in leaving) for leaving in cefa.moves)
    final = frozenset(state for state, costs in enumerate(cefa.final) if costs)
    return [state for state, _ in cefa.initial], r.Graph(moves, final)


def regex_of(cefa: Cefa) -> Regex:
    """The language of an automaton without registers."""
    if len(cefa.moves) == 1:
        return r.repeat(r.union(*(r.Chars(label) for label, _, _ in cefa.moves[0])))
    initial, graph = _as_graph(cefa)
    return r.union(*(r.Accepted(graph, state) for state in initial))


def example(regex: Regex, alphabet: CharSet = UNICODE_SCALARS) -> str | None:
    """A short, readable member, or `None` if there is none over `alphabet`."""
    return _example(regex, alphabet)


@memoised
def _example(regex: Regex, alphabet: CharSet) -> str | None:
    """A* over the derivatives, so that a huge automaton with a short way out is never built."""
    if isinstance(regex, r.Word):
        return None if CharSet.of(regex.text) - alphabet else regex.text
    budget.check_length(length_bounds(regex)[0])
    start = _start(regex)
    best: dict[_State, tuple[int, _State | None, int]] = {start: (0, None, 0)}
    queue = [(0, 0, 0, start)]
    pushed = 0
    while queue:
        _, negated_distance, _, state = heapq.heappop(queue)
        if -negated_distance > best[state][0]:
            continue
        if derivatives.accepts_end(*state):
            return _spelled(state, best)
        budget.check()
        if len(best) > budget.MAX_STATES:
            raise TooLargeError(budget.MAX_STATES)
        for label, _, target in _step(state):
            if not (allowed := meet(label, alphabet)):
                continue
            distance = allowed.reading_effort - negated_distance
            if target not in best or distance < best[target][0]:
                best[target] = distance, state, allowed.sample
                estimate = distance + length_bounds(target[0])[0]
                pushed += 1
                heapq.heappush(queue, (estimate, -distance, pushed, target))
    return None


def _spelled(state: _State, best: dict[_State, tuple[int, _State | None, int]]) -> str:
    characters = []
    _, previous, code = best[state]
    while previous is not None:
        characters.append(chr(code))
        _, previous, code = best[previous]
    return "".join(reversed(characters))


@memoised
def length_bounds(regex: Regex) -> tuple[int, int | None]:
    """Bounds on the length of a match; `None` is no upper bound. They need not be tight."""
    match regex:
        case r.Chars():
            return 1, 1
        case r.Word(text):
            return len(text), len(text)
        case r.Ahead() | r.Behind():
            return 0, 0
        case r.Repeat(body, least, most):
            low, high = length_bounds(body)
            return low * least, None if high is None or most is None else high * most
        case r.Complement(body):
            return int(not body.looks_around and derivatives.accepts_end(body, ())), None
        case r.Accepted():
            return 0, None
    bounds = [length_bounds(part) for part in regex.children]
    lows = [low for low, _ in bounds]
    highs = [high for _, high in bounds if high is not None]
    if isinstance(regex, r.Intersection):
        return max(lows), min(highs, default=None)
    if isinstance(regex, r.Sequence):
        return sum(lows), sum(highs) if len(highs) == len(bounds) else None
    return min(lows), max(highs) if len(highs) == len(bounds) else None
