"""Runs a program on given inputs with the plain interpreter.

The witnesses of one file mostly differ in a few inputs. So the run that got furthest is kept, and
the next one evaluates only the steps that read an input that differs from it. Values can
also be remembered from one version of a program to the next.

A recursive call that the interpreter gives up is taken not to return: the run ends there, unless
the call is in a `prove`, which it does not refute.
"""

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import TypeAlias

from slint_dsl.program import Assignment, Branch, Input, Program, Proof, Requirement, Step, Type
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import DEFAULTS, NoReturnError
from slint_engine.support.recent import Recent
from slint_engine.terms import TRUE, Sort, Term, Value, Variable, build
from slint_engine.terms.charset import UNICODE_SCALARS
from slint_engine.terms.parts import inputs_of
from slint_server.analysis.answering.findings import Run

Memory: TypeAlias = Recent[Hashable, tuple[Value | None]]
"""The value of a term, by the values of the inputs below it. `None` is a call that was given up."""

_MOST_INPUTS = 8
"""With more inputs below a term, its key would cost more than its evaluation."""
_MOST_REMEMBERED = 10_000
"""Values for one program. More would only push the first ones out of the memory."""


class Replayer:
    """Runs one program on one input after another, reusing what they have in common."""

    def __init__(self, program: Program, memory: Memory | None = None) -> None:
        self._memory = memory
        self._steps = [(x.guard, term_of(x), isinstance(x, Requirement)) for x in program.steps]
        self._variables = {declared.name: declared.variable for declared in program.inputs}
        named: list[Input | Assignment] = [*program.inputs]
        named += [step for step in program.steps if isinstance(step, Assignment)]
        self._lists = frozenset(each.name for each in named if each.type is Type.LIST)
        self._furthest: Run | None = None
        self._evaluated = 0

    def run(self, given: Mapping[str, Value]) -> Run:
        """The run on `given`. An input that it lacks, or has of another type, is empty or zero."""
        inputs, outcomes, stale = self._start(given)
        values = _Values(inputs, self._memory if self._evaluated < _MOST_REMEMBERED else None)
        stop = None
        for index in stale:
            guard, term, is_required = self._steps[index]
            entered = values[guard]
            outcomes[index] = outcome = values[term] if entered else None
            if is_required and entered is not False and not outcome:
                stop = index
                outcomes[stop:] = [False]
                break
        self._evaluated += len(values)
        run = Run(inputs, tuple(outcomes), stop, self._lists)
        if self._furthest is None or len(outcomes) > len(self._furthest.outcomes):
            self._furthest = run
        return run

    def _start(
        self, given: Mapping[str, Value]
    ) -> tuple[dict[str, Value], list[Value | None], Iterable[int]]:
        """The inputs, outcomes to start from, and the steps, in order, where those may be wrong."""
        count = len(self._steps)
        if (earlier := self._furthest) is None:
            inputs = {name: self._admitted(name, given.get(name)) for name in self._variables}
            return inputs, [None] * count, range(count)
        inputs = dict(earlier.inputs)
        stale = set(range(count if earlier.stop is None else earlier.stop, count))
        for name, before in earlier.inputs.items():
            value = given.get(name)
            if value != before or type(value) is not type(before):
                inputs[name] = self._admitted(name, value)
                if inputs[name] != before:
                    stale.update(self._readers.get(name, ()))
        return inputs, [*earlier.outcomes, *[None] * (count - len(earlier.outcomes))], sorted(stale)

    def _admitted(self, name: str, value: Value | None) -> Value:
        variable = self._variables[name]
        return value if value is not None and _admits(variable, value) else DEFAULTS[variable.sort]

    @cached_property
    def _readers(self) -> dict[str, list[int]]:
        readers: dict[str, list[int]] = {}
        for index, (guard, term, _) in enumerate(self._steps):
            for name in inputs_of(term) if guard is TRUE else inputs_of(term) | inputs_of(guard):
                readers.setdefault(name, []).append(index)
        return readers


def _admits(variable: Variable, value: Value) -> bool:
    # Most inputs are ASCII, and need no sets of characters to tell.
    if isinstance(value, str) and value.isascii() and type(variable) is Variable:
        return variable.sort is Sort.STRING
    return variable.admits(value, UNICODE_SCALARS)


class _Values(dict[Term, Value | None]):
    """The values of terms in one run, each from the memory or else from the interpreter."""

    def __init__(self, inputs: Mapping[str, Value], memory: Memory | None) -> None:
        self._inputs, self._memory = inputs, memory
        self._interpreter = Interpreter(inputs)

    def __missing__(self, term: Term) -> Value | None:
        if self._memory is None or not 0 < len(names := inputs_of(term)) <= _MOST_INPUTS:
            value = self._computed(term)
        elif known := self._memory.get(key := (term, *map(self._inputs.get, sorted(names)))):
            value = known[0]
        else:
            value = self._computed(term)
            text = sum([len(each) for each in (value, *key) if isinstance(each, str)])
            self._memory.put(key, (value,), 1 + text // 1000)
        self[term] = value
        return value

    def _computed(self, term: Term) -> Value | None:
        try:
            return self._interpreter.value(term)
        except NoReturnError:
            return None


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


def term_of(step: Step) -> Term:
    match step:
        case Assignment(value=term) | Requirement(condition=term) | Proof(claim=term):
            return term
        case Branch(guard=term):
            return term
