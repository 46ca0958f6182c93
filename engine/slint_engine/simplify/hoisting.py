"""Finds the definitions that a formula makes on both sides of a case split.

`(c and y == a) or (not c and y == b)` is how SMT-LIB files say `y := if c then a else b`. As a
definition it can be substituted, and two strings that are computed alike become one term.
"""

from collections.abc import Iterable

from slint_engine import terms as t
from slint_engine.simplify.definitions import definitions_in
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet
from slint_engine.terms.conjuncts import conjuncts


def hoisted(formulas: Iterable[Term], alphabet: CharSet) -> list[Term]:
    """Equivalent conjuncts, with each such definition as an equation of its own."""
    return [part for formula in formulas for part in _hoisted(formula, alphabet)]


def _hoisted(formula: Term, alphabet: CharSet) -> list[Term]:
    match formula:
        case t.Ite(test, then, otherwise):
            sides = conjuncts(then), conjuncts(otherwise)
        case t.Or((one, other)):
            sides = conjuncts(one), conjuncts(other)
            opposite = set(map(b.negation, sides[1]))
            tests = [literal for literal in sides[0] if literal in opposite]
            options = (_hoisted(t.Ite(test, one, other), alphabet) for test in tests)
            return next((found for found in options if len(found) > 1), [formula])
        case _:
            return [formula]
    first, second = (_values(side, alphabet) for side in sides)
    for variable in first:
        if variable in second:
            value = b.if_then_else(test, first[variable][0], second[variable][0])
            if variable not in t.variables(value):
                used = first[variable][1], second[variable][1]
                rest = [
                    b.all_of(*(x for x in side if x is not by))
                    for side, by in zip(sides, used, strict=True)
                ]
                return [t.Equal(variable, value), t.Ite(test, *rest)]
    return [formula]


def _values(side: Iterable[Term], alphabet: CharSet) -> dict[Term, tuple[Term, Term]]:
    """The strings that `side` defines, each with its value and the literal that says so.

    Concatenations are left to the search, which may do better by splitting the variable.
    """
    return {
        variable: (value, literal)
        for literal in side
        for variable, value in definitions_in(literal, alphabet)
        if variable.sort is Sort.STRING and not isinstance(value, t.Concat)
    }
