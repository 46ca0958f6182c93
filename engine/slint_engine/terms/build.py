"""Constructors of terms. They check sorts, take Python values as constants, and simplify little."""

from collections.abc import Iterable
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.regex import Regex

Operand: TypeAlias = Term | Value


def constant(value: Value) -> Term:
    """The term for a Python string, integer or Boolean."""
    if isinstance(value, bool):
        return t.Truth(value)
    if isinstance(value, int):
        return t.Number(value)
    if isinstance(value, str):
        return t.Text(value)
    raise TypeError(f"expected a term, str, int or bool, not {type(value).__name__}")


def _term(operand: Operand, sort: Sort | None = None) -> Term:
    term = operand if isinstance(operand, Term) else constant(operand)
    if sort is not None and term.sort is not sort:
        raise TypeError(f"expected a term of sort {sort.value}, not {term.sort.value}")
    return term


def as_string(operand: Operand) -> Term:
    return _term(operand, Sort.STRING)


def as_int(operand: Operand) -> Term:
    return _term(operand, Sort.INT)


def string_variable(name: str) -> Term:
    """A string input."""
    return t.Variable(name, Sort.STRING)


def int_variable(name: str) -> Term:
    """An integer input, without bounds."""
    return t.Variable(name, Sort.INT)


def bool_variable(name: str) -> Term:
    """A Boolean input."""
    return t.Variable(name, Sort.BOOL)


def concat(*parts: Operand) -> Term:
    """The strings, joined."""
    kept = tuple(part for part in map(as_string, parts) if part is not t.EMPTY)
    return t.Concat(kept) if len(kept) > 1 else kept[0] if kept else t.EMPTY


def interleaved(pieces: Iterable[Operand], separator: Operand) -> Term:
    """The strings, joined with `separator` between them."""
    return concat(*[part for piece in pieces for part in (separator, piece)][1:])


def substring(subject: Operand, start: Operand, count: Operand) -> Term:
    """Up to `count` characters from `start`; empty if `start` is outside the string."""
    return t.Substring(as_string(subject), as_int(start), as_int(count))


def length(subject: Operand) -> Term:
    """The number of characters."""
    return t.Length(as_string(subject))


def linear(products: Iterable[tuple[int, Operand]], offset: int = 0) -> Term:
    """The sum of coefficient × operand, plus `offset`. Equal sums give one term."""
    weights: dict[Term, int] = {}
    for factor, operand in products:
        match as_int(operand):
            case t.Number(value):
                offset += factor * value
            case t.Sum(operands, coefficients, shift):
                offset += factor * shift
                for inner, coefficient in zip(operands, coefficients, strict=True):
                    weights[inner] = weights.get(inner, 0) + factor * coefficient
            case term:
                weights[term] = weights.get(term, 0) + factor
    kept = sorted((term for term in weights if weights[term]), key=lambda term: term.serial)
    if not kept:
        return t.Number(offset)
    if len(kept) == 1 and weights[kept[0]] == 1 and not offset:
        return kept[0]
    return t.Sum(tuple(kept), tuple(weights[term] for term in kept), offset)


def add(*operands: Operand) -> Term:
    """The sum of integers."""
    return linear((1, operand) for operand in operands)


def subtract(left: Operand, right: Operand) -> Term:
    """`left - right`."""
    return linear([(1, left), (-1, right)])


def scale(factor: int, operand: Operand) -> Term:
    """A constant times an integer."""
    return linear([(factor, operand)])


def equal(left: Operand, right: Operand) -> Term:
    """Equality of two strings, integers or Booleans."""
    first = _term(left)
    return t.Equal(first, _term(right, first.sort))


def at_most(left: Operand, right: Operand) -> Term:
    """`left <= right`."""
    return t.AtMost(as_int(left), as_int(right))


def less_than(left: Operand, right: Operand) -> Term:
    """`left < right`."""
    return negation(at_most(right, left))


def between(number: Operand, least: Operand, most: Operand | None) -> Term:
    """`least <= number <= most`; `None` is no upper bound."""
    return all_of(at_most(least, number), most is None or at_most(number, most))


def matches(subject: Operand, language: Regex) -> Term:
    """The whole of `subject` is in `language`."""
    if not isinstance(language, Regex):
        raise TypeError(f"expected a Regex, not {type(language).__name__}")
    return t.Matches(as_string(subject), language)


def starts_with(subject: Operand, prefix: Operand) -> Term:
    return equal(substring(subject, 0, length(prefix)), prefix)


def ends_with(subject: Operand, suffix: Operand) -> Term:
    size = length(suffix)
    return equal(substring(subject, subtract(length(subject), size), size), suffix)


def negation(operand: Operand) -> Term:
    """`not operand`."""
    match _term(operand, Sort.BOOL):
        case t.Not(inner):
            return inner
        case t.Truth(value):
            return t.Truth(not value)
        case term:
            return t.Not(term)


def all_of(*operands: Operand) -> Term:
    """The conjunction; true of no operands."""
    return _connective(t.And, operands, t.TRUE, t.FALSE)


def any_of(*operands: Operand) -> Term:
    """The disjunction; false of no operands."""
    return _connective(t.Or, operands, t.FALSE, t.TRUE)


def _connective(
    kind: type[t.And | t.Or], operands: Iterable[Operand], neutral: Term, absorbing: Term
) -> Term:
    kept = dict.fromkeys(_term(operand, Sort.BOOL) for operand in operands)
    kept.pop(neutral, None)
    if absorbing in kept:
        return absorbing
    return kind(tuple(kept)) if len(kept) > 1 else next(iter(kept), neutral)


def implies(premise: Operand, conclusion: Operand) -> Term:
    return any_of(negation(premise), conclusion)


def if_then_else(condition: Operand, then: Operand, otherwise: Operand) -> Term:
    """One of two terms of the same sort."""
    test, first = _term(condition, Sort.BOOL), _term(then)
    second = _term(otherwise, first.sort)
    if test is t.TRUE or first is second:
        return first
    return second if test is t.FALSE else t.Ite(test, first, second)
