"""Repeating a string, and filling one up to a width."""

from functools import partial

from slint_dsl.python.library import constants
from slint_dsl.python.library.arguments import integer, text
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import numbers, slices, strings
from slint_dsl.python.residual.expressions import Code, Expr, UnmodelledError, is_open
from slint_dsl.python.residual.languages import matches, one_of, starting
from slint_dsl.python.residual.logic import choose, is_small_choice, is_table
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Value
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Rule, Transducer

METHODS = Methods()

_MOST_COPIES = 1000
_MOST_COPIES_OF_A_VARIABLE = 64


def repeated(m: Machine, unit: Code, times: Code) -> Code:
    """`unit * times`."""
    if is_table(times) or not is_open(times):
        copies = max(m.constant(times, "a number"), 0)
        constants.check_size(copies * (len(unit) if isinstance(unit, str) else 1))
        if isinstance(unit, str):
            return unit * copies
        if copies <= _MOST_COPIES_OF_A_VARIABLE:
            return strings.concat(*[unit] * copies)
    if is_small_choice(times):
        return repeated(m, unit, times.args[1 if m.holds(times.args[0]) else 2])
    if isinstance(unit, str):
        match times:
            case Expr("length", (Expr(sort="string") as measured,)) if len(unit) == 1:
                return strings.filled(measured, unit)
        if (most := m.facts.bounds(times)[1]) <= _MOST_COPIES:
            return slices.window(unit * int(most), 0, numbers.total(0, len(unit), times))
        if len(unit) == 1 and (cut := _cut_from_a_string(unit, times)) is not None:
            return cut
    m.refuse_if(numbers.less(2**31, times), "a string repeated thousands of millions of times")
    language = r.repeat(r.word(unit)) if isinstance(unit, str) else r.ANYTHING
    unknown = m.guess(
        "string", "a string repeated any number of times", "bound the number", language
    )
    if not isinstance(unit, str):
        return choose(
            numbers.at_most(times, 0), "", choose(numbers.equals(times, 1), unit, unknown)
        )
    few = slices.window(unit * _MOST_COPIES_OF_A_VARIABLE, 0, numbers.total(0, len(unit), times))
    return choose(numbers.at_most(times, _MOST_COPIES_OF_A_VARIABLE), few, unknown)


def _cut_from_a_string(character: str, times: Code) -> Code | None:
    """For `len(s) - k` copies, and for `len(s)` less other lengths."""
    constant, parts = numbers.linear(times)
    gains = [part for part, factor in parts.items() if factor > 0]
    if (
        len(gains) != 1
        or parts[gains[0]] != 1
        or any(x.op != "length" or x.args[0].sort != "string" for x in parts)
    ):
        return None
    if constant > _MOST_COPIES:
        return None
    whole = strings.concat(character * constant, strings.filled(gains[0].args[0], character))
    spare = numbers.subtract(strings.string_length(whole), times)
    return slices.substring(whole, spare, None)


def padded(m: Machine, subject: Code, width: Code, fill: str, alignment: str) -> Code:
    """`alignment` is as in `format`, or `c` for `str.center`, which rounds in its own way."""
    missing = numbers.subtract(width, strings.string_length(subject))
    if m.facts.decide(numbers.at_most(missing, 0)):
        return subject
    if alignment == "=":
        signed = matches(subject, starting(one_of("+-")))
        zeros = repeated(m, fill, missing)
        if m.holds(signed):
            return strings.concat(
                slices.substring(subject, 0, 1), zeros, slices.substring(subject, 1, None)
            )
        return strings.concat(zeros, subject)
    left = missing if alignment == ">" else 0 if alignment == "<" else numbers.quotient(missing, 2)
    right = (
        0
        if alignment == ">"
        else missing
        if alignment == "<"
        else numbers.quotient(numbers.add(missing, 1), 2)
    )
    if alignment == "c" and m.holds(numbers.equals(numbers.remainder(width, 2), 1)):
        left, right = right, left
    return strings.concat(repeated(m, fill, left), subject, repeated(m, fill, right))


def _justify(alignment: str, m: Machine, subject: Code, width: Value, fill: Value = " ", /) -> Code:
    size = integer(m, width)
    character = m.constant(text(m, fill), "a character to fill with")
    if len(character) != 1:
        m.throw(TypeError)
    return padded(m, subject, _modest(m, size), character, alignment)


def _modest(m: Machine, width: Code) -> Code:
    m.refuse_if(numbers.less(width, -(2**31)), "a width below -2**31")
    return width


METHODS.update(
    ljust=partial(_justify, "<"), rjust=partial(_justify, ">"), center=partial(_justify, "c")
)
METHODS["zfill"] = lambda m, subject, width: _justify("=", m, subject, width, "0")


@METHODS.add
def _expandtabs(m: Machine, subject: Code, /, tabsize: Value = 8) -> Code:
    size = m.constant(integer(m, tabsize), "a tab size")
    if size > _MOST_COPIES_OF_A_VARIABLE:
        raise UnmodelledError("so large a tab size")
    columns = range(max(size, 1))
    rules = [
        rule
        for column in columns
        for rule in (
            Rule(column, CharSet.of("\t"), (" " * (size - column),) if size > 0 else (), 0),
            Rule(column, CharSet.of("\r\n"), (0,), 0),
            Rule(column, ~CharSet.of("\t\r\n"), (0,), (column + 1) % len(columns)),
        )
    ]
    machine = Transducer((0,), tuple((column, "") for column in columns), tuple(rules))
    return strings.apply(subject, Declared("expandTabs", machine))
