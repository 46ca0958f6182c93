"""Keeps the guesses that hold of every call that ends, by induction on the calls it makes.

The guesses must hold of a body whenever they hold of its inner calls. Those that a counterexample
breaks are dropped, and the others are checked again without them (the Houdini algorithm). What is
left supports itself.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from slint_engine.evaluate import Interpreter
from slint_engine.recursion.calls import Function
from slint_engine.recursion.summaries import Invariant, Summaries
from slint_engine.recursion.unrolling import Unroller, never_ending
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.result import Result

Solve: TypeAlias = Callable[[Sequence[Term]], Result]

_DEPTH_OF_A_TRIAL = 3


def inductive(guesses: Sequence[Invariant], solve: Solve) -> list[Invariant]:
    kept = list(dict.fromkeys(guesses))
    while True:
        functions = dict.fromkeys(guess.function for guess in kept)
        broken = next(filter(None, (_broken(each, kept, solve) for each in functions)), None)
        if broken is None:
            return kept
        kept = [guess for guess in kept if guess not in broken]


def _broken(function: Function, assumed: Sequence[Invariant], solve: Solve) -> set[Invariant]:
    """Some guesses about `function` that its body is not shown to keep; none if it keeps all."""
    summaries = Summaries(assumed)
    outputs = tuple(Unroller(summaries).terms(function.body, 0))
    claims = {x: x.of(function.parameters, outputs) for x in assumed if x.function is function}

    def ask(*wanted: Term) -> Result:
        return solve([*summaries.facts, b.negation(b.all_of(*wanted))])

    result = ask(*claims.values())
    if result.verdict == "unsat":
        return set()
    if result.verdict == "unknown":
        return {guess for guess, claim in claims.items() if ask(claim).verdict != "unsat"}
    # The true call on the same arguments, if it ends soon, may break more of them.
    call = function.call(function.parameters)
    trial = tuple(Unroller(never_ending).terms(call, _DEPTH_OF_A_TRIAL))
    run = Interpreter(result.witness)
    return {
        guess
        for guess, claim in claims.items()
        if not (run.value(claim) and run.value(guess.of(function.parameters, trial)))
    }
