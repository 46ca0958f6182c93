"""Finds a further witness for one question, and attaches it to an answer."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from string import ascii_letters, digits

from slint_dsl.program import Program, Proof
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import NoReturnError
from slint_engine.incremental.cache import Cache, conjoined
from slint_engine.search.tidying import without_needless_characters
from slint_engine.support import budget
from slint_engine.terms import Term, Value, Variable, build, regex
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import recurse_anywhere
from slint_engine.terms.parts import Part
from slint_engine.terms.result import Result
from slint_server.analysis.answering.comparisons import failing_sides
from slint_server.analysis.answering.findings import Answer, Run
from slint_server.analysis.answering.goals import Goal, formula_of
from slint_server.analysis.answering.replay import Replayer

_SECONDS_FOR_VARIETY = 1.0
_LONGEST_AVOIDED = 40
_WORD = CharSet.of(ascii_letters + digits + "_")


class WitnessFinder:
    """Finds runs that answer a goal and meet further conditions."""

    def __init__(self, program: Program, cache: Cache) -> None:
        self._cache = cache
        self._inputs = variables_of(program)
        self.replayer = Replayer(program)

    def find(self, goal: Goal, *conditions: Term) -> tuple[Result, Run | None]:
        near, far = goal.split((*goal.own, *conditions))
        result = conjoined(map(self._cache.decide, [*near, *far]))
        if result.verdict != "sat":
            return result, None
        result = tidied(result, near)
        return result, _confirmed(self.replayer.run(result.witness), goal)

    def find_unlike(
        self, goal: Goal, seen: Sequence[Mapping[str, Value]]
    ) -> tuple[Result, Run | None]:
        """A run that differs from each of `seen` in an input that bears on `goal`.

        A counterexample is, if possible, no earlier one with characters added, or with other
        letters or digits in the same places.
        """
        names = goal.relevant_inputs() if goal.own else None
        inputs = [x for x in self._inputs if names is None or x.name in names]
        for characters in (_same_kind, CharSet.of) if goal.question.kind == "prove" else ():
            conditions = [
                build.any_of(*(_apart(x, values[x.name], characters) for x in inputs))
                for values in seen
            ]
            seconds = min(_SECONDS_FOR_VARIETY, budget.remaining() / 4)
            with suppress(budget.UndecidedError), budget.time_limit(seconds):
                if (found := self.find(goal, *conditions))[1]:
                    return found
        return self.find(goal, *unlike(seen, inputs))


def tidied(result: Result, parts: Sequence[Part]) -> Result:
    """`result` with no needless character in the inputs of `parts`, which it satisfies."""
    formulas = [formula for part in parts for formula in part.formulas]
    own = {name: result.witness[name] for part in parts for name in sorted(part.names)}
    if not any(own.values()) or recurse_anywhere(formulas):
        return result
    return replace(result, witness={**result.witness, **without_needless_characters(own, formulas)})


def _apart(variable: Variable, value: Value, characters: Callable[[str], CharSet]) -> Term:
    """That `variable` does not hold `value`, even with gaps, or with other such `characters`."""
    if not isinstance(value, str) or not 0 < len(value) <= _LONGEST_AVOIDED:
        return build.negation(build.equal(variable, value))
    parts = [x for c in value for x in (regex.Chars(characters(c)), regex.ANYTHING)]
    return build.negation(build.matches(variable, regex.sequence(regex.ANYTHING, *parts)))


def _same_kind(character: str) -> CharSet:
    return _WORD if ord(character) in _WORD else CharSet.of(character)


def unlike(seen: Iterable[Mapping[str, Value]], inputs: Sequence[Variable]) -> Iterator[Term]:
    """For each witness in `seen`, the formula "one of `inputs` has another value than there"."""
    for values in seen:
        yield build.any_of(*(build.negation(build.equal(v, values[v.name])) for v in inputs))


def variables_of(program: Program) -> list[Variable]:
    return [declared.variable for declared in program.inputs]


def _confirmed(run: Run, goal: Goal) -> Run:
    if not run.answers(goal.question):
        raise AssertionError("the interpreter does not confirm the witness")
    return run


def witnessed(answer: Answer, run: Run, goal: Goal, program: Program) -> Answer:
    """`answer` with `run` as its witness."""
    answer = answer._replace(run=_confirmed(run, goal))
    if goal.question.kind == "file":
        return answer._replace(relevant=frozenset(run.inputs))
    answer = answer._replace(relevant=goal.relevant_inputs())
    if isinstance(step := program.steps[goal.question.step], Proof):
        interpreter = Interpreter(run.inputs)
        for call in step.calls:
            with suppress(NoReturnError):
                if not interpreter.value(formula_of(call)):
                    return answer._replace(stopped_call=call.span)
        if step.expression:
            return answer._replace(sides=failing_sides(step.expression, run.inputs))
    return answer
