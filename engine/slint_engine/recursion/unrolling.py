"""Replaces calls by their bodies to some depth, and the calls that remain by what is given."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.evaluate.interpreter import NoReturnError, evaluate
from slint_engine.lists.traversal import Traversal
from slint_engine.recursion.calls import (
    ENDS,
    FIRST_RESULT,
    RETURNS,
    Function,
    Output,
    Outputs,
    outputs_in,
)
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms.conjuncts import conjuncts

StandIn: TypeAlias = Callable[[Function, tuple[Term, ...]], Outputs]
"""What takes the place of a call that is not unrolled. The arguments hold no call."""

_MOST_BODIES = 400


class TooManyCallsError(budget.UndecidedError):
    def __init__(self) -> None:
        super().__init__(f"it takes more than {_MOST_BODIES} unrolled calls")


def never_ending(function: Function, _: tuple[Term, ...]) -> Outputs:
    """With this stand-in, a call that ends does so within the depth, and has its true outputs."""
    return tuple(map(b.constant, function.without_return(ends=False)))


class Unroller:
    """Each call has one stand-in, however often and at whatever depth it is met."""

    def __init__(self, stand_in: StandIn) -> None:
        self._stand_in = stand_in
        self._calls: dict[tuple[Function, tuple[Term, ...], int], Outputs] = {}
        self._lambdas = 0

    def question(self, formulas: Sequence[Term], depth: int) -> list[Term]:
        """`formulas`, where a result may be read even if its call does not return."""
        required = set(conjuncts(*formulas))
        guarded: dict[Term, Term] = {}
        for term in t.subterms(*formulas):
            guarded[term] = new = term.mapped(guarded.__getitem__)
            if not (isinstance(term, Output) and isinstance(new, Output)):
                continue
            if not t.variables(new):
                with suppress(NoReturnError):
                    guarded[term] = b.constant(evaluate(new, {}))
                    continue
            if term.place >= FIRST_RESULT:
                returns = term.function.call(term.arguments)[RETURNS]
                if returns not in required:
                    default = term.function.without_return(ends=False)[term.place]
                    test = term.function.call(new.arguments)[RETURNS]
                    guarded[term] = b.if_then_else(test, new, default)
        return self.terms([guarded[formula] for formula in formulas], depth)

    def terms(self, roots: Sequence[Term], depth: int) -> list[Term]:
        done: dict[Term, Term] = {}
        for term in t.subterms(*roots):
            new = term.mapped(done.__getitem__)
            if isinstance(new, Output):
                new = self._call(new.function, new.arguments, depth)[new.place]
            elif isinstance(new, Traversal) and new.recurses and self._stand_in is never_ending:
                # Any other stand-in would have to differ from one element to the next.
                self._lambdas += 1
                element = t.Variable(f"\0each{self._lambdas}", Sort.STRING)
                [body] = self.terms([new.body.on(element, new.captured)], depth)
                new = new.over(new.subject, element, body)
            done[term] = new
        return [done[root] for root in roots]

    def _call(self, function: Function, arguments: tuple[Term, ...], depth: int) -> Outputs:
        key = function, arguments, depth
        if key not in self._calls:
            budget.check()
            if len(self._calls) > _MOST_BODIES:
                raise TooManyCallsError
            if depth:
                outputs = self.terms(function.body_for(arguments), depth - 1)
            else:
                outputs = list(self._stand_in(function, arguments))
            if not can_stop(function):
                outputs[ENDS] = outputs[RETURNS]
            self._calls[key] = tuple(outputs)
        return self._calls[key]


def called_by(function: Function) -> list[Function]:
    return [output.function for output in outputs_in(function.body)]


def can_stop(function: Function) -> bool:
    """False if nothing but an inner call can keep it, or what it calls, from returning."""
    for each in reachable([function], called_by):
        pending = [each.body[RETURNS]]
        for formula in pending:
            if isinstance(formula, t.And):
                pending += formula.operands
            elif isinstance(formula, t.Or):
                # A requirement under a guard comes last.
                pending.append(formula.operands[-1])
            elif formula is not t.TRUE and not _is_return(formula):
                return True
    return False


def _is_return(formula: Term) -> bool:
    return isinstance(formula, Output) and formula.place == RETURNS
