"""Which characters can stand at each position of a string, as far as its memberships tell."""

from collections.abc import Iterable
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.members import example, reversed_regex
from slint_engine.automata.regexes import cefa_of, length_bounds
from slint_engine.simplify.memberships import as_membership
from slint_engine.simplify.regex_forms import conjoined, of_length
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, NO_CHAR, CharSet, join
from slint_engine.terms.regex import Regex

LAST_POSITION = 1000
"""Nothing is worked out for positions past this one."""

FEW_CHARACTERS = 64
"""Up to this many, the characters of a column are worth taking one by one."""

_MOST_STATES = 300


class Column(NamedTuple):
    """What one position can hold."""

    characters: CharSet
    may_be_absent: bool

    def meet(self, other: "Column") -> "Column":
        return Column(
            self.characters & other.characters, self.may_be_absent and other.may_be_absent
        )


ANY_COLUMN = Column(ANY_CHAR, True)


def column(language: Regex, position: int | None, *, from_end: bool = False) -> Column:
    """Holds what any member has at `position`, or anywhere if that is `None`."""
    found = ANY_COLUMN
    for part in r.intersected(language):
        columns, anywhere = _columns(reversed_regex(part) if from_end else part)
        is_listed = position is not None and position < len(columns)
        found = found.meet(columns[position or 0] if is_listed else anywhere)
    return found


@memoised
def _columns(language: Regex) -> tuple[list[Column], Column]:
    """The first columns, and one that holds them all."""
    least, most = length_bounds(language)
    try:
        with budget.state_limit(min(2 * (most or least), LAST_POSITION) + _MOST_STATES):
            cefa = cefa_of(language)
    except TooLargeError:
        return [], ANY_COLUMN

    def read_from(states: Iterable[int]) -> CharSet:
        return reduce(join, {move[0] for state in states for move in cefa.moves[state]}, NO_CHAR)

    columns, has_ended = [], False
    states = {state for state, _ in cefa.initial}
    for _ in range(len(cefa.moves) + 1):
        budget.check()
        has_ended = has_ended or any(cefa.final[state] for state in states)
        columns.append(Column(read_from(states), has_ended))
        states = {target for state in states for _, _, target in cefa.moves[state]}
    return columns, Column(read_from(range(len(cefa.moves))), True)


def is_plainly_within(language: Regex, other: Regex) -> bool:
    """Whether a small automaton shows that `other` holds all of `language`."""
    with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
        return example(r.intersection(language, r.complement(other)), ANY_CHAR) is None
    return False


def known_languages(conjuncts: Iterable[Term]) -> dict[Term, Regex]:
    """For each string, the language that the memberships and lengths among `conjuncts` give it."""
    found: dict[Term, list[Regex]] = {}
    for conjunct in conjuncts:
        if membership := as_membership(conjunct) or _as_length(conjunct):
            found.setdefault(membership[0], []).append(membership[1])
    return {subject: conjoined(languages) for subject, languages in found.items()}


def _as_length(literal: Term) -> tuple[Term, Regex] | None:
    match literal:
        case t.Equal(t.Length(subject), t.Number(size)) if 0 <= size <= LAST_POSITION:
            return subject, of_length(size, size)
        case t.AtMost(t.Length(subject), t.Number(size)) if 0 <= size <= LAST_POSITION:
            return subject, of_length(0, size)
        case t.Not(t.AtMost(t.Length(subject), t.Number(size))) if size <= LAST_POSITION:
            return subject, of_length(size + 1, None)
    return None
