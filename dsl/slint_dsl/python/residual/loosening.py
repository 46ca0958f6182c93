"""Formulas that allow more runs, without the operations on lists that are dear to decide.

A lambda becomes an automaton. That is huge if it compares a length with a large number, as `int`
does for its limit on digits, and there is none if it reads another unknown than its element.
"""

from collections.abc import Callable, Iterable

from slint_dsl.python.residual import lists
from slint_dsl.python.residual.expressions import (
    BINDERS,
    Code,
    Expr,
    Sort,
    below,
    is_open,
    substituted,
)
from slint_dsl.python.residual.logic import both, either, negation

_LARGEST_LENGTH = 1000


def looser(roots: Iterable[Code], unknown: Callable[[Sort], Expr]) -> dict[Expr, Code]:
    """For each dear part of `roots`, what equals it for some values of new `unknown`s."""
    found: dict[Expr, Code] = {}
    for each in below(*roots):
        if each.op in BINDERS and not each.holes and _is_dear(each.args[2]):
            xs, element, body = each.args
            found[each] = unknown(each.sort)
            if each.op == "any":
                xs = substituted(xs, found)
                surely, maybe = (lists.some(xs, element, _bound(body, x)) for x in (False, True))
                found[each] = either(surely, both(maybe, found[each]))
    return found


def _is_dear(body: Code) -> bool:
    return any(
        (x.op == "<=" and x.args[0].op == "length" and x.args[1] > _LARGEST_LENGTH)
        or (not x.holes and x.sort != "bool" and x.op != "list")
        for x in below(body)
    )


def _bound(test: Code, above: bool) -> Code:
    """A test that follows from this one, or if not `above`, one from which this follows."""
    if not is_open(test) or not _is_dear(test):
        return test
    match test:
        case Expr("not", (inner,)):
            return negation(_bound(inner, not above))
        case Expr("and", (left, right)):
            return both(_bound(left, above), _bound(right, above))
    return above
