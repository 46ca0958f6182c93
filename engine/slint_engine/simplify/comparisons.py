"""Equations and inequalities. Those that only say something regular become memberships."""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.simplify.cancellation import cancelled
from slint_engine.simplify.memberships import as_normal_literal, either, member
from slint_engine.simplify.regex_forms import of_length
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.operation import IntOperation, StringOperation

_LARGEST_LENGTH = 8
"""A bound on a length multiplies an automaton's states; past this it is left to arithmetic."""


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
        case IntOperation() if (literal := form.within(low, high)) is not None:
            return as_normal_literal(literal)
    return None


def equal_strings(left: Term, right: Term) -> Term:
    left, right = _without_common_ends(left, right)
    if left is right:
        return t.TRUE
    for one, other in ((left, right), (right, left)):
        if isinstance(other, t.Text):
            return member(one, r.word(other.value))
    if smaller := cancelled(left, right):
        return b.all_of(*(equal_strings(*sides) for sides in smaller))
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
        case StringOperation():
            return string.single_code()
    return None
