"""Whether a formula can gain from a part of it being true, or false, or either."""

from collections.abc import Iterable, Iterator

from slint_engine import terms as t
from slint_engine.support.graphs import reachable
from slint_engine.terms import Sort, Term


def polarities(formulas: Iterable[Term]) -> dict[tuple[Term, bool], None]:
    """Has `(x, True)` unless making `x` false keeps `formulas` true, and likewise `(x, False)`."""
    return reachable([(formula, True) for formula in formulas], _below)


def _below(signed: tuple[Term, bool]) -> Iterator[tuple[Term, bool]]:
    term, sign = signed
    match term:
        case t.Not(operand):
            yield operand, not sign
        case t.And(operands) | t.Or(operands):
            yield from ((operand, sign) for operand in operands)
        case t.Ite(test, then, otherwise) if term.sort is Sort.BOOL:
            yield from ((test, True), (test, False), (then, sign), (otherwise, sign))
        case _:
            yield from ((child, either) for child in term.children for either in (True, False))
