"""Executes statements."""

import ast
from collections.abc import Sequence
from functools import partial

from slint_dsl.python.library import operators, subscripts
from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.running import calls, classes, exceptions
from slint_dsl.python.running.imports import run_import
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.names import assign_name, look_up
from slint_dsl.python.running.values import UNBOUND, Frame, Later, Value, unavailable
from slint_dsl.python.syntax import orders, patterns, positions
from slint_dsl.python.syntax.expressions import assign, decision, evaluate, locate, noted, test


def execute(m: Machine, frame: Frame, statements: Sequence[ast.stmt]) -> None:
    for statement in statements:
        locate(m, frame, statement)
        m.spend()
        m.attempt(partial(_simple, m, frame, statement))


def _simple(m: Machine, frame: Frame, statement: ast.stmt) -> None:
    match statement:
        case ast.Assign([ast.Attribute(attr="__doc__")]) | ast.AnnAssign(value=None):
            pass
        case ast.Pass() | ast.Global() | ast.Nonlocal():
            pass
        case ast.Expr(expression):
            evaluate(m, frame, expression)
        case ast.Assign([ast.Name(name) as target], ast.Call() as call) if m.importing:
            # What sets up a decorator often has parts that a call on strings never uses.
            made = classes.tried_on_import(
                m, lambda: assign(m, frame, target, evaluate(m, frame, call))
            )
            if made and frame.kind == "module":
                raise made
            if made:
                assign_name(m, frame, name, unavailable(made.construct, made.advice))
        case ast.Assign([ast.Attribute(ast.Name(owner), attribute)], ast.Name(name)) if (
            frame.kind == "module" and m.modules.are_classes(frame.module, owner, name)
        ):
            # A class of constants can take long to set up, and most calls never read it.
            m.write(look_up(m, frame, owner), attribute, Later(partial(look_up, m, frame, name)))
        case ast.Assign(targets, expression):
            value = evaluate(m, frame, expression)
            for each in targets:
                assign(m, frame, each, value)
        case ast.AnnAssign(target, _, ast.expr() as expression):
            assign(m, frame, target, evaluate(m, frame, expression))
        case ast.AugAssign():
            _update(m, frame, statement)
        case ast.Return(expression):
            value = evaluate(m, frame, expression) if expression else None
            noted(m, frame, statement, "return", value)
            m.jump(frame, value)
        case ast.Break() | ast.Continue():
            assert isinstance(frame.loop, tuple)
            m.jump(frame.loop[isinstance(statement, ast.Continue)])
        case ast.Raise(None) if frame.handling is not None:
            exceptions.raise_value(m, frame.handling, again=True)
        case ast.Raise(ast.expr() as exception, cause):
            value = evaluate(m, frame, exception)
            if cause:
                evaluate(m, frame, cause)
            locate(m, frame, statement)
            exceptions.raise_value(m, value)
        case ast.Assert(condition):
            m.branch(test(m, frame, condition), lambda: None, lambda: _fail(m, frame, statement))
        case ast.Delete(targets):
            for each in targets:
                _delete(m, frame, each)
        case ast.Import() | ast.ImportFrom():
            run_import(m, frame, statement)
        case _:
            _compound(m, frame, statement)


def _compound(m: Machine, frame: Frame, statement: ast.stmt) -> None:
    match statement:
        case ast.If(condition, then, otherwise):
            outcome = decision(m, frame, condition)
            m.branch(outcome, lambda: execute(m, frame, then), lambda: execute(m, frame, otherwise))
        case ast.For() | ast.While():
            _loop(m, frame, statement)
        case ast.Try():
            exceptions.run_try(m, frame, statement)
        case ast.With(items, body):
            _with(m, frame, items, body)
        case ast.Match():
            patterns.run_match(m, frame, statement)
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
            decorators = [evaluate(m, frame, each) for each in statement.decorator_list]
            if isinstance(statement, ast.ClassDef):
                value: Value = classes.define_class(m, frame, statement)
            else:
                value = calls.define(m, frame, statement)
            for decorator in reversed(decorators):
                value = m.call(decorator, value)
            assign_name(m, frame, statement.name, value)
        case _:
            raise UnmodelledError(f"the statement `{ast.unparse(statement).splitlines()[0][:40]}`")


def _fail(m: Machine, frame: Frame, statement: ast.Assert) -> None:
    message = [evaluate(m, frame, statement.msg)] if statement.msg else []
    locate(m, frame, statement)
    exceptions.raise_value(m, m.call(AssertionError, *message))


def _update(m: Machine, frame: Frame, statement: ast.AugAssign) -> None:
    def updated(old: Value) -> Value:
        operand = evaluate(m, frame, statement.value)
        locate(m, frame, statement)
        return m.attempt(lambda: operators.in_place(m, type(statement.op), old, operand))

    match target := statement.target:
        case ast.Name(name):
            assign(m, frame, target, updated(look_up(m, frame, name)))
        case ast.Attribute(owner, name):
            holder, name = evaluate(m, frame, owner), frame.mangled(name)
            m.call(setattr, holder, name, updated(m.attribute(holder, name)))
        case ast.Subscript(owner, index):
            holder, key = evaluate(m, frame, owner), evaluate(m, frame, index)
            subscripts.set_item(m, holder, key, updated(subscripts.get_item(m, holder, key)))


def _delete(m: Machine, frame: Frame, target: ast.expr) -> None:
    match target:
        case ast.Name(name):
            if frame.kind != "module":
                look_up(m, frame, name)
            assign_name(m, frame, name, UNBOUND)
        case ast.Subscript(owner, index):
            subscripts.delete_item(m, evaluate(m, frame, owner), evaluate(m, frame, index))
        case _:
            raise UnmodelledError(f"`del {ast.unparse(target)}`")


def _loop(m: Machine, frame: Frame, loop: ast.For | ast.While) -> None:
    ways_out = leaving, going_on = object(), object()

    def body(statements: list[ast.stmt] = loop.body) -> None:
        with m.setting(frame, loop=ways_out):
            m.block(going_on, lambda: execute(m, frame, statements))
        locate(m, frame, loop)

    def one_round(item: Value) -> None:
        assert isinstance(loop, ast.For)
        assign(m, frame, loop.target, item)
        body()

    def condition() -> Value:
        assert isinstance(loop, ast.While)
        outcome = decision(m, frame, loop.test)
        locate(m, frame, loop.test)
        return outcome

    def whole() -> None:
        if isinstance(loop, ast.While):
            locate(m, frame, loop.test)
            m.repeat(condition, body)
        elif not positions.run_by_element(m, frame, loop, body):
            items = m.single(evaluate(m, frame, loop.iter))
            locate(m, frame, loop.iter)
            m.iterate(items, one_round, unordered=orders.is_indifferent(m, loop, items))
        execute(m, frame, loop.orelse)

    m.block(leaving, whole)


def _with(m: Machine, frame: Frame, items: list[ast.withitem], body: list[ast.stmt]) -> None:
    def inside(entered: Value) -> None:
        if items[0].optional_vars:
            assign(m, frame, items[0].optional_vars, entered)
        if items[1:]:
            _with(m, frame, items[1:], body)
        else:
            execute(m, frame, body)

    exceptions.run_with(m, evaluate(m, frame, items[0].context_expr), inside)
