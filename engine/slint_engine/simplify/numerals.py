"""A comparison that reads one numeral is a membership, however many digits the numeral has.

Conditionals are moved out first. What is left is either monotone in the value, and so bounds it, or
periodic, and so asks for certain remainders. The other way round, a membership of a printed number
is arithmetic where the language holds a range of numbers.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from math import lcm

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.derivatives import accepts_empty_string
from slint_engine.automata.members import example
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.numerals import languages
from slint_engine.numerals.notation import NOT_A_NUMBER, Notation
from slint_engine.numerals.ranges import magnitudes
from slint_engine.numerals.shortening import shortening
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.operations.quotient import Quotient
from slint_engine.simplify import forms
from slint_engine.simplify.memberships import member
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


def as_arithmetic(printed: FormatInt, language: Regex) -> Term | None:
    """`printed in language` as bounds on its number, if each sign has one range in or out."""
    number, notation = printed.number, printed.notation
    cases = []
    if not notation.signed and accepts_empty_string(language):
        cases.append(b.less_than(number, 0))
    for sign in notation.by_sign:
        magnitude = b.scale(sign, number)
        inside = _as_range(notation, language, sign, magnitude)
        if inside is None:
            if (outside := _as_range(notation, r.complement(language), sign, magnitude)) is None:
                return None
            inside = b.all_of(b.at_most(0 if sign > 0 else 1, magnitude), b.negation(outside))
        cases.append(inside)
    return b.any_of(*cases)


def _as_range(notation: Notation, language: Regex, sign: int, magnitude: Term) -> Term | None:
    spelled = r.intersection(notation.shortest_numerals, notation.by_sign[sign])
    found = magnitudes(notation, r.intersection(language, spelled)).get(sign)
    if found is None:
        return t.FALSE
    least, most = max(found.least, 0 if sign > 0 else 1), found.most
    ends = (least, most) if sign > 0 else (None if most is None else -most, -least)
    gaps = r.intersection(spelled, languages.between(notation, *ends), r.complement(language))
    try:
        with budget.state_limit(_MOST_STATES):
            return b.between(magnitude, least, most) if example(gaps) is None else None
    except TooLargeError:
        return None


def as_equal_numbers(left: Term, right: Term) -> Term | None:
    """An equation between two printed numbers, as one between the numbers."""
    for one, other in ((left, right), (right, left)):
        if isinstance(one, FormatInt):
            notation = one.notation
            match other:
                case FormatInt(number) if other.notation is notation:
                    pass
                case t.Apply(transducer, numeral) if transducer is shortening(notation):
                    number = ParseInt(numeral, notation)
                case _:
                    continue
            both_empty = b.all_of(*(b.less_than(x, 0) for x in (one.number, number)))
            return b.any_of(b.equal(one.number, number), not notation.signed and both_empty)
    return None
