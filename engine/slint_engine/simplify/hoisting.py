"""Finds the definitions that a formula makes on both sides of a case split.

`(c and y == a) or (not c and y == b)` is how SMT-LIB files say `y := if c then a else b`. As a
definition it can be substituted, and two strings that are computed alike become one term.
"""

from collections.abc import Iterable, Iterator

from slint_engine import build as b
from slint_engine import terms as t
from slint_engine.simplify.languages import only_word
from slint_engine.simplify.rewriting import conjuncts
from slint_engine.terms import Sort, Term


def hoisted(formulas: Iterable[Term]) -> list[Term]:
    """Equivalent conjuncts, with each such definition as an equation of its own."""
    return [part for formula in formulas for part in _hoisted(formula)]


def _hoisted(formula: Term) -> list[Term]:
    match formula:
        case t.Ite(test, then, otherwise):
            sides = conjuncts([then]), conjuncts([otherwise])
        case t.Or((one, other)):
            sides = conjuncts([one]), conjuncts([other])
            opposite = set(map(b.negation, sides[1]))
            tests = [literal for literal in sides[0] if literal in opposite]
            found = (x for test in tests if (x := _hoisted(t.Ite(test, one, other))) and len(x) > 1)
            return next(found, [formula])
        case _:
            return [formula]
    first, second = ({x: (value, by) for by in side for x, value in _values(by)} for side in sides)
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


def _values(literal: Term) -> Iterator[tuple[Term, Term]]:
    """Concatenations are left to the search, which may do better by splitting the variable."""
    match literal:
        case t.Matches(t.Variable() as variable, language):
            if (word := only_word(language)) is not None:
                yield variable, t.Text(word)
        case t.Equal(left, right) if left.sort is Sort.STRING:
            for one, other in ((left, right), (right, left)):
                if isinstance(one, t.Variable) and not isinstance(other, t.Concat):
                    yield one, other
