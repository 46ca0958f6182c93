"""Splits a conjunction into parts that can be solved apart."""

from collections.abc import Iterable

from slint_engine.support.graphs import UnionFind
from slint_engine.terms import Term, Variable, subterms


def components(formulas: Iterable[Term]) -> list[list[Term]]:
    """Groups of formulas such that no variable occurs in two groups."""
    distinct = list(dict.fromkeys(formulas))
    linked: UnionFind[Term] = UnionFind()
    variable: set[Term] = set()
    for term in subterms(*distinct):
        if isinstance(term, Variable):
            variable.add(term)
        for child in term.children:
            if child in variable:
                variable.add(term)
                linked.merge(term, child)
    groups: dict[Term, list[Term]] = {}
    for formula in distinct:
        groups.setdefault(linked.find(formula), []).append(formula)
    return list(groups.values())
