"""The machine, with Python's meaning for each of its operations."""

import ast
from collections.abc import Sequence
from functools import partial

from slint_dsl.python.library import comparing, dispatch
from slint_dsl.python.library import modules as library
from slint_dsl.python.library.octets import octets_of
from slint_dsl.python.loops import iteration, repetition
from slint_dsl.python.reading.finder import Finder
from slint_dsl.python.residual import strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, sort_of
from slint_dsl.python.running import attributes, calls, classes, outlining
from slint_dsl.python.running.machine import Action, Machine
from slint_dsl.python.running.modules import Modules
from slint_dsl.python.running.values import (
    Bound,
    Builtin,
    Class,
    Consumer,
    Encoded,
    Frame,
    Function,
    Method,
    Value,
    described,
    is_constant,
)
from slint_dsl.python.syntax import expressions, statements


class Interpreter(Machine):
    def __init__(self, finder: Finder) -> None:
        super().__init__()
        native = partial(library.native, finder.environment)
        self.modules = Modules(self, finder, native, library.model_source)

    def call(self, callee: Value, /, *args: Value, **kwargs: Value) -> Value:
        return self.attempt(lambda: self._call(self.single(callee), args, kwargs))

    def _call(self, callee: Value, args: tuple[Value, ...], kwargs: dict[str, Value]) -> Value:
        match callee:
            case Function() if outlining.is_internal(self, callee):
                run = partial(calls.call_function, self, callee, args, kwargs)
                return outlining.outlined(self, callee.name, args, run)
            case Function():
                return calls.call_function(self, callee, args, kwargs)
            case Bound(function, receiver):
                return self.call(function, receiver, *args, **kwargs)
            case Method():
                return dispatch.call_method(self, callee, args, kwargs)
            case Builtin(name, model):
                return dispatch.apply(self, name, model, args, kwargs)
            case Class():
                return classes.instantiate(self, callee, args, kwargs)
        if hook := attributes.special(self, callee, "__call__"):
            return self.call(hook, *args, **kwargs)
        if callable(callee) and hasattr(callee, "__name__"):
            return dispatch.call_builtin(self, callee, args, kwargs)
        if is_constant(callee) or sort_of(callee):
            self.throw(TypeError)
        raise UnmodelledError(f"calling {described(callee)}")

    def attribute(self, owner: Value, name: str) -> Value:
        return self.attempt(lambda: attributes.get_attribute(self, owner, name))

    def truth(self, value: Value) -> Code:
        return (
            value
            if value is True or value is False
            else self.attempt(lambda: comparing.truth(self, value))
        )

    def equal(self, left: Value, right: Value) -> Code:
        return self.attempt(lambda: comparing.equal(self, left, right))

    def iterate(self, iterable: Value, consume: Consumer, *, unordered: bool = False) -> None:
        self.attempt(lambda: self._iterate(self.with_class(iterable), consume, unordered))

    def _iterate(self, iterable: Value, consume: Consumer, unordered: bool) -> None:
        if isinstance(iterable, Encoded):
            octets = octets_of(self, iterable)
            iteration.iterate(self, octets, lambda x: consume(strings.code_of(x)), unordered)
        elif attributes.special(self, iterable, "__next__"):
            stepped = self.attribute(self.modules.find("builtins"), "_stepped")
            self.call(stepped, iterable, Builtin("round", lambda _, item: consume(item)))
        else:
            iteration.iterate(self, iterable, consume, unordered)

    def repeat(self, test: Action, body: Action) -> None:
        repetition.repeat(self, test, body)

    def execute(self, frame: Frame, block: Sequence[ast.stmt]) -> None:
        statements.execute(self, frame, block)

    def evaluate(self, frame: Frame, expression: ast.expr) -> Value:
        return expressions.evaluate(self, frame, expression)
