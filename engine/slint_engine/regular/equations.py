"""Chooses the equations between transducers' outputs, and hands each to the method that fits it."""

from collections.abc import Sequence
from contextlib import suppress

from slint_engine import terms as t
from slint_engine.regular.equivalence import compared, is_string_equation
from slint_engine.regular.pairing import paired
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.polarity import polarities

_MOST_EQUATIONS = 32


def with_a_pair(formulas: Sequence[Term], inputs: CharSet) -> list[Term] | None:
    """`formulas`, with one equation between functions of different inputs made a membership."""
    signs = polarities(formulas)
    for equation in _between_functions(formulas):
        if (equation, True) in signs and not any(map(_is_a_pattern, equation.children)):
            with suppress(budget.UndecidedError), budget.time_limit(budget.remaining() / 2):
                if found := paired(equation, formulas, inputs):
                    return found
    return None


def with_sides_compared(
    formulas: list[Term], inputs: CharSet
) -> tuple[list[Term], list[list[Term]]]:
    """Equivalent formulas, and some values of their strings that are likely to be a witness."""
    suspects = []
    signs = polarities(formulas)
    # One that must hold may become a membership, and so a precondition of the others.
    for equation in sorted(_between_functions(formulas), key=lambda x: (x, False) in signs):
        left, right = (set(t.variables(side)) for side in equation.children)
        if left & right:
            with suppress(budget.UndecidedError), budget.time_limit(budget.remaining() / 2):
                formulas, values = compared(equation, formulas, inputs)
                suspects += [values] if values else []
    return formulas, suspects


def _between_functions(formulas: Sequence[Term]) -> list[t.Equal]:
    transduced: set[Term] = set()
    for term in t.subterms(*formulas):
        if isinstance(term, t.Apply) or not transduced.isdisjoint(term.children):
            transduced.add(term)
    found = [x for x in t.subterms(*formulas) if x in transduced and is_string_equation(x)]
    return [x for x in found if isinstance(x, t.Equal)][:_MOST_EQUATIONS]


def _is_a_pattern(string: Term) -> bool:
    """Whether it is joined from inputs and constants, which the search defines by cutting."""
    parts = string.parts if isinstance(string, t.Concat) else (string,)
    return all(isinstance(part, t.Variable | t.Text) for part in parts)
