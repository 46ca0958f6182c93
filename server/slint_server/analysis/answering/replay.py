"""Runs a program on given inputs with the plain interpreter.

The witnesses of one file mostly differ in a few inputs. So the run that got furthest is kept, and
the next one evaluates only the steps that read an input that differs from it. Outcomes can
also be remembered from one version of a program to the next.

A recursive call that the interpreter gives up is taken not to return: the run ends there, unless
the call is in a `prove`, which it does not refute.
"""

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import TypeAlias

from slint_dsl.program import Assignment, Branch, Input, Program, Proof, Requirement, Step, Type
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import DEFAULTS, NoReturnError
from slint_engine.support.recent import Recent
from slint_engine.terms import TRUE, Term, Value, Variable, build
from slint_engine.terms.charset import UNICODE_SCALARS
from slint_engine.terms.parts import inputs_of
from slint_server.analysis.answering.findings import Run

Memory: TypeAlias = Recent[Hashable, tuple[Value | None]]
"""The outcome of a step, by its terms and the values of the inputs below them."""

_MOST_INPUTS = 8
"""With more inputs below a step, its key would cost more than its evaluation."""


class Replayer:
    """Runs one program on one input after another, reusing what they have in common."""

    def __init__(self, program: Program, memory: Memory | None = None) -> None:
        self._memory = memory
        self._steps = program.steps
        self._variables = [declared.variable for declared in program.inputs]
        named: list[Input | Assignment] = [*program.inputs]
        named += [step for step in program.steps if isinstance(step, Assignment)]
        self._lists = frozenset(each.name for each in named if each.type is Type.LIST)
        self._furthest: Run | None = None

    def run(self, given: Mapping[str, Value]) -> Run:
        """The run on `given`. An input that it lacks, or has of another type, is empty or zero."""
        inputs = {each.name: self._admitted(each, given.get(each.name)) for each in self._variables}
        outcomes, stale = self._reusable(inputs)
        interpreter = Interpreter(inputs)
        stop = None
        for index in stale:
            step = self._steps[index]
            outcomes[index] = self._outcome(step, inputs, interpreter)
            if outcomes[index] is False and isinstance(step, Requirement):
                stop = index
                del outcomes[stop + 1 :]
                break
        run = Run(inputs, tuple(outcomes), stop, self._lists)
        if self._furthest is None or len(outcomes) > len(self._furthest.outcomes):
            self._furthest = run
        return run

    def _admitted(self, variable: Variable, value: Value | None) -> Value:
        known = self._furthest is not None and value is self._furthest.inputs[variable.name]
        if value is not None and (known or variable.admits(value, UNICODE_SCALARS)):
            return value
        return DEFAULTS[variable.sort]

    def _outcome(
        self, step: Step, inputs: Mapping[str, Value], interpreter: Interpreter
    ) -> Value | None:
        term, key = term_of(step), None
        if self._memory and len(names := _reads(step)) <= _MOST_INPUTS:
            key = (step.guard, term, *(inputs[name] for name in sorted(names)))
            if known := self._memory.get(key):
                return known[0]
        try:
            outcome = interpreter.value(term) if interpreter.value(step.guard) else None
        except NoReturnError:
            outcome = False if isinstance(step, Requirement) else None
        if self._memory and key:
            text = sum(len(value) for value in (outcome, *key) if isinstance(value, str))
            self._memory.put(key, (outcome,), 1 + text // 1000)
        return outcome

    def _reusable(self, inputs: Mapping[str, Value]) -> tuple[list[Value | None], list[int]]:
        """Outcomes to start from, and the steps, in order, where they may be wrong."""
        count = len(self._steps)
        if (earlier := self._furthest) is None:
            return [None] * count, list(range(count))
        stale = set(range(count if earlier.stop is None else earlier.stop, count))
        for name, value in inputs.items():
            if value != earlier.inputs[name]:
                stale.update(self._readers.get(name, ()))
        return [*earlier.outcomes, *[None] * (count - len(earlier.outcomes))], sorted(stale)

    @cached_property
    def _readers(self) -> dict[str, list[int]]:
        readers: dict[str, list[int]] = {}
        for index, step in enumerate(self._steps):
            for name in _reads(step):
                readers.setdefault(name, []).append(index)
        return readers


def execute(program: Program, inputs: Mapping[str, Value]) -> Run:
    """A run for a person to read, which tells a call that stopped from one that did not return."""
    run = Replayer(program).run(inputs)
    interpreter = Interpreter(run.inputs)
    reached = program.steps[: len(run.outcomes)]
    suspects = [step for step in reached if isinstance(step, Proof) or step.index == run.stop]
    return run._replace(
        unreturned=frozenset(step.index for step in suspects if not _ends(step, interpreter))
    )


def _ends(step: Step, interpreter: Interpreter) -> bool:
    """Whether each call that the step makes returns or stops."""
    for call in step.calls if isinstance(step, Proof) else [step]:
        assert isinstance(call, Requirement)
        try:
            if not interpreter.value(build.implies(call.guard, call.condition)):
                return bool(interpreter.value(call.ends))
        except NoReturnError:
            return False
    return True


def _reads(step: Step) -> frozenset[str]:
    below = inputs_of(term_of(step))
    return below if step.guard is TRUE else below | inputs_of(step.guard)


def term_of(step: Step) -> Term:
    match step:
        case Assignment(value=term) | Requirement(condition=term) | Proof(claim=term):
            return term
        case Branch(guard=term):
            return term
