"""Rewrites the regexes that SMT-LIB lacks, look-arounds and automata, to ones that it has."""

from collections import defaultdict

from slint_engine.automata.members import example
from slint_engine.automata.regexes import graph_of
from slint_engine.smtlib.spelling import InexpressibleError
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

_MAX_ELIMINATED_STATES = 200


def without_look_arounds(regex: Regex) -> Regex:
    """A regex that the same whole strings match."""
    if not regex.looks_around:
        return regex
    match regex:
        case r.Union(parts):
            return r.union(*map(without_look_arounds, parts))
        case r.Intersection(parts):
            return r.intersection(*map(without_look_arounds, parts))
        case r.Complement(body):
            return r.complement(without_look_arounds(body))
        case r.Sequence(parts) if (plain := _as_intersections(parts)) is not None:
            return plain
    initial, graph = graph_of(regex)
    return r.union(*(r.Accepted(graph, state) for state in initial))


def _as_intersections(parts: tuple[Regex, ...]) -> Regex | None:
    """A look-behind restricts all the parts before it, and a look-ahead all those after it."""
    if any((p.body if isinstance(p, r.Ahead | r.Behind) else p).looks_around for p in parts):
        return None
    cut = next((i for i, part in enumerate(parts) if isinstance(part, r.Ahead)), len(parts))
    if any(isinstance(part, r.Behind) for part in parts[cut:]):
        return None
    before = after = r.EMPTY_WORD
    for part in parts[:cut]:
        is_look = isinstance(part, r.Behind)
        before = r.intersection(before, *part.children) if is_look else r.sequence(before, part)
    for part in reversed(parts[cut:]):
        is_look = isinstance(part, r.Ahead)
        after = r.intersection(after, *part.children) if is_look else r.sequence(part, after)
    return r.sequence(before, after)


def without_automaton(automaton: r.Accepted) -> Regex:
    """State elimination, cheapest state first."""
    graph = automaton.graph
    states = set(postorder([automaton.state], lambda q: [target for _, target in graph.moves[q]]))
    if len(states) > _MAX_ELIMINATED_STATES:
        raise InexpressibleError(f"an automaton or look-around with {len(states):,} states")
    start, end = -1, -2
    leaving: defaultdict[int, dict[int, Regex]] = defaultdict(dict)
    entering: defaultdict[int, set[int]] = defaultdict(set)

    def connect(source: int, label: Regex, target: int) -> None:
        leaving[source][target] = r.union(leaving[source].get(target, r.NOTHING), label)
        entering[target].add(source)

    connect(start, r.EMPTY_WORD, automaton.state)
    for state in states:
        for chars, target in graph.moves[state]:
            connect(state, r.Chars(chars), target)
        if state in graph.final:
            connect(state, r.EMPTY_WORD, end)
    while states:
        budget.check()
        state = min(states, key=lambda q: len(entering[q]) * len(leaving[q]))
        states.remove(state)
        loop = r.repeat(leaving[state].pop(state, r.NOTHING))
        for source in sorted(entering[state] & (states | {start})):
            into = leaving[source].pop(state)
            for target, out in leaving[state].items():
                connect(source, r.sequence(into, loop, out), target)
    return leaving[start].get(end, r.NOTHING)


def as_shortest_match(pattern: Regex, alphabet: CharSet, *, deletes_all: bool) -> Regex:
    """A pattern whose shortest matches do what the longest matches of `pattern` do."""
    match pattern:
        case r.Repeat(r.Chars() as single, 1, _) if deletes_all:
            return single
    longer = example(r.intersection(pattern, r.sequence(pattern, r.SOMETHING)), alphabet)
    if longer is not None:
        raise InexpressibleError(
            f"replacing the longest match (SMT-LIB takes the shortest, which differs on {longer!r})"
        )
    return pattern
