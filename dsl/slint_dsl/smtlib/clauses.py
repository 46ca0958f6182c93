"""The body of a recursive definition over two strings, as a disjunction of clauses.

A clause says which first character each string has, and makes at most one call on what follows. The
body is put in disjunctive normal form bottom-up. A condition that no
clause can express becomes a clause with a `flaw`; it is harmless if the conditions around it rule
it out, as `(not (= x ""))` does for the unspecified `(str.head "")`.
"""

from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple, TypeAlias

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term
from slint_engine.terms.charset import SMTLIB_CHARS, CharSet

END = CharSet.between(0x30000, 0x30000)
"""Stands for the first character of the empty string. It is outside the alphabet."""
ANY_HEAD = SMTLIB_CHARS | END

# No symbol of a script can hold a `|`.
SOURCE: Term = t.Variable("|source", Sort.STRING)
TARGET: Term = t.Variable("|target", Sort.STRING)
_STRINGS = (SOURCE, TARGET)
_MAX_CLAUSES = 20_000


class Call(NamedTuple):
    function: str
    reads: bool
    """Whether it passes the tail of the first string, rather than all of it."""
    writes: bool
    """The same for the second string."""


class Clause(NamedTuple):
    source: CharSet = ANY_HEAD
    target: CharSet = ANY_HEAD
    offset: int | None = None
    """If given, the second string's first character is the first string's plus this."""
    call: Call | None = None
    flaw: str | None = None


Clauses: TypeAlias = list[Clause]
_Truths: TypeAlias = dict[tuple[Term, bool], Clauses]
_Sides: TypeAlias = tuple[Clauses, Clauses]
"""When a condition is false, and when it is true."""
_Linear: TypeAlias = tuple[int, int, int]
"""The coefficients of the two first characters, and a constant."""
_Cases: TypeAlias = list[tuple[Clause, _Linear]]

_ALWAYS = Clause()
_UNREADABLE = Clause(flaw="it tests more than whether each string is empty and how it starts")


def clauses_of(body: Term, calls: Mapping[Term, Call]) -> Clauses:
    """`calls` has the Boolean variable that stands for each recursive call."""
    truths: _Truths = {}
    numbers: dict[Term, _Cases] = {}
    for term, truth in postorder([(body, True)], _needs):
        budget.check()
        if term in calls:
            clause = Clause(call=calls[term]) if truth else Clause(flaw="it negates a call")
            truths[term, truth] = [clause]
        elif term.sort is Sort.BOOL:
            truths[term, truth] = _condition(term, truth, truths, numbers)
        elif term.sort is Sort.INT:
            numbers[term] = _number(term, truths, numbers)
    return truths[body, True]


def _needs(goal: tuple[Term, bool]) -> list[tuple[Term, bool]]:
    """Only these truth values are worked out: the negation of a whole body would be huge."""
    term, truth = goal
    match term:
        case t.Not(operand):
            return [(operand, not truth)]
        case t.And(operands) | t.Or(operands):
            return [(operand, truth) for operand in operands]
        case t.Ite(test, then, otherwise):
            return [(test, True), (test, False), (then, truth), (otherwise, truth)]
    return [(child, True) for child in term.children]


def meet(left: Clause, right: Clause) -> Clause | None:
    source, target = left.source & right.source, left.target & right.target
    offset = right.offset if left.offset is None else left.offset
    if offset is not None:
        source &= (target & SMTLIB_CHARS).shifted(-offset) & SMTLIB_CHARS
        target = source.shifted(offset)
    if not (source and target) or right.offset not in (None, offset):
        return None
    flaw = left.flaw or right.flaw
    if left.call and right.call and left.call != right.call:
        flaw = "it needs two calls to hold at once"
    return Clause(source, target, offset, left.call or right.call, flaw)


def _both(left: Clauses, right: Clauses) -> Clauses:
    if len(left) * len(right) > _MAX_CLAUSES:
        return [Clause(flaw="it has too many cases")]
    return list(dict.fromkeys(met for a in left for b in right if (met := meet(a, b))))


