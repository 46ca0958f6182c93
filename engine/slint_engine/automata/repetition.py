"""Counts the large repetitions of a regex in registers, instead of in thousands of states.

That is exact for a repetition that a run passes at most once: one that stands in sequences and
unions only. One register counts its rounds and another whether the run passed it at all.
"""

from collections.abc import Iterator
from math import prod
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import Cefa, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost, Register, increment
from slint_engine.automata.derivatives import accepts_empty_string
from slint_engine.automata.reduction import reduced
from slint_engine.automata.regexes import cefa_of
from slint_engine.automata.substitution import rebuilt
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

_LARGEST_KEPT = 12

_LARGEST_RANGE = 40
_LARGEST_EXACT = 128
"""States that count exactly stay in step with each other in a product, so more are affordable."""


class Counter(NamedTuple):
    """Valid runs have `least × passes <= rounds <= most × passes`."""

    passes: Register
    rounds: Register
    least: int
    most: int | None


@memoised
def expanded_size(regex: Regex) -> int:
    """About how many states it takes without registers."""
    match regex:
        case r.Word(text):
            return len(text)
        case r.Repeat(body, least, most):
            return max(least, most or 1) * expanded_size(body)
        case r.Accepted(graph):
            return len(graph.moves)
        case r.Intersection(parts):
            return prod(map(expanded_size, parts))
    return sum(map(expanded_size, regex.children)) or 1


@memoised
def widened(regex: Regex) -> Regex:
    """A language that holds `regex`, with loops in place of its large repeats."""
    if expanded_size(regex) <= _LARGEST_KEPT:
        return regex
    if isinstance(regex, r.Repeat):
        return r.repeat(widened(regex.body), min(regex.least, 1))
    if isinstance(regex, r.Sequence | r.Union | r.Intersection):
        return rebuilt(regex, list(map(widened, regex.parts)))
    return regex if isinstance(regex, r.Word) else r.ANYTHING


@memoised
def counters_needed(regex: Regex) -> int:
    if regex.looks_around:
        return 0
    if isinstance(regex, r.Sequence | r.Union):
        return sum(map(counters_needed, regex.parts))
    if not isinstance(regex, r.Repeat) or max(regex.least, regex.most or 0) < 3:
        return 0
    largest = _LARGEST_EXACT if regex.least == regex.most else _LARGEST_RANGE
    return int(expanded_size(regex) > largest)


_State: TypeAlias = tuple[int, int]
"""(piece, state of its automaton), or (-1, junction)."""


@memoised
def counting_cefa(regex: Regex, registers: tuple[Register, ...]) -> tuple[Cefa, list[Counter]]:
    """A CEFA whose valid runs accept `regex`. It takes two `registers` for each counter."""
    counters: list[Counter] = []
    pieces: list[tuple[Cefa, int]] = []
    links: list[list[tuple[Cost, _State]]] = [[], []]

    def junction() -> int:
        links.append([])
        return len(links) - 1

    def place(cefa: Cefa, before: int, after: int, cost: Cost) -> None:
        links[before] += [(cost, (len(pieces), state)) for state, _ in cefa.initial]
        pieces.append((cefa, after))

    def connect(part: Regex, before: int, after: int) -> None:
        if not counters_needed(part):
            place(cefa_of(part), before, after, FREE)
        elif isinstance(part, r.Repeat):
            passes, rounds = registers[2 * len(counters) :][:2]
            least = 0 if accepts_empty_string(part.body) else part.least
            counters.append(Counter(passes, rounds, least, part.most))
            loop, again = junction(), junction()
            links[before].append((increment(passes), (-1, loop)))
            links[again] += [(FREE, (-1, loop)), (FREE, (-1, after))]
            if not least:
                links[loop].append((FREE, (-1, after)))
            body = cefa_of(r.intersection(part.body, r.SOMETHING))
            place(body, loop, again, increment(rounds))
        elif isinstance(part, r.Union):
            for option in part.parts:
                connect(option, before, after)
        else:
            for inner in part.children:
                connect(inner, before, before := junction())
            links[before].append((FREE, (-1, after)))

    def step(at: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
        if at[0] >= 0:
            for label, cost, target in pieces[at[0]][0].moves[at[1]]:
                yield label, cost, (at[0], target)

    def silent(at: _State) -> list[tuple[Cost, _State]]:
        if at[0] < 0:
            return links[at[1]]
        cefa, after = pieces[at[0]]
        return [(cost, (-1, after)) for cost in cefa.final[at[1]]]

    connect(regex, 0, 1)
    cefa = explore([((-1, 0), FREE)], step, lambda at: accepting_if(at == (-1, 1)), silent=silent)
    return reduced(cefa), counters
