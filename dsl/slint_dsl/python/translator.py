"""Translates one claim: runs it on unknown arguments, and writes out what remains."""

import ast
from collections.abc import Callable, Mapping
from pathlib import PurePath
from typing import NamedTuple, TypeVar

from slint_dsl.python import claims
from slint_dsl.python.emitting import programs
from slint_dsl.python.interpreter import Interpreter
from slint_dsl.python.library.intrinsics import reject
from slint_dsl.python.limits import UNROLLED_ROUNDS
from slint_dsl.python.reading.effects import effects_of, root_name
from slint_dsl.python.reading.environment import Environment
from slint_dsl.python.reading.files import SourceFile
from slint_dsl.python.reading.finder import Finder
from slint_dsl.python.residual.expressions import Expr, Sort, UnmodelledError, node, renew_allowance
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.running import calls
from slint_dsl.python.running.imports import absolute, no_module
from slint_dsl.python.running.machine import Exit, Site
from slint_dsl.python.running.merging import State
from slint_dsl.python.running.modules import ImportFailure
from slint_dsl.python.running.paths import Path
from slint_dsl.python.running.values import Frame, Module, Value
from slint_dsl.python.translation import Translation
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_dsl.source.sources import Sources
from slint_engine.support import budget

_SORTS: dict[claims.Type, Sort] = {
    "str": "string",
    "int": "int",
    "bool": "bool",
    "list[str]": "list",
}
BUG_ADVICE = "please report it"
_MOST_RUNS = 4

T = TypeVar("T")


class Plan(NamedTuple):
    """How much of a claim is followed exactly."""

    rounds: int = UNROLLED_ROUNDS
    """Of each loop that has no summary."""
    arguments: Mapping[str, Value] | None = None
    """Those of one call, if the translation need hold for no other."""


def translate(sources: Sources, name: str, environment: Environment | None = None) -> Translation:
    """Raises `SourceError` if the claim is refused, or Python could not import its file.

    It checks the engine's time limit, if there is one, and then raises `budget.OutOfTimeError`.
    """
    return translate_by(Plan(), programs.emit, sources, name, environment)


def translate_by(
    plan: Plan, emit: Callable[..., T], sources: Sources, name: str, environment: Environment | None
) -> T:
    """As `translate`, where `emit` takes the arguments of `programs.emit`."""
    file = SourceFile(sources.text)
    declared = next((each for each in claims.declared_in(file) if each.claim.name == name), None)
    if declared is None:
        raise SourceError(error(Span(0, 0), "type", f"there is no claim `{name}` in this file"))
    if declared.claim.refusal:
        raise SourceError(declared.claim.refusal)
    renew_allowance()
    finder = Finder(sources, environment or Environment.default())
    inputs = {
        each.name: node("input", _SORTS[each.type], each.name) for each in declared.claim.parameters
    }
    with limits.compiling():
        try:
            m = _best_run(finder, file, declared, plan.arguments or inputs, plan.rounds)
            _refuse_failed_imports(m.exits)
            return emit(declared.claim, inputs, m.exits, m.events, finder.files)
        except RecursionError:
            gap = UnmodelledError("code that nests so deeply")
        except UnmodelledError as failure:
            gap = failure
        except (SourceError, budget.OutOfTimeError):
            raise
        except budget.UndecidedError as failure:
            gap = UnmodelledError(f"a pattern or a loop, as {failure}")
        except Exception as failure:
            # Real code is full of the unforeseen, and one claim must not end the check of a file.
            gap = UnmodelledError(f"this claim, by a fault of ours ({failure!r})", BUG_ADVICE)
        renew_allowance()
        site = Site(Frame(Interpreter(finder).modules.main(file, "")), declared.definition)
        way_out = Exit("unmodelled", State(Path(), {}, gap), (site,))
        return emit(declared.claim, inputs, [way_out], [], finder.files)


def _best_run(
    finder: Finder,
    file: SourceFile,
    declared: claims.Declared,
    inputs: Mapping[str, Value],
    rounds: int,
) -> Interpreter:
    """Runs again, with a loop unrolled, where its summary lacks a value that the outcome needs."""
    unrolled = frozenset[object]()
    for _ in range(_MOST_RUNS):
        renew_allowance()
        m = Interpreter(finder)
        m.unrolled, m.rounds = unrolled, rounds
        _run(m, file, declared, inputs)
        renew_allowance()
        conditions = [
            each.state.path.condition for each in m.exits if each.kind in ("raise", "unmodelled")
        ]
        lacking = {origin.loop for each in conditions for origin in programs.origins_in(each)} - {
            None
        }
        if lacking <= unrolled:
            break
        unrolled |= lacking
    return m


def _run(
    m: Interpreter, file: SourceFile, declared: claims.Declared, inputs: Mapping[str, Value]
) -> None:
    finder = m.modules.finder
    stem = PurePath(finder.sources.path or "claims").stem
    is_package = stem == "__init__" and bool(finder.package)
    module = m.modules.main(
        file, finder.package if is_package else f"{finder.package}.{stem}".lstrip(".")
    )
    frame = Frame(module)
    m.sites = (Site(frame, declared.definition),)
    _start(m, module, file)

    def call() -> None:
        arguments = {name: _argument(m, x) for name, x in inputs.items()}
        for name, strategy in declared.strategies.items():
            admits = m.attribute(m.evaluate(frame, strategy), "admits")
            m.branch(negation(m.truth(m.call(admits, arguments[name]))), lambda: reject(m))
        function: Value = calls.define(m, frame, declared.definition)
        for decorator in reversed(declared.decorators):
            function = m.call(m.evaluate(frame, decorator), function)
        positional = [arguments.pop(x.name) for x in declared.claim.parameters if x.positional_only]
        m.sites = (Site(frame, declared.definition),)
        m.call(function, *positional, **arguments)

    m.run(call)


def _argument(m: Interpreter, value: Value) -> Value:
    if isinstance(value, list):
        return m.new_list(tuple(value))
    return m.new_list(value) if isinstance(value, Expr) and value.sort == "list" else value


def _start(m: Interpreter, module: Module, file: SourceFile) -> None:
    """Checks that the file's imports exist, and runs what it does to the things that it imports."""
    imported: set[str] = set()
    effects = effects_of(file.tree)
    for position, statement in enumerate(file.tree.body):
        if isinstance(statement, ast.Import | ast.ImportFrom):
            imported |= effects.bound[position]
            try:
                for name in _modules_of(statement, module):
                    if m.modules.find(name) is None:
                        raise ImportFailure(no_module(name))
            except ImportFailure as failure:
                raise SourceError(
                    error(file.span(statement), "import", failure.construct)
                ) from None
        elif not isinstance(statement, ast.FunctionDef | ast.ClassDef):
            called = {root_name(statement.value)} if isinstance(statement, ast.Expr) else set()
            if imported & (effects.changed[position] | called):
                m.modules.run(module, position)


def _modules_of(statement: ast.Import | ast.ImportFrom, module: Module) -> list[str]:
    if isinstance(statement, ast.Import):
        return [each.name for each in statement.names]
    return [absolute(module, statement)]


def _refuse_failed_imports(exits: list[Exit]) -> None:
    """A module that is missing on only some paths may be optional, and is left as a gap."""
    for each in exits:
        if isinstance(each.state.value, ImportFailure) and each.state.path.condition is True:
            place = programs.place_of(
                next(x for x in reversed(each.sites) if not programs.place_of(x).span.file)
            )
            raise SourceError(error(place.span, "import", each.state.value.construct))