def _condition(term: Term, truth: bool, truths: _Truths, numbers: dict[Term, _Cases]) -> Clauses:
    match term:
        case t.Truth(value):
            return [_ALWAYS] if value == truth else []
        case t.Not(operand):
            return truths[operand, not truth]
        case t.And(operands) | t.Or(operands):
            parts = [truths[operand, truth] for operand in operands]
            if isinstance(term, t.And) == truth:
                # Short ones first: they are the guards, and keep the rest small.
                return reduce(_both, sorted(parts, key=len))
            return [clause for part in parts for clause in part]
        case t.Ite(test, then, otherwise):
            first = _both(truths[test, True], truths[then, truth])
            return first + _both(truths[test, False], truths[otherwise, truth])
        case t.Equal(left, right) if left.sort is Sort.STRING:
            return _same_string(left, right)[truth]
        case t.Equal(t.Length(subject), t.Number(0)) | t.AtMost(t.Length(subject), t.Number(0)):
            return _same_string(subject, t.EMPTY)[truth]
        case t.Equal(left, right) | t.AtMost(left, right) if left.sort is Sort.INT:
            difference = _plus(numbers[left], -1, numbers[right])
            return _compared(difference, equal=isinstance(term, t.Equal))[truth]
    return [_UNREADABLE]


def _same_string(left: Term, right: Term) -> _Sides:
    for one, other in ((left, right), (right, left)):
        if one in _STRINGS and other is t.EMPTY:
            return [_starting(one, SMTLIB_CHARS)], [_starting(one, END)]
    return _compared(_plus(_code(left), -1, _code(right)), equal=True)


def _code(character: Term) -> _Cases:
    match character:
        case t.Text(value) if len(value) == 1:
            return [(_ALWAYS, (0, 0, ord(value)))]
        case t.Substring(subject, t.Number(0), t.Number(1)) if subject in _STRINGS:
            return _head(subject)
    return [(_UNREADABLE, (0, 0, 0))]


def _starting(string: Term, heads: CharSet) -> Clause:
    return Clause(source=heads) if string is SOURCE else Clause(target=heads)


def _head(string: Term) -> _Cases:
    unspecified = _starting(string, END)._replace(
        flaw="it takes the first character of a string that may be empty"
    )
    linear = (1, 0, 0) if string is SOURCE else (0, 1, 0)
    return [(_starting(string, SMTLIB_CHARS), linear), (unspecified, (0, 0, 0))]


def _number(term: Term, truths: _Truths, numbers: dict[Term, _Cases]) -> _Cases:
    match term:
        case t.Number(value):
            return [(_ALWAYS, (0, 0, value))]
        case CodeAt(subject, t.Number(0)) if subject in _STRINGS:
            return _head(subject)
        case t.Sum(operands, coefficients, constant):
            total: _Cases = [(_ALWAYS, (0, 0, constant))]
            for operand, coefficient in zip(operands, coefficients, strict=True):
                total = _plus(total, coefficient, numbers[operand])
            return total
        case t.Ite(test, then, otherwise):
            return [
                case
                for truth, side in ((True, then), (False, otherwise))
                for guard in truths[test, truth]
                for case in _plus([(guard, (0, 0, 0))], 1, numbers[side])
            ]
    return [(_UNREADABLE, (0, 0, 0))]


def _plus(left: _Cases, factor: int, right: _Cases) -> _Cases:
    if len(left) * len(right) > _MAX_CLAUSES:
        return [(Clause(flaw="it has too many cases"), (0, 0, 0))]
    return [
        (guard, (a + factor * d, b + factor * e, c + factor * f))
        for first, (a, b, c) in left
        for second, (d, e, f) in right
        if (guard := meet(first, second))
    ]


def _compared(cases: _Cases, *, equal: bool) -> _Sides:
    """When a value is zero, or else at most zero."""
    false: Clauses = []
    true: Clauses = []
    for guard, linear in cases:
        sides = ([_ALWAYS], [_ALWAYS]) if guard.flaw else _atom(*linear, equal=equal)
        false += _both([guard], sides[False])
        true += _both([guard], sides[True])
    return false, true


def _atom(a: int, b: int, constant: int, *, equal: bool) -> _Sides:
    if a and b:
        loose = Clause(flaw="it relates the two first characters other than by a fixed distance")
        exact = equal and a == -b and abs(a) == 1
        return [loose], [Clause(offset=constant * a) if exact else loose]
    factor = a or b
    if not factor:
        holds = constant == 0 if equal else constant <= 0
        return ([], [_ALWAYS]) if holds else ([_ALWAYS], [])
    heads = _at_most_zero(factor, constant)
    if equal:
        heads &= _at_most_zero(-factor, -constant)
    string = SOURCE if a else TARGET
    return [_starting(string, SMTLIB_CHARS - heads)], [_starting(string, heads)]


def _at_most_zero(factor: int, constant: int) -> CharSet:
    """The characters `c` with `factor * c + constant <= 0`."""
    if factor > 0:
        return CharSet.between(0, -constant // factor) & SMTLIB_CHARS
    return SMTLIB_CHARS - CharSet.between(0, -(constant // factor) - 1)
