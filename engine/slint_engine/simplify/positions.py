"""Finds the terms whose value depends on one fixed position of a string alone."""

from functools import cache
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.quotient import Quotient
from slint_engine.simplify.columns import LAST_POSITION, column
from slint_engine.simplify.digit_automata import ABSENT
from slint_engine.simplify.forms import is_comparison
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

_LAST_LIFTED = 33
"""No test of a later position has become part of a language; see `memberships.around`."""

_PROBE = t.Variable("\0probe", Sort.STRING)


class Place(NamedTuple):
    """A position in `string`, counted from 0 at its start or at its end."""

    string: Term
    from_end: bool
    position: int


def place_of(string: Term, position: Term) -> Place | None:
    """The place that the term `position` names in `string`, if it is a fixed one."""
    if isinstance(position, t.Number) and 0 <= position.value <= LAST_POSITION:
        return Place(string, False, position.value)
    back = linear.difference(t.Length(string), position)
    return Place(string, True, back - 1) if back and 0 < back <= LAST_POSITION else None


class Reader:
    """Looks at terms as functions of the characters of one string, counted from one end."""

    def __init__(self, string: Term, from_end: bool) -> None:
        self.string, self.from_end = string, from_end
        self.position = cache(self._position)

    def _position(self, term: Term) -> int | None:
        """The one position that `term` depends on, if that is all that it depends on."""
        leaves = [x for x in postorder([term], self._operands) if not self._operands(x)]
        found = {self._read_by(x) for x in leaves if not isinstance(x, t.Number | t.Truth)}
        return found.pop() if len(found) == 1 else None

    def _operands(self, term: Term) -> tuple[Term, ...]:
        if is_comparison(term):
            return () if isinstance(term.children[0], t.Length) else term.children
        is_computed = isinstance(term, t.Sum | t.Ite | Quotient | t.Not | t.And | t.Or)
        return term.children if is_computed else ()

    def _read_by(self, leaf: Term) -> int | None:
        match leaf:
            case t.Matches(self.string, language):
                return self._tested_by(language)
            case t.AtMost(t.Length(self.string), t.Number(size)) if 0 <= size <= LAST_POSITION:
                return size
            case CodeAt(string, at) | t.Matches(t.Substring(string, at, t.Number(1)), _):
                place = place_of(string, at)
                if place and place.string is self.string and place.from_end == self.from_end:
                    return place.position
        return None

    def _tested_by(self, language: Regex) -> int | None:
        """A position at which no member has what any other string has."""
        for position in range(_LAST_LIFTED):
            inside = column(language, position, from_end=self.from_end)
            both = inside.meet(column(r.complement(language), position, from_end=self.from_end))
            if not (both.characters or both.may_be_absent):
                return position
        return None

    def values(self, term: Term, position: int, codes: list[int]) -> dict[int, int]:
        """The value of a term that depends on `position` alone, for each code and `ABSENT`."""
        if isinstance(term, CodeAt):
            return {code: code for code in (ABSENT, *codes)}
        [probed] = t.substitute([term], {self.string: _PROBE})
        texts = {ABSENT: "0" * position} | {code: "0" * position + chr(code) for code in codes}
        return {
            code: int(evaluate(probed, {_PROBE.name: text[::-1] if self.from_end else text}))
            for code, text in texts.items()
        }
