"""Tests of one variable, as regular languages of its content.

A string is itself, a list has `marks.START` before each element, and a number is a tally.
"""

from slint_dsl.python.residual import marks
from slint_dsl.python.residual.expressions import Code, Expr
from slint_dsl.python.residual.languages import ending, of_length, only, starting
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

_LARGEST_COUNT = 128
_START = r.word(marks.START)
_TEXT = only(~CharSet.of(marks.START))


def language_of(test: Code, variable: Expr) -> Regex | None:
    """The contents for which `test` holds; `None` if it has no such form that we know."""
    match test:
        case bool():
            return r.ANYTHING if test else r.NOTHING
        case Expr("not", (inner,)):
            found = language_of(inner, variable)
            return found and r.complement(found)
        case Expr("and", (left, right)):
            one, other = language_of(left, variable), language_of(right, variable)
            return one and other and r.intersection(one, other)
        case Expr("in", (subject, language, _)):
            return _pulled_back(
                subject,
                regex_of(cefa_of(language)) if language.looks_around else language,
                variable,
            )
        case Expr("<=" | "=" as op, (value, limit)) if limit <= _LARGEST_COUNT:
            return _counted(value, limit if op == "=" else 0, limit, variable)
        case Expr("any", (xs, element, body)) if xs is variable and (
            found := language_of(body, element)
        ):
            whole = r.sequence(_START, r.intersection(found, _TEXT))
            return ending(r.sequence(whole, r.repeat(starting(_START), 0, 1)))
    return None


def _pulled_back(subject: Expr, language: Regex, variable: Expr) -> Regex | None:
    """The contents for which `subject` is in `language`."""
    takes_nothing = r.ANYTHING if cefa_of(language).costs_of("") else r.NOTHING
    match subject:
        case _ if subject is variable:
            return language
        case Expr("slice", (inner, int(start), int() | None as stop)) if (
            start >= 0 and (stop or 0) >= 0
        ):
            kept = language
            if stop is not None:
                width = max(stop - start, 0)
                full = starting(r.intersection(language, of_length(width, width)))
                kept = r.union(full, r.intersection(language, of_length(0, width)))
            short = r.intersection(takes_nothing, of_length(0, start))
            return _pulled_back(
                inner, r.union(r.sequence(of_length(start, start), kept), short), variable
            )
        case Expr("slice", (inner, int(start), None)) if start < 0:
            full = ending(r.intersection(language, of_length(-start, -start)))
            return _pulled_back(
                inner, r.union(full, r.intersection(language, of_length(0, -start))), variable
            )
        case Expr("at", (xs, 0 | -1 as index)) if xs is variable:
            whole = r.sequence(_START, r.intersection(language, _TEXT))
            return ending(whole) if index else r.sequence(whole, r.repeat(starting(_START), 0, 1))
    return None


def _counted(value: Expr, least: int, most: int, variable: Expr) -> Regex | None:
    """The contents for which `value` lies between two numbers."""
    unit, period = r.ONE_CHAR, None
    if value.op == "%" and value.args[1] <= _LARGEST_COUNT:
        value, period = value.args
    if value.op == "length" and value.args[0] is variable:
        unit = r.sequence(_START, _TEXT) if variable.sort == "list" else unit
    elif value is not variable:
        return None
    rounds = r.repeat(r.repeat(unit, period, period)) if period else r.EMPTY_WORD
    return r.NOTHING if most < 0 else r.sequence(rounds, r.repeat(unit, least, most))
