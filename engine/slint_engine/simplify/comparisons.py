"""Equations and inequalities. Those that only say something regular become memberships."""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.count import Count
from slint_engine.operations.from_code import FromCode
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.operations.to_int import ToInt
from slint_engine.simplify.memberships import either, member
from slint_engine.simplify.regex_forms import of_length
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, SMTLIB_CHARS, CharSet
from slint_engine.terms.regex import Regex

_LARGEST_LENGTH = 8
"""A bound on a length multiplies an automaton's states; past this it is left to arithmetic."""

ONE = t.Number(1)


def at_most(left: Term, right: Term) -> Term:
    match literal := linear.at_most(left, right):
        case t.AtMost(form, t.Number(bound)):
            return _in_range(form, None, bound, at_most) or literal
        case t.Not(t.AtMost(form, t.Number(bound))):
            found = _in_range(form, None, bound, at_most)
            return b.negation(found) if found else literal
    return literal


def equal_integers(left: Term, right: Term) -> Term:
    match literal := linear.equal(left, right):
        case t.Equal(form, t.Number(value)):
            return _in_range(form, value, value, equal_integers) or literal
    return literal


def _in_range(
    form: Term, low: int | None, high: int, compare: Callable[[Term, Term], Term]
) -> Term | None:
    """`low <= form <= high` without arithmetic, where there is a way. `low` is `high` or none."""
    match form:
        case t.Ite(condition, t.Number() as then, t.Number() as otherwise):
            bound = t.Number(high)
            return either(condition, compare(then, bound), compare(otherwise, bound))
        case t.Length(subject) if high <= _LARGEST_LENGTH:
            return member(subject, of_length(low or 0, high))
        case IndexOf(subject, t.Text(needle), t.ZERO) | LastIndexOf(subject, t.Text(needle)) if (
            high < 0
        ):
            return _lacks(subject, needle) if high == -1 else t.FALSE
        case Count(subject, t.Text(needle)) if high <= 0:
            return _lacks(subject, needle) if high == 0 else t.FALSE
        case CodeAt(subject, t.Number() as at):
            outside = high == -1 or (low is None and high > -1)
            inside = r.Chars(CharSet.between(low or 0, high))
            language = r.union(inside, r.EMPTY_WORD if outside else r.NOTHING)
            return member(t.Substring(subject, at, ONE), language)
        case ToInt(subject) if low is not None and 0 <= low < 10**100:
            return member(subject, r.sequence(r.repeat(r.word("0")), r.word(str(low))))
    return None


def _lacks(subject: Term, needle: str) -> Term:
    return b.negation(member(subject, r.containing(r.word(needle))))


def equal_strings(left: Term, right: Term) -> Term:
    left, right = _without_common_ends(left, right)
    if left is right:
        return t.TRUE
    for one, other in ((left, right), (right, left)):
        if isinstance(other, t.Text):
            return member(one, r.word(other.value))
    codes = _code(left), _code(right)
    if codes[0] and codes[1]:
        return equal_integers(codes[0], codes[1])
    return t.Equal(left, right) if left.serial < right.serial else t.Equal(right, left)


def _without_common_ends(left: Term, right: Term) -> tuple[Term, Term]:
    sides = [list(side.parts) if isinstance(side, t.Concat) else [side] for side in (left, right)]
    for end in (0, -1):
        while sides[0] and sides[1] and sides[0][end] is sides[1][end]:
            del sides[0][end], sides[1][end]
    return b.concat(*sides[0]), b.concat(*sides[1])


def _code(string: Term) -> Term | None:
    """For a string of at most one character: its code, or -1 if it is empty."""
    match string:
        case t.Substring(subject, position, t.Number(1)):
            return CodeAt(subject, position)
        case FromCode(code):
            return t.Ite(code_in(code, SMTLIB_CHARS), code, t.Number(-1))
    return None


def code_in(code: Term, members: CharSet) -> Term:
    """The integer `code` is in `members`."""
    return b.any_of(
        *(
            linear.equal(code, t.Number(low))
            if low == high
            else b.all_of(linear.at_most(t.Number(low), code), linear.at_most(code, t.Number(high)))
            for low, high in members.ranges()
        )
    )


def before(text: str) -> Regex:
    """The strings that precede `text` in the lexicographic order."""
    moves = [(len(text) + 1, ANY_CHAR, len(text) + 1)]
    for index, character in enumerate(text):
        moves.append((index, CharSet.of(character), index + 1))
        moves.append((index, CharSet.between(0, ord(character) - 1), len(text) + 1))
    return r.automaton([0], [*range(len(text)), len(text) + 1], moves)


def factors(text: str) -> Regex:
    """The substrings of `text`."""
    states = range(len(text) + 1)
    moves = [(index, CharSet.of(character), index + 1) for index, character in enumerate(text)]
    return r.automaton(states, states, moves)
