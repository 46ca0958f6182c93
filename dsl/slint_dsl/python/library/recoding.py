"""Rewrites each character of a string on its own, as escapers do."""

from contextlib import suppress
from itertools import starmap

from slint_dsl.python.residual import strings
from slint_dsl.python.residual.charwise import NotCharwiseError, cases
from slint_dsl.python.residual.expressions import Code, Expr
from slint_dsl.python.residual.facts import Facts
from slint_dsl.python.residual.languages import matches, only
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.machine import Machine
from slint_engine.terms import regex as r
from slint_engine.terms.charset import NO_CHAR, UNICODE_SCALARS, CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Rule, Transducer

_LISTED = CharSet.between(0, 0x10F) | CharSet.of("\u2028\u20ac\ufffd\U0001f600")
"""Some characters for each number of digits or bytes that a code point can take."""


def recoded(m: Machine, subject: Code, element: Expr, body: Code) -> Code:
    """Raises `NotCharwiseError` if `body` depends on more than the character.

    No small transducer writes the digits of every code point. Such a rewriting is exact for the
    characters that are listed, and for others gives a guess that has the shape of its results.
    """
    if isinstance(body, Expr) and not body.holes <= {element}:
        raise NotCharwiseError
    with suppress(NotCharwiseError):
        return _applied(subject, cases(body, element, UNICODE_SCALARS))
    rows, covered = cases(body, element, _LISTED), _LISTED
    if isinstance(body, Expr) and body.op == "ite":
        for label, _ in cases(body.args[0], element, UNICODE_SCALARS - _LISTED):
            with suppress(NotCharwiseError):
                rows, covered = [*rows, *cases(body, element, label)], covered | label
    construct = "the digits of a code point above U+010F"
    shapes = [_shape(body, element, UNICODE_SCALARS - covered), *starmap(_written, rows)]
    unknown = m.guess("string", construct, None, r.repeat(r.union(*shapes)))
    exact = _applied(subject, [*rows, (UNICODE_SCALARS - covered, ())])
    return choose(matches(subject, only(covered)), exact, unknown)


def _shape(body: Code, element: Expr, read: CharSet) -> Regex:
    """A language that holds what `body` gives for these characters."""
    with suppress(NotCharwiseError):
        if isinstance(body, Expr) and body.op == "ite":
            sides = cases(body.args[0], element, read)
            return r.union(*(_shape(body.args[2 - truth], element, x) for x, truth in sides))
    return Facts().given(matches(element, r.Chars(read))).shape(body)


def _written(label: CharSet, output: tuple[str | int, ...]) -> Regex:
    def shifted(by: int) -> Regex:
        return r.Chars(CharSet.from_ranges((low + by, high + by) for low, high in label.ranges()))

    return r.sequence(*(r.word(x) if isinstance(x, str) else shifted(x) for x in output))


def _applied(subject: Code, rows: list[tuple[CharSet, tuple[str | int, ...]]]) -> Code:
    rules = tuple(Rule(0, label, output, 0) for label, output in rows if label is not NO_CHAR)
    return strings.apply(subject, Declared("recode", Transducer((0,), ((0, ""),), rules)))
