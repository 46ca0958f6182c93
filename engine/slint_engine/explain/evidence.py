"""What follows from some premises, asked one guess at a time.

Each refuted guess leaves an input that meets the premises. These samples refute most later guesses
without the solver. Only an `unsat` makes a guess count as proved.
"""

from collections.abc import Sequence

from slint_engine.evaluate import Interpreter
from slint_engine.explain.cores import Solve
from slint_engine.support import budget
from slint_engine.terms import Term, Value, build
from slint_engine.terms.result import Result

_SECONDS_FOR_A_QUESTION = 1.0


def briefly(solve: Solve) -> Solve:
    """`solve` for questions that we can do without. It raises once the enclosing time is over."""

    def brief(formulas: Sequence[Term]) -> Result:
        budget.check()
        with budget.time_limit(_SECONDS_FOR_A_QUESTION):
            return solve(formulas)

    return brief


class Sample(Interpreter):
    """One input, on which terms can be run."""

    def __init__(self, result: Result) -> None:
        super().__init__(result.witness)
        self.inputs = result.witness

    def number(self, term: Term) -> int:
        return int(self.value(term))


class Evidence:
    """Some premises, with the inputs found so far that meet them."""

    def __init__(self, premises: Sequence[Term], solve: Solve) -> None:
        self.premises = list(premises)
        self._solve = solve
        self.samples: list[Sample] = []
        """Empty only if the premises are not known to be satisfiable."""
        self._ask()

    def _ask(self, *formulas: Term) -> Result:
        result = self._solve([*self.premises, *formulas])
        if result.verdict == "sat":
            self.samples.append(Sample(result))
        return result

    def proves(self, formula: Term) -> bool:
        if not all(sample.value(formula) for sample in self.samples):
            return False
        return self._ask(build.negation(formula)).verdict == "unsat"

    def values(self, term: Term) -> list[Value]:
        """The different values that `term` has had so far."""
        return list(dict.fromkeys(sample.value(term) for sample in self.samples))

    def highest(self, measure: Term) -> Sample:
        return max(self.samples, key=lambda sample: sample.number(measure))

    def upper_bound(self, measure: Term, limit: int) -> int | None:
        """The least bound on `measure` that can be proved, if that is no more than `limit`.

        Bounds tend to lie at an end, so both ends are tried before the bisection.
        """
        if not self.proves(build.at_most(measure, limit)):
            return None
        low = self.highest(measure).number(measure)
        ends = [low, limit - 1]
        while low < limit:
            guess = max(ends.pop(), low) if ends else (low + limit) // 2
            if self.proves(build.at_most(measure, guess)):
                limit = guess
            else:
                low = max(guess + 1, self.highest(measure).number(measure))
        return limit

    def lower_bound(self, measure: Term, limit: int) -> int | None:
        """The greatest bound below `measure` that can be proved, if that is at least `limit`."""
        bound = self.upper_bound(build.scale(-1, measure), -limit)
        return None if bound is None else -bound
