"""A comparison that reads one numeral is a membership, however many digits the numeral has.

Conditionals are moved out first. What is left is either monotone in the value, and so bounds it, or
periodic, and so asks for certain remainders.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from math import lcm

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.numerals import languages
from slint_engine.numerals.notation import NOT_A_NUMBER
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.operations.quotient import Quotient
from slint_engine.simplify import forms
from slint_engine.simplify.memberships import member
from slint_engine.simplify.printed_numbers import as_arithmetic, as_equal_numbers
from slint_engine.simplify.regex_forms import of_length
from slint_engine.support import budget
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

LONGEST_PERIOD = 10_000
"""The automaton for a remainder has a state for each value, until it is minimised."""

_MOST_PARTS = 200
_MOST_CASES = 64
_MOST_STATES = 300


def rewritten(literal: Term, *, keep_values: bool) -> Term | None:
    """An equivalent formula with fewer numerals, if there is a rule for `literal`."""
    match literal:
        case t.Not(atom):
            found = rewritten(atom, keep_values=keep_values)
            return found and b.negation(found)
        case t.Matches(FormatInt() as printed, language):
            return as_arithmetic(printed, language)
        case t.AtMost(t.Length(FormatInt() as printed), t.Number(most)):
            return as_arithmetic(printed, of_length(0, most))
        case t.Equal(left, right) if left.sort is t.Sort.STRING:
            return as_equal_numbers(left, right)
        case t.AtMost(form, t.Number(most)) if not keep_values:
            return as_memberships(form, None, most)
        case t.Equal(form, t.Number(value)) if not keep_values:
            return as_memberships(form, value, value)
    return None


def as_memberships(form: Term, least: int | None, most: int) -> Term | None:
    """`least <= form <= most` without arithmetic, if each case of `form` reads one numeral."""
    unknowns = 0
    for count, part in enumerate(islice(forms.parts(form), _MOST_PARTS + 1)):
        if count == _MOST_PARTS or (forms.is_unknown(part) and not isinstance(part, ParseInt)):
            return None
        unknowns += isinstance(part, ParseInt)
    if not unknowns:
        return None
    return forms.by_cases(form, lambda x: _within(x, least, most), lambda _: True, _MOST_CASES)


def _within(form: Term, least: int | None, most: int | None) -> Term | None:
    def holds(value: int) -> bool:
        return (least is None or least <= value) and (most is None or value <= most)

    match form:
        case t.Number(value):
            return t.Truth(holds(value))
        case ParseInt():
            return _in_range(form, least, most, holds(NOT_A_NUMBER))
        case Quotient(dividend, divisor):
            low = None if least is None else least * divisor
            return _within(dividend, low, None if most is None else (most + 1) * divisor - 1)
        case t.Sum((operand,), (factor,), constant):
            low, high = (least, most) if factor > 0 else (most, least)
            low = None if low is None else -((constant - low) // factor)
            return _within(operand, low, None if high is None else (high - constant) // factor)
    return _periodic(form, holds)


def _in_range(number: ParseInt, least: int | None, most: int | None, if_no_numeral: bool) -> Term:
    subject, notation = number.subject, number.notation
    if least is not None and most is not None and least > most:
        return t.FALSE
    if not if_no_numeral:
        return _member(subject, languages.between(notation, least, most))
    below = r.NOTHING if least is None else languages.between(notation, None, least - 1)
    above = r.NOTHING if most is None else languages.between(notation, most + 1, None)
    return b.negation(_member(subject, r.union(below, above)))


def _member(subject: Term, language: Regex) -> Term:
    """A field's language, once placed in its string, is a union that products would multiply."""
    literal = member(subject, language)
    if isinstance(literal, t.Matches) and literal.subject is not subject:
        with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
            return member(literal.subject, regex_of(cefa_of(literal.language)))
    return literal


def _periodic(form: Term, holds: Callable[[int], bool]) -> Term | None:
    numbers = [part for part in forms.parts(form) if isinstance(part, ParseInt)]
    if len(numbers) != 1:
        return None
    period, slope = _period_and_slope(form)
    if slope or period > LONGEST_PERIOD:
        return None
    wanted = frozenset(n for n, value in enumerate(_values(form, period)) if holds(value))
    subject, notation = numbers[0].subject, numbers[0].notation
    if NOT_A_NUMBER % period not in wanted:
        return _member(subject, languages.with_remainders(notation, period, wanted))
    others = frozenset(range(period)) - wanted
    return b.negation(_member(subject, languages.with_remainders(notation, period, others)))


def _period_and_slope(form: Term) -> tuple[int, Fraction]:
    """For a form of one unknown: adding the period to that adds period × slope to the form."""
    period, slopes = 1, dict[Term, Fraction]()
    for part in forms.parts(form):
        if isinstance(part, Quotient):
            slopes[part] = slopes[part.dividend] / part.divisor
        elif isinstance(part, t.Sum | t.Number):
            products = (weight * slopes[x] for x, weight in linear.weights(part).items())
            slopes[part] = sum(products, Fraction(0))
        else:
            slopes[part] = Fraction(1)
        period = lcm(period, slopes[part].denominator)
    return period, slopes[form]


def _values(form: Term, count: int) -> list[int]:
    """The value of a form where its one unknown is 0, 1, 2 and so on."""
    values: dict[Term, list[int]] = {}
    for part in forms.parts(form):
        if isinstance(part, Quotient):
            values[part] = [value // part.divisor for value in values[part.dividend]]
        elif isinstance(part, t.Sum | t.Number):
            totals = [linear.offset(part)] * count
            for x, weight in linear.weights(part).items():
                totals = [a + weight * value for a, value in zip(totals, values[x], strict=True)]
            values[part] = totals
        else:
            values[part] = list(range(count))
    return values[form]
