"""Lowers the calls of a recursive `fn` to calls of one of the engine's recursive functions.

The body is lowered once, with a variable for each parameter. A constant argument that every inner
call passes on unchanged stays a constant in it, so that it can be a needle or a factor. Which those
are is found by trying: when an inner call changes one, lowering starts again without it.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from slint_dsl.program import Body, Type
from slint_dsl.slint.lowering.bodies import Inlined
from slint_dsl.slint.names.table import Entry
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values.fragment import outside
from slint_dsl.slint.values.lowered import Lowered, Results, after_a_stop, variable
from slint_dsl.source.diagnostics import Diagnostic
from slint_engine.evaluate import Interpreter
from slint_engine.recursion.calls import ENDS, FIRST_RESULT, RETURNS, Function, Outputs
from slint_engine.recursion.endings import ending
from slint_engine.support import budget
from slint_engine.terms import build

_Constants: TypeAlias = tuple[Lowered | None, ...]
"""For each parameter, its value if that is the same constant in every round."""
Expansions: TypeAlias = dict[tuple[Entry, tuple[Lowered, ...]], Inlined]

_SECONDS = 1.5


class _Defined(NamedTuple):
    function: Function
    constants: _Constants
    diagnostics: list[Diagnostic]


class _ConstantChangesError(Exception):
    def __init__(self, entry: Entry, constants: _Constants) -> None:
        self.entry, self.constants = entry, constants


class Recursion:
    """The recursive functions of one compilation."""

    def __init__(
        self, expand: Callable[[Entry, tuple[Lowered, ...]], Inlined], expansions: Expansions
    ) -> None:
        """`expand` lowers the body of a `fn` once, and remembers that in `expansions`."""
        self._expand, self._expansions = expand, expansions
        self._defined: dict[tuple[Entry, _Constants], _Defined] = {}
        self._open: dict[Entry, _Defined] = {}
        self._describing = False

    def call(
        self, node: tree.Call, entry: Entry, arguments: tuple[Lowered, ...], types: list[Type]
    ) -> Inlined:
        """`types` are those of its results."""
        constants = tuple(x if x.constant and not x.is_unknown else None for x in arguments)
        if entry in self._open:
            defined = self._open[entry]
            same = tuple(
                x if x == y else None for x, y in zip(defined.constants, constants, strict=True)
            )
            if same != defined.constants:
                raise _ConstantChangesError(entry, same)
            found = [outside(node.span, f"the recursion of `{entry.name}`")]
        else:
            defined = self._define(entry, constants, [x.type for x in arguments], types)
            found = defined.diagnostics
        varying = [x.term for x, kept in zip(arguments, defined.constants, strict=True) if not kept]
        outputs = defined.function.call(varying)
        is_outermost = not (self._open or self._describing)
        values = _computed(outputs, types) if all(constants) and not self._open else None
        if values:
            found = [each for each in found if each.code != "outside-fragment"]
        passes, *results = values or _typed(outputs, types, constant=False)
        body = self._first_round(entry, arguments) if is_outermost else None
        return Inlined(
            Results(tuple(results)) if results[1:] else results[0], passes, tuple(found), body
        )

    def _define(
        self, entry: Entry, constants: _Constants, given: list[Type], types: list[Type]
    ) -> _Defined:
        while (entry, constants) not in self._defined:
            defined, expanded = len(self._defined), len(self._expansions)
            try:
                self._defined[entry, constants] = self._lowered(entry, constants, given, types)
            except _ConstantChangesError as change:
                if change.entry is not entry:
                    raise
                # What was lowered meanwhile may call the function that now gets no body.
                while len(self._defined) > defined:
                    self._defined.popitem()
                while len(self._expansions) > expanded:
                    self._expansions.popitem()
                constants = change.constants
        return self._defined[entry, constants]

    def _lowered(
        self, entry: Entry, constants: _Constants, given: list[Type], types: list[Type]
    ) -> _Defined:
        # No input can have these names.
        names = [
            f"{entry.name} {len(self._defined)} {len(self._open)} {i}" for i in range(len(given))
        ]
        rows = list(zip(names, given, constants, strict=True))
        parameters = tuple(type_.variable(name) for name, type_, kept in rows if not kept)
        results = tuple(x.variable(f"{entry.name} result {i}") for i, x in enumerate(types))
        function = Function(entry.name, parameters, results)
        self._open[entry] = defined = _Defined(function, constants, [])
        try:
            arguments = tuple(kept or variable(name, type_) for name, type_, kept in rows)
            result, passes, found, _ = self._expand(entry, arguments)
        finally:
            del self._open[entry]
        # There is no result only after an error, and then nothing is solved.
        values = result.values if isinstance(result, Results) else (result,) if result else ()
        terms = [x.term for x in values or map(after_a_stop, types)]
        function.body = (ending(passes.term), passes.term, *terms)
        defined.diagnostics.extend(found)
        return defined

    def _first_round(self, entry: Entry, arguments: tuple[Lowered, ...]) -> Body | None:
        """The steps of the call itself, for those who show or explain it."""
        self._describing = True
        try:
            return self._expand(entry, arguments).body
        finally:
            self._describing = False


def _typed(outputs: Outputs, types: list[Type], *, constant: bool) -> list[Lowered]:
    results = zip(outputs[FIRST_RESULT:], types, strict=True)
    values = (Lowered(term, constant, is_list=type_ is Type.LIST) for term, type_ in results)
    return [Lowered(outputs[RETURNS], constant), *values]


def _computed(outputs: Outputs, types: list[Type]) -> list[Lowered] | None:
    """A call on constants is a constant, if it is soon seen to end."""
    run = Interpreter({})
    with suppress(budget.UndecidedError), budget.time_limit(_SECONDS):
        if run.value(outputs[ENDS]):
            terms: Outputs = tuple(build.constant(run.value(output)) for output in outputs)
            passes, *results = _typed(terms, types, constant=True)
            return [passes, *(results if run.value(passes.term) else map(after_a_stop, types))]
    return None
