"""One automaton that counts the matches of many patterns at once, each in its own register.

To know *which* of n patterns have occurred takes 2ⁿ states. To count them takes only the states of
the matches that are under way, as in Aho and Corasick's automaton.
"""

from collections.abc import Iterator
from typing import TypeAlias

from slint_engine.automata import derivatives
from slint_engine.automata.cefa import Cefa, explore
from slint_engine.automata.costs import Cost, cost_of
from slint_engine.automata.unions import members_of, row_of
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet, minterms
from slint_engine.terms.regex import Regex

_Threads: TypeAlias = frozenset[tuple[int, Regex]]
"""(index of a language, what is left of it), for the matches that are under way."""


def opening(language: Regex) -> Regex | None:
    """`X`, if `language` is written as `X·Σ*`."""
    rows = list(map(row_of, members_of(language)))
    if all(row[-1] is r.ANYTHING for row in rows):
        return r.union(*(r.sequence(*row[:-1]) for row in rows))
    return None


@memoised
def counting_matches(languages: tuple[Regex, ...]) -> Cefa:
    """Accepts every word in one way, with register i positive just if it is in `languages[i]`.

    For `X·Σ*` the register counts the prefixes in `X`. None may have a look-around.
    """
    openings = list(map(opening, languages))
    starts = [
        (index, member)
        for index, language in enumerate(languages)
        for member in members_of(openings[index] or language)
    ]
    # A match of `Σ*·X` can start anywhere, so that thread is in every state, and is kept in none.
    always = frozenset(thread for thread in starts if row_of(thread[1])[0] is r.ANYTHING)
    restarts = _moves(always, always)
    at_once = [thread for thread in always if derivatives.accepts_end(thread[1], ())]

    def matched(threads: _Threads, *, at_the_end: bool) -> Cost:
        found = {
            index
            for index, rest in (*threads, *at_once)
            if (openings[index] is None) is at_the_end and derivatives.accepts_end(rest, ())
        }
        return cost_of((index, 1, 0) for index in found)

    def step(threads: _Threads) -> Iterator[tuple[CharSet, Cost, _Threads]]:
        options = [*restarts.items(), *_moves(threads, always).items()]
        for block, inside in minterms(tuple(label for label, _ in options)):
            after = frozenset(thread for index in inside for thread in options[index][1])
            under_way = [x for x in after if x[1] is not r.EMPTY_WORD or not openings[x[0]]]
            yield block, matched(after, at_the_end=False), frozenset(under_way)

    start = frozenset(starts) - always
    return explore(
        [(start, matched(start, at_the_end=False))],
        step,
        lambda threads: [matched(threads, at_the_end=True)],
    )


def _moves(threads: _Threads, left_out: _Threads) -> dict[CharSet, list[tuple[int, Regex]]]:
    found: dict[CharSet, list[tuple[int, Regex]]] = {}
    for index, rest in sorted(threads, key=lambda thread: (thread[0], thread[1].serial)):
        for label, target in derivatives.moves(rest, ()):
            if (index, target) not in left_out:
                found.setdefault(label, []).append((index, target))
    return found
