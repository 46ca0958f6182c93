"""What one term asks of the search: operations that are not exact, and string equations.

A front end asks about a term as it builds it, and names the operands that it has asked about before
as `given`. Simplification is imported and tried only for a term that would otherwise be outside.
"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term
from slint_engine.terms.charset import UNICODE_SCALARS
from slint_engine.terms.operation import Operation

Sides: TypeAlias = tuple[Term, Term]

_MOST_SUBTERMS = 200
_SECONDS = 1.0
"""Past either bound a term is judged as it is written."""


def is_exact(term: Term, given: Collection[Term] = ()) -> bool:
    """Whether the search decides all the operations that `term` applies to the `given` terms."""
    if not _inexact(term, given):
        return True
    simpler = _simplified(term, *given)
    return simpler is not None and not _inexact(simpler[0], set(t.subterms(*simpler[1:])))


def _inexact(term: Term, given: Collection[Term]) -> bool:
    above = postorder([term], lambda x: () if x in given else x.children)
    return any(isinstance(x, Operation) and x not in given and not x.is_exact for x in above)


def equations_in(formula: Term, given: Collection[Term] = ()) -> tuple[list[Sides], list[Sides]]:
    """The string equations that may have to hold for `formula` to be true, and to be false."""
    found: dict[bool, list[Sides]] = {True: [], False: []}

    def parts(signed: tuple[Term, bool]) -> Iterator[tuple[Term, bool]]:
        term, positive = signed
        if term not in given and isinstance(term, t.Not | t.And | t.Or):
            yield from ((child, positive != isinstance(term, t.Not)) for child in term.children)

    for term, positive in postorder([(formula, True)], parts):
        if isinstance(term, t.Equal) and term not in given and _is_word_equation(term):
            found[positive].append((term.left, term.right))
    return found[True], found[False]


def _is_word_equation(equation: t.Equal) -> bool:
    sides = equation.children
    return sides[0].sort is Sort.STRING and not any(isinstance(side, t.Text) for side in sides)


@lru_cache(maxsize=1024)
def dissolves(left: Term, right: Term) -> bool:
    """Whether an equation becomes memberships and arithmetic, as `s == trim(s)` does."""
    from slint_engine.regular.equations import with_sides_compared
    from slint_engine.simplify.agreements import regular_equations

    if simpler := _simplified(t.Equal(left, right)):
        with suppress(budget.UndecidedError), budget.time_limit(_SECONDS):
            rest = t.substitute(simpler, regular_equations(simpler, UNICODE_SCALARS))
            return _has_no_equation(with_sides_compared(rest, UNICODE_SCALARS)[0])
    return False


@lru_cache(maxsize=1024)
def pairs(left: Term, right: Term) -> bool:
    """Whether an equation can define all its inputs at once, as `trim(s) == toLower(t)` can."""
    from slint_engine.regular.equations import with_a_pair

    if simpler := _simplified(t.Equal(left, right)):
        with suppress(budget.UndecidedError), budget.time_limit(2 * _SECONDS):
            return with_a_pair(simpler, UNICODE_SCALARS) is not None
    return False


def _has_no_equation(formulas: list[Term]) -> bool:
    return not any(any(equations_in(formula)) for formula in formulas)


def _simplified(*terms: Term) -> list[Term] | None:
    from slint_engine.simplify.rewriting import simplified

    if next(islice(t.subterms(*terms), _MOST_SUBTERMS, None), None) is None:
        with suppress(budget.UndecidedError), budget.time_limit(_SECONDS):
            return simplified(terms)
    return None
