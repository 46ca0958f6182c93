"""Loops over a list in which no round depends on an earlier one, as `any`, `filter` and `map`."""

from contextlib import suppress

from slint_dsl.python.library.recoding import recoded
from slint_dsl.python.loops.rounds import Round
from slint_dsl.python.loops.summaries import NoSummaryError, Summary
from slint_dsl.python.residual import lists, numbers, strings
from slint_dsl.python.residual.charwise import NotCharwiseError
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    holes_of,
    is_op,
    is_open,
    same,
    substituted,
)
from slint_dsl.python.residual.logic import both, choose, either, negation
from slint_dsl.python.running.gathering import each_part
from slint_dsl.python.running.machine import Machine


def summary(m: Machine, source: Expr, one: Round) -> Summary:
    assert one.element is not None
    element: Expr = one.element

    def stateless(code: Code) -> Code:
        if is_open(code) and (code.guessed or not code.holes.isdisjoint(one.registers)):
            raise NoSummaryError
        return code

    def done(stopped: bool) -> Expr:
        return lists.take_while(source, element, negation(one.leaves)) if stopped else source

    def last_of(xs: Expr, changes: Code, value: Code, initial: Code) -> Code:
        """`value` for the last element that `changes` the variable."""
        kept = lists.filtered(xs, element, stateless(changes))
        return choose(
            lists.is_empty(kept),
            initial,
            substituted(stateless(value), {element: lists.at(kept, -1)}),
        )

    def value_of(hole: Expr, stopped: bool) -> Code:
        if hole is element:
            return lists.at(lists.filtered(source, element, one.leaves), 0)
        initial, following = one.registers[hole]
        if following is hole or same(following, initial):
            return initial
        xs = done(stopped)
        if hole.sort == "bool":
            stays, rises = (stateless(substituted(following, {hole: x})) for x in (True, False))
            if stays is True:
                return either(initial, lists.some(xs, element, rises))
            if rises is False:
                return both(initial, negation(lists.some(xs, element, negation(stays))))
            if same(stays, rises):
                return last_of(xs, True, rises, initial)
            raise NoSummaryError
        try:
            increase = stateless(increase_of(following, hole))
            if xs.op == "chars" and hole.sort == "string":
                with suppress(NotCharwiseError):
                    return strings.concat(initial, recoded(m, xs.args[0], element, increase))
            return _accumulated(xs, element, initial, increase)
        except NoSummaryError:
            return last_of(xs, *_replacement(following, hole), initial)

    for addition in one.additions.values():
        each_part(addition, stateless)
    return Summary(lists.some(source, element, stateless(one.leaves)), value_of, done)


def increase_of(following: Code, hole: Expr) -> Code:
    """What a round adds to the end of a string or list, or to a number."""
    if is_op(following, "ite"):
        test, then, otherwise = following.args
        return choose(test, increase_of(then, hole), increase_of(otherwise, hole))
    if hole.sort == "int":
        _, parts = numbers.linear(following)
        carrier = next((part for part, k in parts.items() if k == 1 and hole in part.holes), None)
        if carrier is None or not (carrier is hole or carrier.op == "ite"):
            raise NoSummaryError
        return numbers.add(
            numbers.subtract(following, carrier),
            0 if carrier is hole else increase_of(carrier, hole),
        )
    is_text = hole.sort == "string"
    first, *rest = (strings.parts_of if is_text else lists.segments)(following) or [None]
    if first is not hole:
        if not is_op(first, "ite"):
            raise NoSummaryError
        rest.insert(0, increase_of(first, hole))
    return (strings.concat if is_text else lists.append)(*rest)


def _replacement(following: Code, hole: Expr) -> tuple[Code, Code]:
    """Whether a round gives a new value, and that value."""
    if hole not in holes_of(following):
        return True, following
    if following is hole:
        return False, hole
    if following.op != "ite":
        raise NoSummaryError
    test, then, otherwise = following.args
    (one, first), (other, second) = _replacement(then, hole), _replacement(otherwise, hole)
    value = second if one is False else first if other is False else choose(test, first, second)
    return choose(test, one, other), value


def _accumulated(xs: Expr, element: Expr, initial: Code, increase: Code) -> Code:
    if isinstance(increase, str) or (is_open(increase) and increase.sort == "string"):
        return strings.concat(initial, lists.join(lists.mapped(xs, element, increase), ""))
    if is_open(increase) and increase.sort == "list":
        return lists.append(initial, lists.flat_mapped(xs, element, increase))
    return numbers.add(initial, _total(xs, element, increase))


def _total(xs: Expr, element: Expr, number: Code) -> Code:
    constant, parts = numbers.linear(number)
    result = numbers.total(0, constant, lists.length(xs))
    for part, factor in parts.items():
        match part:
            case Expr("ite", (test, then, otherwise)):
                sides = ((test, then), (negation(test), otherwise))
                amount = numbers.add(
                    *(_total(lists.filtered(xs, element, x), element, n) for x, n in sides)
                )
            case Expr("length", (Expr(sort="string") as measured,)):
                amount = lists.length(lists.join(lists.mapped(xs, element, measured), ""))
            case _:
                raise NoSummaryError
        result = numbers.total(0, 1, result, factor, amount)
    return result
