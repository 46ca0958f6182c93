"""Stands free variables in for calls, with what is known of every call of their function.

A loop, where each inner call is a tail call, returns what its last round returns. That round ran on
some arguments and took a way with no call, so its results are those of such a way on free
arguments. This alone proves what the test that ends the loop says.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.recursion.calls import (
    ENDS,
    FIRST_RESULT,
    RETURNS,
    Function,
    Output,
    Outputs,
    outputs_in,
)
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b

_MOST_WAYS = 64


class Invariant(NamedTuple):
    """A formula over the parameters, the results and `RETURNED`, for the calls that end.

    Any other variable in it is an input of the question, and it holds whatever that input is.
    """

    function: Function
    formula: Term

    def of(self, arguments: Sequence[Term], outputs: Outputs) -> Term:
        names = (*self.function.parameters, RETURNED, *self.function.results)
        given: dict[Term, Term] = dict(zip(names, (*arguments, *outputs[RETURNS:]), strict=True))
        return b.implies(outputs[ENDS], t.substitute([self.formula], given)[0])


RETURNED = t.Variable("\0returned", Sort.BOOL)


class Summaries:
    """A stand-in for `Unroller`. For every input, the true outputs are among those it allows."""

    def __init__(self, invariants: Sequence[Invariant]) -> None:
        self._invariants = invariants
        self._count = 0
        self.facts: list[Term] = []

    def __call__(self, function: Function, arguments: tuple[Term, ...]) -> Outputs:
        ends, returns = (self._fresh(RETURNED) for _ in range(FIRST_RESULT))
        self.facts.append(b.implies(returns, ends))
        results = [self._fresh(result) for result in function.results]
        if last := _last_round(function):
            free: Mapping[Term, Term] = {x: self._fresh(x) for x in function.parameters}
            taken, *results = t.substitute(last, free)
            self.facts.append(b.implies(returns, taken))
        outputs = ends, returns, *results
        own = (each for each in self._invariants if each.function is function)
        self.facts += [invariant.of(arguments, outputs) for invariant in own]
        return outputs

    def _fresh(self, like: t.Variable) -> Term:
        self._count += 1
        return type(like)(f"\0call{self._count}", like.sort)


def _last_round(function: Function) -> Outputs | None:
    """For a loop: that a way without a call is taken, and the results of that way."""
    exits: list[tuple[Term, Outputs]] = []
    for count, (tests, results) in enumerate(_ways(t.TRUE, function.body[FIRST_RESULT:])):
        first = results[0]
        if count > _MOST_WAYS or outputs_in([tests]):
            return None
        if not outputs_in(results):
            exits.append((tests, results))
        elif (
            not isinstance(first, Output)
            or results != function.call(first.arguments)[FIRST_RESULT:]
        ):
            return None
    if not exits:
        return None
    merged = exits[-1][1]
    for tests, results in exits[:-1]:
        merged = tuple(b.if_then_else(tests, *pair) for pair in zip(results, merged, strict=True))
    return b.any_of(*(tests for tests, _ in exits)), *merged


def _ways(tests: Term, results: Outputs) -> Iterator[tuple[Term, Outputs]]:
    """Splits the conditionals at the top of `results`, as far as there are calls below them."""
    choice = next((x for x in results if isinstance(x, t.Ite) and outputs_in([x])), None)
    if choice is None:
        yield tests, results
        return
    test = choice.condition
    for side, literal in ((1, test), (2, b.negation(test))):
        chosen = (
            x.children[side] if isinstance(x, t.Ite) and x.condition is test else x for x in results
        )
        yield from _ways(b.all_of(tests, literal), tuple(chosen))
