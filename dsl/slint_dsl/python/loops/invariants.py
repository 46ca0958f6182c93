"""What is still known of a variable after any number of rounds of a loop that has no summary.

A counter that only rises is no lower. A string that only grows has gained what rounds can add. Each
element of a list is what some round adds, where tests of the loop's state may go either way.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress

from slint_dsl.python.loops.pieces import increase_of
from slint_dsl.python.loops.rounds import Round
from slint_dsl.python.loops.summaries import NoSummaryError
from slint_dsl.python.residual import lists, numbers, slices, strings
from slint_dsl.python.residual.expressions import Code, Expr, below, holes_of, is_open, substituted
from slint_dsl.python.residual.facts import Facts
from slint_dsl.python.residual.logic import any_of, both, negation
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex


def possible(
    one: Round, variable: Expr, source: Expr | None, guess: Callable[[Regex], Expr]
) -> Code:
    """Covers each content of `variable`, for some value of a `guess` in a language."""
    with suppress(NoSummaryError):
        if variable.sort == "list" and source is not None:
            return _possible_list(one, variable, source, guess(r.ANYTHING))
        if variable.sort in ("int", "string") and variable in one.registers:
            initial, following = one.registers[variable]
            increase = increase_of(following, variable)
            if variable.sort == "string":
                return strings.concat(initial, guess(r.repeat(Facts().shape(increase))))
            low, high = numbers.bounds(increase)
            if low >= 0 or high <= 0:
                return (numbers.maximum if low >= 0 else numbers.minimum)(
                    guess(r.ANYTHING), initial
                )
    return guess(r.ONE_CHAR if variable.args[1] else r.ANYTHING)


def _possible_list(one: Round, variable: Expr, source: Expr, guess: Expr) -> Expr:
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
    adds = any_of(test for test, _ in additions)
    for test in [x for x in below(adds) if value is element and _sought(x, variable) is not None]:
        # The list can hold a word only if some round added it while the list did not.
        first_time = _may_be(True, substituted(adds, {test: False}), one)
        is_possible = substituted(first_time, {element: _sought(test, variable)})
        adds = substituted(adds, {test: both(test, is_possible)})
    added = _may_be(True, adds, one)
    kept = lists.filtered(guess, element, both(_may_be_in(element, source), added))
    return lists.mapped(kept, element, value)


def _sought(test: Expr, variable: Expr) -> str | None:
    """The word, if `test` is that some element of `variable` is that word."""
    match test:
        case Expr("in", (Expr("at", (xs, _)), r.Word(word), _)) if xs is variable and word:
            return word
    return None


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
