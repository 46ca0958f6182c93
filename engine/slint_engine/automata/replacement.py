"""`replace` and `replaceAll` with a constant replacement, as transducers.

The transducer guesses where each match starts and ends. Each guess leaves a claim about the rest of
the input ("no match started there", "this one goes no further"). The state carries the claims as
one regex that the rest must not match, so exactly one run survives.
"""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from slint_engine.automata import derivatives as d
from slint_engine.automata.transducers import explore_transducer, tidied
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet, meet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Transducer

_COPY: Output = (0,)


class _Outside(Enum):
    SEARCHING = auto()
    DONE = auto()


class _State(NamedTuple):
    match: Regex | _Outside
    """Inside a match, what is left of the pattern."""
    forbidden: Regex
    context: d.Context


@memoised
def replacer(pattern: Regex, replacement: str, every: bool, longest: bool) -> Transducer:
    """The function that `Replace` means."""
    if every:
        pattern = r.intersection(pattern, r.SOMETHING)
    starts_here = r.sequence(pattern, r.ANYTHING)

    def step(state: _State) -> Iterator[tuple[CharSet | None, Output, _State]]:
        match, forbidden, context = state
        if match is _Outside.DONE:
            yield from _read(forbidden, context, [(ANY_CHAR, match)], _COPY)
        elif match is _Outside.SEARCHING:
            yield None, (replacement,), _State(pattern, forbidden, context)
            yield from _read(r.union(forbidden, starts_here), context, [(ANY_CHAR, match)], _COPY)
        else:
            may_end = d.end_condition(match, context)
            if may_end is not r.NOTHING:
                longer = r.sequence(r.intersection(match, r.SOMETHING), r.ANYTHING)
                claims = r.union(forbidden, r.complement(may_end), longer if longest else r.NOTHING)
                yield (
                    None,
                    (),
                    _State(_Outside.SEARCHING if every else _Outside.DONE, claims, context),
                )
            going_on = [move for move in d.total_moves(match, context) if move[1] is not r.NOTHING]
            claims = forbidden if longest else r.union(forbidden, may_end)
            yield from _read(claims, context, [*going_on], ())

    def finish(state: _State) -> list[str]:
        match, forbidden, context = state
        if match is _Outside.SEARCHING:
            forbidden = r.union(forbidden, starts_here)
        return [""] if isinstance(match, _Outside) and not d.accepts_end(forbidden, context) else []

    start = _State(_Outside.SEARCHING, r.NOTHING, d.initial_context(pattern))
    return tidied(explore_transducer([start], step, finish))


def _read(
    forbidden: Regex,
    context: d.Context,
    moves: list[tuple[CharSet, Regex | _Outside]],
    output: Output,
) -> Iterator[tuple[CharSet, Output, _State]]:
    for allowed, still_forbidden in d.total_moves(forbidden, context):
        if still_forbidden is r.ANYTHING:
            continue
        for label, match in moves:
            for other, after in d.next_contexts(context):
                if common := meet(meet(allowed, label), other):
                    yield common, output, _State(match, still_forbidden, after)
