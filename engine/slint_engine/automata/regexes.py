"""Regexes as languages of whole strings: their automata and lengths."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TypeAlias

from slint_engine.automata import derivatives
from slint_engine.automata.cefa import ALL_WORDS, Cefa, TooLargeError, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.products import mirrored, product
from slint_engine.automata.reduction import reduced
from slint_engine.automata.reversal import looks_far_back, reversed_regex
from slint_engine.automata.unions import members_of
from slint_engine.support import budget
from slint_engine.support.graphs import inverse, reachable
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet, meet
from slint_engine.terms.regex import Regex

State: TypeAlias = tuple[Regex, derivatives.Context]


def start_of(regex: Regex) -> State:
    return regex, derivatives.initial_context(regex)


def successors(state: State) -> Iterator[tuple[CharSet, Cost, State]]:
    regex, context = state
    for label, target in derivatives.moves(regex, context):
        if not context or not target.looks_around:
            yield label, FREE, (target, ())
            continue
        for other, after in derivatives.next_contexts(context):
            if common := meet(label, other):
                yield common, FREE, (target, after)


@memoised
def cefa_of(regex: Regex) -> Cefa:
    """A small automaton without registers."""
    if isinstance(regex, r.Word):
        text = regex.text
        return explore(
            [(0, FREE)],
            lambda at: [(CharSet.of(text[at]), FREE, at + 1)] if at < len(text) else [],
            lambda at: accepting_if(at == len(text)),
        )
    if looks_far_back(regex):
        with suppress(TooLargeError):
            return _from_the_cheaper_end(regex)
    return _forwards(regex)


def _from_the_cheaper_end(regex: Regex) -> Cefa:
    """A complement determinises, which for "the nth from the end" is cheap only backwards.

    The mirror image of that automaton is not deterministic, and need not be. If neither end will
    do for the whole of an intersection, each part takes its own.
    """
    mirror = reversed_regex(regex)
    counts = sum(x.most or x.least for x in r.subexpressions(regex) if isinstance(x, r.Repeat))
    with budget.state_limit(4 * counts + 300):
        if looks_far_back(mirror):
            with suppress(TooLargeError):
                return _forwards(regex)
        with suppress(TooLargeError):
            return mirrored(_forwards(mirror))
    parts = conjuncts_of(regex)
    if len(parts) == 1:
        raise TooLargeError(budget.most_states())
    whole = ALL_WORDS
    with budget.state_limit(counts * counts + 300):
        for part in parts:
            whole = reduced(product(whole, cefa_of(part)))
    return whole


def conjuncts_of(regex: Regex) -> list[Regex]:
    """Languages whose intersection it is, with the complement of a union taken apart."""
    return [
        conjunct
        for part in r.intersected(regex)
        for conjunct in (
            map(r.complement, members_of(part.body)) if isinstance(part, r.Complement) else [part]
        )
    ]


def _forwards(regex: Regex) -> Cefa:
    return reduced(
        explore(
            [(start_of(regex), FREE)],
            successors,
            lambda state: accepting_if(derivatives.accepts_end(*state)),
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
        case r.Accepted(graph, state):
            return _distances_to_final(graph).get(state, 0), None
    bounds = [length_bounds(part) for part in regex.children]
    lows = [low for low, _ in bounds]
    highs = [high for _, high in bounds if high is not None]
    if isinstance(regex, r.Intersection):
        return max(lows), min(highs, default=None)
    if isinstance(regex, r.Sequence):
        return sum(lows), sum(highs) if len(highs) == len(bounds) else None
    return min(lows), max(highs) if len(highs) == len(bounds) else None


@memoised
def _distances_to_final(graph: r.Graph) -> dict[int, int]:
    predecessors = inverse([[target for _, target in moves] for moves in graph.moves])
    distances = dict.fromkeys(graph.final, 0)
    for state in reachable(graph.final, predecessors.__getitem__):
        for source in predecessors[state]:
            distances.setdefault(source, distances[state] + 1)
    return distances
