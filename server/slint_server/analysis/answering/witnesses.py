"""Finds a further witness for one question, and attaches it to an answer."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from slint_dsl.program import Program, Proof
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import NoReturnError
from slint_engine.incremental.cache import Cache, conjoined
from slint_engine.terms import Term, Value, Variable, build
from slint_engine.terms.result import Result
from slint_server.analysis.answering.findings import Answer, Run
from slint_server.analysis.answering.goals import Goal, formula_of
from slint_server.analysis.answering.replay import Replayer


class WitnessFinder:
    """Finds runs that answer a goal and meet further conditions."""

    def __init__(self, program: Program, cache: Cache) -> None:
        self._cache = cache
        self.replayer = Replayer(program)

    def find(self, goal: Goal, *conditions: Term) -> tuple[Result, Run | None]:
        near, far = goal.split((*goal.own, *conditions))
        result = conjoined(map(self._cache.decide, [*near, *far]))
        if result.verdict != "sat":
            return result, None
        return result, _confirmed(self.replayer.run(result.witness), goal)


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
    return answer
