"""Defining and calling functions that are written in Python. Every call is inlined."""

import ast

from slint_dsl.python import limits
from slint_dsl.python.reading.scopes import Callable, scope_of
from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.running.machine import Machine, Site
from slint_dsl.python.running.values import Consumer, Frame, Function, Generator, Value


def define(m: Machine, frame: Frame, definition: Callable) -> Function:
    signature = definition.args
    positional = [*signature.posonlyargs, *signature.args]
    pairs = [
        *zip(
            positional[len(positional) - len(signature.defaults) :], signature.defaults, strict=True
        ),
        *zip(signature.kwonlyargs, signature.kw_defaults, strict=True),
    ]
    defaults = {name.arg: m.evaluate(frame, value) for name, value in pairs if value is not None}
    capture(frame)
    function: Function = m.create(Function(definition, frame, defaults))
    return function


def capture(frame: Frame | None) -> None:
    while frame:
        frame.captured, frame = True, frame.parent


def call_function(
    m: Machine, function: Function, args: tuple[Value, ...], kwargs: dict[str, Value]
) -> Value:
    definition, scope = function.definition, scope_of(function.definition)
    if isinstance(definition, ast.AsyncFunctionDef):
        raise UnmodelledError("`async def`")
    if scope.yields_in_try:
        raise UnmodelledError("`yield` inside `try` or `with`")
    frame = Frame(function.closure.module, function.name, scope, function.closure, "function")
    cells = _bound(m, function, args, kwargs)
    m.create(frame, {frame.mangled(name): value for name, value in cells.items()})
    frame.first_argument = next(iter(args), frame.first_argument)
    if not scope.is_generator:
        return _run(m, function, frame)

    def generate(consume: Consumer, _: bool) -> None:
        frame.consumer = consume
        _run(m, function, frame)

    return m.create(Generator(generate))


def _run(m: Machine, function: Function, frame: Frame) -> Value:
    definition = function.definition
    _check_depth(m, function)
    m.spend()

    def body() -> Value:
        if frame.module.file and not frame.module.file.model:
            m.sites = (*m.sites, Site(frame, definition))
            for each in ast.iter_child_nodes(definition.args):
                if isinstance(each, ast.arg):
                    m.sites = (*m.sites[:-1], Site(frame, each))
                    m.note(each.arg, m.cells(frame)[frame.mangled(each.arg)])
        if isinstance(definition, ast.Lambda):
            return m.evaluate(frame, definition.body)
        return m.execute(frame, definition.body)

    with m.setting(m, calls=(*m.calls, (definition, m.path))):
        result = m.block(frame, body)
    if not frame.captured:
        m.forget(frame)
    return result


def _check_depth(m: Machine, function: Function) -> None:
    if len(m.calls) >= limits.MAX_CALL_DEPTH:
        raise UnmodelledError(f"calls that nest more than {limits.MAX_CALL_DEPTH} deep")
    paths = {path for definition, path in m.calls if definition is function.definition}
    if len(paths) > limits.MAX_RECURSION:
        construct = f"`{function.name}` calling itself more than {limits.MAX_RECURSION} times"
        raise UnmodelledError(construct, "write it as a loop over characters or pieces")


def _bound(
    m: Machine, function: Function, args: tuple[Value, ...], kwargs: dict[str, Value]
) -> dict[str, Value]:
    """The value of each parameter."""
    signature = function.definition.args
    positional = [each.arg for each in (*signature.posonlyargs, *signature.args)]
    by_name = [each.arg for each in (*signature.args, *signature.kwonlyargs)]
    cells = dict(zip(positional, args, strict=False))
    spare = {name: value for name, value in kwargs.items() if name not in by_name}
    twice = any(name in cells for name in kwargs if name in by_name)
    cells = {**function.defaults, **cells, **{k: v for k, v in kwargs.items() if k in by_name}}
    too_many = (len(args) > len(positional) and not signature.vararg) or (
        spare and not signature.kwarg
    )
    if twice or too_many or any(name not in cells for name in (*positional, *by_name)):
        m.throw(TypeError)
    if signature.vararg:
        cells[signature.vararg.arg] = args[len(positional) :]
    if signature.kwarg:
        cells[signature.kwarg.arg] = m.new_table(spare)
    return cells
