"""Brings a term over one string to its regular form, where every integer is a plain measure.

1. Simplify, which turns replacements into transducers and small comparisons into memberships.
2. Split on whether each needle is found, and on each choice between integers, until only strings
   and formulas have choices.
3. Turn the substrings and comparisons at the needles' `positions` into transducers.
4. Turn each equation into a membership, by the delay between its two sides.
"""

from collections.abc import Callable, Iterator

from slint_engine import terms as t
from slint_engine.automata.costs import Cost
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.operations.quotient import Quotient
from slint_engine.regular import positions
from slint_engine.simplify.agreements import regular_equations
from slint_engine.simplify.chains import constant_span
from slint_engine.simplify.rewriting import simplified
from slint_engine.support.memo import memoised
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR
from slint_engine.terms.operation import Measure, StringFunction

_MOST_SPLITS = 200


@memoised
def normal_form(term: Term) -> Term | None:
    """An equal term that `compiler` can read; `None` if we know of none."""
    [term] = simplified([term])
    for _ in range(_MOST_SPLITS):
        change = next((found for x in t.subterms(term) for found in _splits(x)), None)
        if change is None:
            break
        [term] = simplified(t.substitute([term], dict([change])))
    [term] = simplified([term], regular_equations([term], ANY_CHAR))
    return term if all(map(_is_regular, t.subterms(term))) else None


def _splits(user: Term) -> Iterator[tuple[Term, Term]]:
    """`user` without one of its searches, choices of integers or positions, if it has any."""
    if user.sort is Sort.INT:
        return
    numbers = [number for child in user.children for number in _integers(child)]
    for number in numbers:
        if isinstance(number, IndexOf | LastIndexOf) and (found := positions.located(number)):
            yield user, _split(user, number, *found, t.Number(-1))
    for number in reversed(numbers):
        if isinstance(number, t.Ite):
            yield user, _split(user, number, *number.children)
    if numbers and not _is_regular(user):
        if isinstance(user, t.Substring) and (simpler := positions.filtered(user)):
            yield user, simpler
        if isinstance(user, t.AtMost | t.Equal) and (simpler := positions.by_distance(user)):
            yield user, simpler


def _integers(term: Term) -> Iterator[Term]:
    """Innermost first."""
    if term.sort is Sort.INT:
        for child in term.children:
            yield from _integers(child)
        yield term


def _split(user: Term, number: Term, test: Term, then: Term, otherwise: Term) -> Term:
    """Each side knows the outcome of `test`, so that its other choices on that test go too."""
    [test] = simplified([test])
    atom, holds = (test.operand, False) if isinstance(test, t.Not) else (test, True)
    # The strings below stay as they are, so that both sides still share them.
    strings = {x: x for x in t.subterms(*user.children) if x.sort is Sort.STRING}
    sides = []
    for value, outcome in ((then, holds), (otherwise, not holds)):
        known = {atom: t.Truth(outcome)} if atom.children else {}
        sides += t.substitute([user], {**strings, **known, number: value})
    return b.if_then_else(test, *sides)


def _is_regular(term: Term) -> bool:
    match term:
        case t.Substring():
            return constant_span(term) is not None
        case t.AtMost(form) | t.Equal(form) if form.sort is Sort.INT:
            return as_remainder(form) is not None or _only_grows(form)
        case t.Equal(left):
            return left.sort is Sort.BOOL
        case t.Ite():
            return term.sort is not Sort.INT
        case StringFunction():
            return term.is_exact
        case Measure():
            return term.is_exact and all(map(_is_a_count, term.cefa(0).costs))
    return isinstance(term, _REGULAR)


_REGULAR = (
    t.Variable | t.Text | t.Concat | t.Apply | t.Number | t.Sum | t.Length
    | Quotient | t.Truth | t.Not | t.And | t.Or | t.Matches
)  # fmt: skip


def _is_a_count(cost: Cost) -> bool:
    """States can add up what only grows, and by a constant: not the code of a character."""
    return all(constant >= 0 and not factor for _, constant, factor in cost)


def _only_grows(form: Term) -> bool:
    """Whether it is a sum of measures, none of them subtracted."""
    weights = linear.weights(form)
    return all(isinstance(x, t.Length | Measure) and weights[x] > 0 for x in weights)


def as_remainder(form: Term) -> tuple[Quotient, Callable[[int], int]] | None:
    """A division whose remainder alone decides `form`, and the value for each remainder."""
    weights = linear.weights(form)
    quotient = next((x for x in weights if isinstance(x, Quotient)), None)
    if quotient is None:
        return None
    dividend, divisor, weight = quotient.dividend, quotient.divisor, weights[quotient]
    # divisor × form + weight × remainder, which is constant if the measures cancel.
    rest = b.linear([(divisor, form), (weight, dividend), (-weight * divisor, quotient)])
    measures_only = all(isinstance(x, t.Length | Measure) for x in linear.weights(dividend))
    if not (isinstance(rest, t.Number) and measures_only):
        return None
    return quotient, lambda remainder: (rest.value - weight * remainder) // divisor
