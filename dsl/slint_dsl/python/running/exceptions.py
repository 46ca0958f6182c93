"""`raise`, `try` and `with`."""

import ast
from collections.abc import Sequence
from functools import partial
from typing import NoReturn

from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.machine import Action, Exit, Machine
from slint_dsl.python.running.merging import State, merged
from slint_dsl.python.running.names import assign_name
from slint_dsl.python.running.values import (
    UNBOUND,
    Class,
    Consumer,
    Frame,
    Instance,
    Value,
    described,
    is_a,
    type_of,
)


def raise_value(m: Machine, exception: Value, *, again: bool = False) -> NoReturn:
    def leave() -> NoReturn:
        value = m.single(exception)
        value = m.single(m.call(value)) if isinstance(value, Class | type) else value
        if not isinstance(value, Instance) or not is_a(value, BaseException):
            m.throw(TypeError)
        if not again:
            value.raised_at = m.sites
        m.leave(Exit("raise", m.state(value), value.raised_at or m.sites))

    m.attempt(leave)
    raise AssertionError("every alternative is raised")


def run_try(m: Machine, frame: Frame, statement: ast.Try) -> None:
    def guarded() -> None:
        with m.setting(frame, trying=True):
            m.execute(frame, statement.body)

    def handled() -> None:
        entry, mark = m.path, len(m.exits)
        passed = m.run(guarded)
        raised = m.take(mark, lambda each: each.kind == "raise")
        ends: list[State] = []
        for state in passed:
            m.resume(state)
            ends += m.run(lambda: m.execute(frame, statement.orelse))
        by_handler: dict[ast.ExceptHandler, list[State]] = {}
        for each in raised:
            m.resume(each.state)
            for state in m.run(partial(_handler, m, frame, statement.handlers, each)):
                by_handler.setdefault(state.value, []).append(each.state)
        for handler, states in by_handler.items():
            exception = m.resume(merged(states))
            ends += m.run(partial(_handle, m, frame, handler, exception))
        m.join([state._replace(value=None) for state in ends], entry, mark)

    if statement.finalbody:
        _finally(m, handled, lambda _: m.execute(frame, statement.finalbody))
    else:
        handled()


def _handler(
    m: Machine, frame: Frame, handlers: Sequence[ast.ExceptHandler], raised: Exit
) -> ast.ExceptHandler:
    """The first that catches an exception. If none does, it goes on its way."""
    for handler in handlers:
        if handler.type is None or _catches(m.evaluate(frame, handler.type), raised.state.value):
            return handler
    return m.leave(raised)


def _catches(wanted: Value, exception: Instance) -> bool:
    if isinstance(wanted, tuple):
        return any(_catches(each, exception) for each in wanted)
    if not isinstance(wanted, Class | type):
        raise UnmodelledError("`except` with what is not one class or a tuple of them")
    return is_a(exception, wanted)


def _handle(m: Machine, frame: Frame, handler: ast.ExceptHandler, exception: Value) -> None:
    def body() -> None:
        with m.setting(frame, handling=exception):
            m.execute(frame, handler.body)

    if (name := handler.name) is None:
        return body()
    assign_name(m, frame, name, exception)
    return _finally(m, body, lambda _: assign_name(m, frame, name, UNBOUND))


def _finally(m: Machine, body: Action, clean_up: Consumer) -> None:
    """`clean_up` runs on every way out. It gets the exception, and returns true to swallow it."""
    entry, mark = m.path, len(m.exits)
    passed = m.run(body)
    ends: list[State] = []

    def after(way_out: Exit) -> None:
        is_raised = way_out.kind == "raise"
        swallowed = clean_up(way_out.state.value if is_raised else None)
        if not (is_raised and m.holds(m.truth(swallowed))):
            m.leave(way_out._replace(state=m.state(way_out.state.value)))

    for each in m.take(mark, lambda each: each.kind in ("raise", "jump")):
        m.resume(each.state)
        ends += m.run(partial(after, each))
    for state in passed:
        m.resume(state)
        ends += m.run(lambda: clean_up(None))
    m.join([state._replace(value=None) for state in ends], entry, mark)


def run_with(m: Machine, manager: Value, body: Consumer) -> None:
    manager = m.single(manager)
    enter, leave = special(m, manager, "__enter__"), special(m, manager, "__exit__")
    if not enter or not leave:
        raise UnmodelledError(f"`with` on {described(manager)}")
    entered = m.call(enter)
    _finally(m, lambda: body(entered), lambda x: m.call(leave, x and type_of(x), x, None))
