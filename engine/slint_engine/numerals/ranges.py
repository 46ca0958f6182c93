"""The least and the greatest number that a language can spell.

The automaton is run on all numerals at once, one significant digit a round, and each state keeps
the least and the greatest value that lead to it. A run that outlasts the number of states can loop.
"""

from typing import NamedTuple

from slint_engine.automata.cefa import Cefa, TooLargeError
from slint_engine.automata.regexes import cefa_of
from slint_engine.numerals.notation import Notation
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import meet
from slint_engine.terms.regex import Regex

_MOST_STATES = 300


class Range(NamedTuple):
    least: int
    most: int | None
    """`None` is no bound."""


@memoised
def magnitudes(notation: Notation, language: Regex) -> dict[int, Range]:
    """For each sign that a numeral in `language` can have, a range that holds its magnitude."""
    found = {}
    for sign, numerals in notation.by_sign.items():
        try:
            with budget.state_limit(_MOST_STATES):
                cefa = cefa_of(r.intersection(language, numerals))
        except TooLargeError:
            found[sign] = Range(0, None)
        else:
            if not cefa.is_empty:
                found[sign] = _range(notation, cefa)
    return found


def _range(notation: Notation, cefa: Cefa) -> Range:
    """`cefa` accepts numerals alone, so a move on no digit reads a sign."""
    steps = [
        [
            ([d for d, spelling in enumerate(notation.spellings) if meet(label, spelling)], target)
            for label, _, target in moves
        ]
        for moves in cefa.moves
    ]
    zeros = reachable(
        [state for state, _ in cefa.initial],
        lambda state: [target for digits, target in steps[state] if 0 in digits or not digits],
    )
    accepted = [0] if any(cefa.final[state] for state in zeros) else []
    reached = dict.fromkeys(zeros, (0, 0))
    for count in range(len(steps) + 1):
        budget.check()
        following: dict[int, tuple[int, int]] = {}
        for state, (least, most) in reached.items():
            for digits, target in steps[state]:
                if allowed := digits if count else [digit for digit in digits if digit]:
                    low = least * notation.base + allowed[0]
                    high = most * notation.base + allowed[-1]
                    before = following.get(target, (low, high))
                    following[target] = min(low, before[0]), max(high, before[1])
        if not (reached := following):
            return Range(min(accepted), max(accepted))
        accepted += [value for state in reached if cefa.final[state] for value in reached[state]]
    return Range(min(accepted), None)
