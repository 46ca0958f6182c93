"""A recursive function, the terms for a call of it, and how the interpreter runs one.

A call *returns*, *stops* at a requirement that fails, or goes on for ever. It is several terms:
that it ends (returns or stops), that it returns, and each result, which is "", 0 or false unless it
returns. So every term is still total, though its value may not be computable.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

from slint_engine import terms as t
from slint_engine.evaluate.interpreter import DEFAULTS, Interpreter, NoReturnError
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.operation import Operation

MAX_DEPTH = 5_000
MAX_CALLS = 20_000
"""A run that nests deeper, or makes more calls in all, is given up."""

ENDS, RETURNS, FIRST_RESULT = range(3)
"""The places of a call's outputs."""

Outputs: TypeAlias = tuple[Term, ...]
_Values: TypeAlias = tuple[Value, ...]


@dataclass(eq=False)
class Function:
    """Its body refers to it, so it is made first and given its body afterwards."""

    name: str
    parameters: tuple[t.Variable, ...]
    results: tuple[t.Variable, ...]
    """A variable of the right kind for each result."""
    body: Outputs = ()
    """The outputs of a call, over the parameters. They depend only on the inner calls that are in
    fact made, and the results count only if it returns."""

    def call(self, arguments: Sequence[Term]) -> Outputs:
        places = range(FIRST_RESULT + len(self.results))
        return tuple(Output(self, place, tuple(arguments)) for place in places)

    def body_for(self, arguments: Sequence[Term]) -> Outputs:
        given: dict[Term, Term] = dict(zip(self.parameters, arguments, strict=True))
        return tuple(t.substitute(self.body, given))

    def without_return(self, *, ends: bool) -> _Values:
        return ends, False, *(DEFAULTS[result.sort] for result in self.results)


@node
class Output(Operation):
    """One output of a call."""

    function: Function
    place: int
    arguments: tuple[Term, ...]

    @property
    def sort(self) -> Sort:
        is_result = self.place >= FIRST_RESULT
        return self.function.results[self.place - FIRST_RESULT].sort if is_result else Sort.BOOL

    @property
    def title(self) -> str:
        return self.function.name

    @property
    def recurses(self) -> bool:
        return True

    def evaluate(self, *arguments: Value) -> Value:
        outputs = _run(self.function, arguments)
        if outputs is None:
            raise NoReturnError(
                f"a call of `{self.function.name}` had not returned at the limit of {MAX_DEPTH:,} "
                f"nested calls, {MAX_CALLS:,} in all, or {budget.MAX_STRING_LENGTH:,} characters"
            )
        return outputs[self.place]


def outputs_in(terms: Iterable[Term]) -> list[Output]:
    """Those inside the arguments of another come before it."""
    return [term for term in t.subterms(*terms) if isinstance(term, Output)]


_Key: TypeAlias = tuple[Function, _Values]


class _InnerCall(Exception):
    """Suspends a body until this call has been run."""

    def __init__(self, key: _Key) -> None:
        self.key = key


class _Activation(Interpreter):
    def __init__(self, key: _Key, finished: dict[_Key, _Values]) -> None:
        self._function, arguments = key
        self._finished = finished
        names = (parameter.name for parameter in self._function.parameters)
        super().__init__(dict(zip(names, arguments, strict=True)))

    def operate(self, term: Term, arguments: list[Any]) -> Value:
        if not isinstance(term, Output):
            return super().operate(term, arguments)
        key = term.function, tuple(arguments)
        if key not in self._finished:
            raise _InnerCall(key)
        return self._finished[key][term.place]

    def outputs(self) -> _Values:
        body = self._function.body
        ends = bool(self.value(body[ENDS]))
        if ends and self.value(body[RETURNS]):
            return tuple(map(self.value, body))
        return self._function.without_return(ends=ends)


@lru_cache(maxsize=64)
def _run(function: Function, arguments: _Values) -> _Values | None:
    """The outputs, or `None` at a limit. It keeps its own stack, and uses none of Python's."""
    finished: dict[_Key, _Values] = {}
    first = function, arguments
    stack = {first: _Activation(first, finished)}
    held = 0
    while stack:
        budget.check()
        key = next(reversed(stack))
        try:
            finished[key] = stack[key].outputs()
            del stack[key]
        except _InnerCall as inner:
            if inner.key in stack:
                # It waits for itself, and so does every call that waits for it.
                return function.without_return(ends=False)
            held += sum(len(value) for value in inner.key[1] if isinstance(value, str))
            is_over = len(stack) >= MAX_DEPTH or len(stack) + len(finished) >= MAX_CALLS
            if is_over or held > 2 * budget.MAX_STRING_LENGTH:
                return None
            stack[inner.key] = _Activation(inner.key, finished)
        except (budget.UndecidedError, RecursionError):
            # Calls inside the body of a list operation nest on Python's stack.
            budget.check()
            return None
    return finished[first]
