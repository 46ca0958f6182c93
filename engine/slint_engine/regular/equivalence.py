"""Compares two functions of the same strings, under the precondition that the formula gives.

The inputs on which `f(s) == g(s)` need not be a regular language, but whether it holds on all of a
regular language is decided in polynomial time (`functionality.disagreement`).

1. Suppose the equation false. What the formula then says of the tape, with every other atom that
   is not regular left open, is the *precondition*. It holds in every model that falsifies the
   equation.
2. Look for a tape on which the two sides differ. If it breaks a part of the precondition, add that
   part and look again, so that parts that don't matter are never multiplied in.
3. If there is none, the equation is true in every model. Otherwise the tape is likely a witness.

Where the sides end in the same steps, what goes into those steps is compared first, so the steps
need not be rational. An equation that must be true becomes a membership if the delay between its
sides is bounded on the precondition.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.agreement import agreement
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.functionality import disagreement
from slint_engine.automata.regexes import regex_of
from slint_engine.evaluate.matching import Matcher
from slint_engine.regular.congruence import differences
from slint_engine.regular.tapes import Tape, sources_of
from slint_engine.simplify.fusion import by_cases
from slint_engine.simplify.rewriting import simplified
from slint_engine.support import budget
from slint_engine.terms import Sort, Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.conjuncts import conjuncts
from slint_engine.terms.polarity import polarities
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer

_MOST_STATES = 20_000
_MOST_STATES_OF_A_CONDITION = 2000
_MOST_STATES_OF_AN_AGREEMENT = 3000


class Comparison(NamedTuple):
    formulas: list[Term]
    """Equivalent to those that were given."""
    suspects: list[Term]
    """Values of the sources on which the sides differ, and that meet the precondition."""


def compared(equation: t.Equal, formulas: Sequence[Term], inputs: CharSet) -> Comparison:
    """What comparing the sides of `equation` tells of `formulas`, for variables over `inputs`."""
    signs = polarities(formulas)
    formulas = list(formulas)
    suspects: list[Term] | None = []
    if (equation, False) in signs:
        supposed = _with(formulas, equation, t.FALSE)
        inner = [t.Equal(*pair) for pair in differences(equation.left, equation.right)]
        follows = inner != [equation] and all(_suspects(x, supposed, inputs) is None for x in inner)
        suspects = None if follows else _suspects(equation, supposed, inputs)
        if suspects is None:
            formulas = _with(formulas, equation, t.TRUE)
            formulas += [equation] if (equation, True) in signs else []
    if (equation, True) in signs and (atom := _as_membership(equation, formulas, inputs)):
        formulas = _with(formulas, equation, atom)
    return Comparison(formulas, suspects or [])


def _suspects(equation: t.Equal, formulas: Sequence[Term], inputs: CharSet) -> list[Term] | None:
    """`None` if `formulas` imply `equation`. Otherwise values that may refute it, if any."""
    values: list[Term] = []
    for tape, left, right in _readings(equation, inputs):
        with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
            word = _difference(left, right, tape, _precondition(formulas, tape))
            if word is None:
                return None
            values = tape.holding(word)
    return values


def _readings(equation: t.Equal, inputs: CharSet) -> Iterator[tuple[Tape, Transducer, Transducer]]:
    """The sides as functions: first of the strings that they share, then of what lies below."""
    shared = set(t.subterms(equation.left)).intersection(t.subterms(equation.right))
    strings = {x for x in shared if x.sort is Sort.STRING and not isinstance(x, t.Text)}
    nearest, deepest = sources_of(equation, strings), sources_of(equation)
    for sources in [deepest] if nearest == deepest else [nearest, deepest]:
        if tape := Tape.of(sources, inputs):
            left = right = None
            with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
                left = tape.function(equation.left)
                right = left and tape.function(equation.right)
            if left and right:
                yield tape, left, right


def _with(formulas: Sequence[Term], equation: Term, value: Term) -> list[Term]:
    return conjuncts(*simplified(formulas, {equation: value}, keep_numerals=True))


def _precondition(formulas: Sequence[Term], tape: Tape) -> list[Regex]:
    """Languages that hold the tape in every model of `formulas`."""

    @cache
    def possible(formula: Term, value: bool) -> Regex:
        match formula:
            case t.Not(operand):
                return possible(operand, not value)
            case t.And(operands) | t.Or(operands):
                join = r.intersection if isinstance(formula, t.And) == value else r.union
                return join(*(possible(operand, value) for operand in operands))
        with suppress(TooLargeError), budget.state_limit(_MOST_STATES_OF_A_CONDITION):
            if language := tape.language(formula):
                return language if value else r.complement(language)
        return r.ANYTHING

    return [part for formula in formulas for part in r.intersected(possible(formula, True))]


def _difference(left: Transducer, right: Transducer, tape: Tape, parts: list[Regex]) -> str | None:
    left = by_cases([(tape.contents, left)])
    while found := disagreement(left, right):
        word = found[0]
        broken = next((part for part in parts if not Matcher(word).matches(part)), None)
        if broken is None:
            return word
        left = by_cases([(broken, left)])
    return None


def _as_membership(equation: t.Equal, formulas: Sequence[Term], inputs: CharSet) -> Term | None:
    """Stands for `equation` wherever the conjuncts without any equation hold."""
    plain = [x for x in formulas if not any(map(is_string_equation, t.subterms(x)))]
    for tape, left, right in _readings(equation, inputs):
        if [source.sort for source in tape.sources] == [Sort.STRING]:
            with suppress(TooLargeError), budget.state_limit(_MOST_STATES_OF_AN_AGREEMENT):
                known = r.intersection(tape.contents, *_precondition(plain, tape))
                agreeing = agreement(by_cases([(known, left)]), right)
                return t.Matches(tape.sources[0], regex_of(agreeing))
    return None


def is_string_equation(term: Term) -> bool:
    return isinstance(term, t.Equal) and term.left.sort is Sort.STRING
