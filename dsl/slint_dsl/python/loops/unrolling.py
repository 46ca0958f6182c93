"""Loops that have no summary: the first rounds are run one by one, and guesses cover the rest."""

from collections.abc import Callable
from functools import cache, partial

from slint_dsl.python import limits
from slint_dsl.python.loops import induction
from slint_dsl.python.loops.invariants import possible
from slint_dsl.python.loops.rounds import Round, trial
from slint_dsl.python.loops.summaries import ADVICE, guess_for
from slint_dsl.python.residual import numbers
from slint_dsl.python.residual.expressions import Code, Expr, UnmodelledError, hole
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.running.gathering import AnyMembers
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Consumer, Range

_CONSTRUCT = f"this loop after its first {limits.UNROLLED_ROUNDS} rounds"


def unroll(
    m: Machine,
    size: Code,
    element_at: Callable[[int], Code],
    element: Expr,
    body: Consumer,
    source: Expr | Range,
) -> None:
    """Runs `body` on the elements of `source`, of which there are `size`."""
    end, most, start = object(), m.facts.ceiling(size, limits.MAX_BOUNDED_ROUNDS), m.store

    def one_round(index: int) -> None:
        body(m.refined(element_at(index)))

    def rounds() -> None:
        if is_left_to_induction(m):
            induction.skip_rounds(m, any_round(m, element, body), body, end, source, size)
        for index in range(m.rounds if most is None else most):
            m.branch(numbers.at_most(size, index), lambda: m.jump(end))
            m.attempt(partial(one_round, index))
        if most is None:
            m.branch(numbers.at_most(size, m.rounds), lambda: m.jump(end))
            # Guesses cover the first rounds too, and more is known of the state before those.
            m.store = start
            pieces = source if isinstance(source, Expr) and source.op != "chars" else None
            guessed_rounds(m, any_round(m, element, body), body, end, pieces)

    m.block(end, rounds)


def any_round(m: Machine, element: Expr, body: Consumer) -> Round:
    return trial(m, element, lambda: body(element), sets=AnyMembers(_CONSTRUCT))


def is_left_to_induction(m: Machine) -> bool:
    """A loop inside the trial of another has no one state to speak of, so it is not."""
    return not m.rounds and not m.holes and not m.importing


def guessed_rounds(
    m: Machine, one: Round, body: Consumer, end: object, source: Expr | None = None
) -> None:
    """Goes on from any state that the variables might have, for the round that ends the loop."""
    if not one.is_faithful:
        raise UnmodelledError(_CONSTRUCT, ADVICE)
    sites, holes = m.sites, m.holes

    @cache
    def guess(stand_in: Expr) -> Code:
        if stand_in in one.registers and one.registers[stand_in].next is stand_in:
            return one.registers[stand_in].initial
        with m.setting(m, sites=sites, holes=holes):
            return possible(one, stand_in, source, partial(guess_for, m, stand_in, _CONSTRUCT))

    one.restore(m, guess)
    if one.element is None:
        m.branch(negation(guess(hole("bool"))), m.cover)
    else:
        m.branch(guess(hole("bool")) if one.ways_out else True, lambda: m.jump(end))
    body(None if one.element is None else guess(one.element))
    m.cover()
