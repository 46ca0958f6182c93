"""Keeps the guesses that hold of every call that ends, by induction on the calls it makes.

A guess must hold of a body whenever all the guesses hold of its inner calls. One that does not is
dropped, and the others are checked again without it (the Houdini algorithm). What is left supports
itself. Runs on a few arguments drop most guesses before the solver is asked.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from slint_engine.evaluate import Interpreter
from slint_engine.recursion.calls import ENDS, Function, Outputs
from slint_engine.recursion.summaries import Invariant, Summaries
from slint_engine.recursion.unrolling import Unroller, never_ending
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.result import Result

Solve: TypeAlias = Callable[[Sequence[Term]], Result]

_DEPTH_OF_A_TRIAL = 3


def inductive(guesses: Sequence[Invariant], solve: Solve) -> list[Invariant]:
    kept = list(dict.fromkeys(guesses))
    trials = {function: _first_rounds(function) for function, _ in kept}
    checked = 0
    while checked < len(kept):
        guess = kept.pop(0)
        result = solve(_failure(guess, [guess, *kept]))
        if result.verdict == "unsat":
            kept.append(guess)
            checked += 1
        else:
            run = Interpreter(result.witness)
            kept = [x for x in kept if run.value(x.of(x.function.parameters, trials[x.function]))]
            checked = 0
    return kept


def _failure(guess: Invariant, assumed: Sequence[Invariant]) -> list[Term]:
    """A body ends and breaks `guess`, though its inner calls keep all that is `assumed`."""
    function, summaries = guess.function, Summaries(assumed)
    outputs = tuple(Unroller(summaries).terms(function.body, 0))
    return [*summaries.facts, outputs[ENDS], b.negation(guess.of(function.parameters, outputs))]


def _first_rounds(function: Function) -> Outputs:
    """The outputs of the calls that end soon. A guess that one of them breaks is false."""
    call = function.call(function.parameters)
    return tuple(Unroller(never_ending).terms(call, _DEPTH_OF_A_TRIAL))
