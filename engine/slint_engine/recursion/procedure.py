"""Decides a question with recursive calls, if unrolling finds a witness or induction a proof.

The attempts take turns, cheapest first. Each question that they ask gets a slice of time; if one
ran out, all begin again with longer slices, and with the answers that they already have.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import NoReturnError
from slint_engine.recursion import guesses
from slint_engine.recursion.calls import outputs_in
from slint_engine.recursion.induction import inductive
from slint_engine.recursion.summaries import Invariant, Summaries
from slint_engine.recursion.unrolling import TooManyCallsError, Unroller, called_by, never_ending
from slint_engine.search import procedure
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.terms import Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.result import Result

DEPTHS = (1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64)
_FIRST_SLICE = 0.5
_GROWTH = 4


def decide(formulas: Sequence[Term], *, alphabet: CharSet, readable: bool) -> Result:
    """`search.procedure.decide`, for formulas with calls in them."""
    attempts = _Attempts(formulas, alphabet, readable=readable)
    with suppress(budget.UndecidedError):
        while (result := attempts.round()) is None and attempts.lacked_time:
            attempts.seconds *= _GROWTH
        if result is not None:
            return result
    names = ", ".join(dict.fromkeys(f"`{each.name}`" for each in attempts.functions)) or "a call"
    reason = (
        f"{names} is recursive: no input was found that needs up to {attempts.deepest} nested "
        "calls, and induction did not rule out the others"
    )
    if budget.remaining() <= 0:
        reason = f"{budget.OutOfTimeError()}, as {reason}"
    return Result(verdict="unknown", reason=reason)


class _Attempts:
    def __init__(self, formulas: Sequence[Term], alphabet: CharSet, *, readable: bool) -> None:
        self._formulas, self._alphabet, self._readable = formulas, alphabet, readable
        self._answers: dict[tuple[Term, ...], Result] = {}
        self.functions = list(reachable((x.function for x in outputs_in(formulas)), called_by))
        self.seconds = _FIRST_SLICE
        self.lacked_time = False
        self.deepest = 0
        """No witness needs only this depth."""

    def round(self) -> Result | None:
        self.lacked_time = False
        with suppress(TooManyCallsError):
            return next(filter(None, self._results()), None)
        return None

    def _results(self) -> Iterator[Result | None]:
        formulas = self._formulas
        invariants: list[Invariant] = []
        for depth in DEPTHS:
            yield self._witness(depth)
            if depth == 1:
                yield self._proof(0, [])
            elif depth == 2:
                claims = list(guesses.from_the_claim(formulas))
                yield self._proof(0, inductive(claims, self._solve))
            elif depth == 3:
                more = [
                    x for each in self.functions for x in guesses.from_templates(each, formulas)
                ]
                invariants = inductive([*more, *claims], self._solve)
                yield from (self._proof(shallow, invariants) for shallow in (0, 1, 2))
            elif self.deepest < depth:
                return
            else:
                yield self._proof(depth, invariants if depth == 4 else [])

    def _witness(self, depth: int) -> Result | None:
        unrolled = Unroller(never_ending).question(self._formulas, depth)
        result = self._solve(unrolled, readable=self._readable)
        if result.verdict == "unsat":
            self.deepest = max(self.deepest, depth)
        if result.verdict != "sat":
            return None
        run = Interpreter(result.witness)
        with suppress(NoReturnError):
            if all(map(run.value, self._formulas)):
                witness = {x.name: run.value(x) for x in t.variables(*self._formulas)}
                return replace(result, witness=witness)
        return None

    def _proof(self, depth: int, invariants: Sequence[Invariant]) -> Result | None:
        summaries = Summaries(invariants)
        unrolled = Unroller(summaries).question(self._formulas, depth)
        result = self._solve([*summaries.facts, *unrolled])
        return result if result.verdict == "unsat" else None

    def _solve(self, formulas: Sequence[Term], *, readable: bool = False) -> Result:
        key = tuple(formulas)
        if key in self._answers:
            return self._answers[key]
        budget.check()
        with budget.time_limit(self.seconds):
            result = procedure.decide(formulas, alphabet=self._alphabet, readable=readable)
            if result.verdict == "unknown" and budget.remaining() <= 0:
                self.lacked_time = True
                return result
        self._answers[key] = result
        return result
