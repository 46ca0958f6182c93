"""What is still known of a list that a loop with no summary only appends to and takes from.

Each of its elements was there at the start, or some round added it. So it is that round's addition
for some list of elements, which is a guess. Tests of the loop's state may go either way.
"""

from collections.abc import Iterator

from slint_dsl.python.loops.rounds import Round
from slint_dsl.python.loops.summaries import NoSummaryError
from slint_dsl.python.residual import lists, slices
from slint_dsl.python.residual.expressions import Code, Expr, holes_of, is_open
from slint_dsl.python.residual.logic import any_of, both, negation


def possible_list(one: Round, variable: Expr, source: Expr, guess: Expr) -> Expr:
    """Covers each content of `variable`, for some value of `guess`. It must start empty."""
    assert one.element is not None
    element = one.element
    initial, following = one.registers[variable]
    additions = list(_additions(following, variable, negation(one.leaves)))
    values = {value for _, value in additions}
    if initial is not lists.EMPTY or len(values) != 1:
        raise NoSummaryError
    (value,) = values
    if not _is_stateless(value, one):
        raise NoSummaryError
    added = any_of(_may_be(True, test, one) for test, _ in additions)
    kept = lists.filtered(guess, element, both(_may_be_in(element, source), added))
    return lists.mapped(kept, element, value)


def _additions(xs: Expr, variable: Expr, test: Code) -> Iterator[tuple[Code, Code]]:
    match xs:
        case Expr("ite", (condition, then, otherwise)):
            yield from _additions(then, variable, both(test, condition))
            yield from _additions(otherwise, variable, both(test, negation(condition)))
        case Expr("append", parts):
            yield from (each for part in parts for each in _additions(part, variable, test))
        case Expr("list", elements):
            yield from ((test, each) for each in elements)
        case Expr("sublist" | "backwards", (inner, *_)):
            yield from _additions(inner, variable, test)
        case _ if xs is not variable:
            raise NoSummaryError


def _is_stateless(code: Code, one: Round) -> bool:
    return not (is_open(code) and code.guessed) and holes_of(code).isdisjoint(one.registers)


def _may_be(truth: bool, test: Code, one: Round) -> Code:
    """A test of the element alone, which holds if `test` has this `truth` in some state."""
    if _is_stateless(test, one):
        return test if truth else negation(test)
    if test.op == "not":
        return _may_be(not truth, test.args[0], one)
    if test.op != "and":
        return True
    sides = [_may_be(truth, side, one) for side in test.args]
    return both(*sides) if truth else any_of(sides)


def _may_be_in(element: Expr, source: Expr) -> Code:
    match source:
        case Expr("split", (_, str(separator))):
            return negation(slices.contains(element, separator))
        case Expr("sublist" | "backwards" | "filter", (inner, *_)):
            return _may_be_in(element, inner)
    return True
