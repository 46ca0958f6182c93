"""Finds where two strings differ that are otherwise computed alike."""

from functools import cache
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.terms import Sort, Term

_Pairs: TypeAlias = tuple[tuple[Term, Term], ...]


def differences(left: Term, right: Term) -> _Pairs:
    """The innermost pairs of strings such that, if each pair is equal, so are the two."""

    @cache
    def below(one: Term, other: Term) -> _Pairs | None:
        if one is other:
            return ()
        if one.children and _operation(one) == _operation(other):
            found = list(map(below, one.children, other.children))
            if None not in found:
                return tuple(dict.fromkeys(pair for pairs in found for pair in pairs or ()))
        return ((one, other),) if one.sort is Sort.STRING else None

    return below(left, right) or ()


def _operation(term: Term) -> Term:
    """`term` with a blank for each child."""
    return term.mapped(lambda child: t.Variable("", child.sort))
