"""Evaluates expressions."""

import ast
from collections.abc import Callable, Sequence

from slint_dsl.python.library import (
    comparing,
    containers,
    formatting,
    operators,
    subscripts,
    tables,
)
from slint_dsl.python.reading.files import Located
from slint_dsl.python.reading.scopes import Scope
from slint_dsl.python.residual import logic, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open, sort_of
from slint_dsl.python.running import calls
from slint_dsl.python.running.machine import Machine, Site
from slint_dsl.python.running.merging import alternatives, content
from slint_dsl.python.running.names import assign_name, look_up
from slint_dsl.python.running.values import Consumer, Frame, Generator, Later, List, Super, Value
from slint_dsl.python.syntax import iterators


def locate(m: Machine, frame: Frame, node: Located) -> None:
    if frame.module.file and not frame.module.file.model:
        m.sites = (*m.sites[:-1], Site(frame, node))


def evaluate(m: Machine, frame: Frame, node: ast.expr) -> Value:
    if isinstance(node, ast.Constant):
        return node.value
    locate(m, frame, node)

    def value(inner: ast.expr | None) -> Value:
        return None if inner is None else evaluate(m, frame, inner)

    def perform(operation: Callable[..., Value], *operands: Value) -> Value:
        locate(m, frame, node)
        return m.refined(m.attempt(lambda: operation(m, *operands)))

    match node:
        case ast.Name(name):
            return perform(look_up, frame, name)
        case ast.Attribute(owner, name):
            return perform(type(m).attribute, value(owner), frame.mangled(name))
        case ast.Call():
            return _call(m, frame, node)
        case ast.BinOp(left, operator, right):
            return perform(operators.binary, type(operator), value(left), value(right))
        case ast.UnaryOp(ast.Not(), operand):
            return logic.negation(test(m, frame, operand))
        case ast.UnaryOp(operator, operand):
            return perform(operators.unary, type(operator), value(operand))
        case ast.BoolOp(operator, operands):
            return _short_circuit(m, frame, isinstance(operator, ast.And), operands)
        case ast.Compare(left):
            return _chain(m, frame, node, value(left), 0)
        case ast.IfExp(condition, then, otherwise):
            return m.branch(
                decision(m, frame, condition), lambda: value(then), lambda: value(otherwise)
            )
        case ast.Subscript(owner, index):
            return perform(subscripts.get_item, value(owner), value(index))
        case ast.Slice(start, stop, step):
            return slice(value(start), value(stop), value(step))
        case ast.JoinedStr(parts):
            return strings.concat(*[value(part) for part in parts])
        case ast.FormattedValue(inner, conversion, specification):
            letter = chr(conversion) if conversion > 0 else None
            return perform(
                formatting.field,
                value(inner),
                letter,
                value(specification) if specification else "",
            )
        case ast.NamedExpr(ast.Name(name) as target, inner):
            result = value(inner)
            assign(m, frame, target, result)
            return result
        case ast.Lambda():
            return calls.define(m, frame, node)
        case ast.Yield(inner) if frame.consumer:
            _give(m, frame.consumer, value(inner))
            return None
        case ast.YieldFrom(inner) if frame.consumer:
            m.iterate(value(inner), frame.consumer)
            return m.guess("bool", "the value of `yield from`")
    return _display(m, frame, node)


def _give(m: Machine, consume: Consumer, value: Value) -> None:
    sites = m.sites
    m.sites = sites[:-1] or sites
    consume(value)
    m.sites = sites


def _display(m: Machine, frame: Frame, node: ast.expr) -> Value:
    """Lists, tuples, sets and dictionaries, written out or as comprehensions."""
    match node:
        case ast.Tuple(elements) if not any(isinstance(x, ast.Starred) for x in elements):
            return tuple([evaluate(m, frame, each) for each in elements])
        case ast.List(elements) | ast.Tuple(elements) | ast.Set(elements):
            made = m.new_list(())
            for each in elements:
                if isinstance(each, ast.Starred):
                    containers.extend(
                        m, made, evaluate(m, frame, each.value), unordered=isinstance(node, ast.Set)
                    )
                else:
                    containers.append(m, made, evaluate(m, frame, each))
            return (
                made
                if isinstance(node, ast.List)
                else m.call(tuple if isinstance(node, ast.Tuple) else set, made)
            )
        case ast.Dict(keys, values):
            table = m.new_table({})
            for key, each in zip(keys, values, strict=True):
                if key is None:
                    m.call(m.attribute(table, "update"), evaluate(m, frame, each))
                else:
                    tables.put(m, table, evaluate(m, frame, key), evaluate(m, frame, each))
            return table
        case ast.GeneratorExp(element, clauses):
            return _comprehension(m, frame, clauses, element)
        case ast.ListComp(element, clauses) | ast.SetComp(element, clauses):
            kind = list if isinstance(node, ast.ListComp) else set
            return m.call(kind, _comprehension(m, frame, clauses, element))
        case ast.DictComp(key, element, clauses):
            pair = ast.copy_location(ast.Tuple([key, element], ast.Load()), node)
            return m.call(dict, _comprehension(m, frame, clauses, pair))
    raise UnmodelledError(f"the expression `{ast.unparse(node)[:40]}`")


def _comprehension(
    m: Machine, outer: Frame, clauses: list[ast.comprehension], element: ast.expr
) -> Value:
    targets = (x for clause in clauses for x in ast.walk(clause.target))
    names = frozenset(x.id for x in targets if isinstance(x, ast.Name))
    if any(clause.is_async for clause in clauses):
        raise UnmodelledError("`async for`")
    first = evaluate(m, outer, clauses[0].iter)
    calls.capture(outer)
    frame = m.create(Frame(outer.module, outer.name, Scope(names), outer, "comprehension"))

    def run(consume: Consumer, unordered: bool, depth: int = 0) -> None:
        if depth == len(clauses):
            consume(evaluate(m, frame, element))
            return
        clause = clauses[depth]

        def one_round(item: Value) -> None:
            assign(m, frame, clause.target, item)
            m.branch(_all(m, frame, clause.ifs), lambda: run(consume, unordered, depth + 1))

        items = evaluate(m, frame, clause.iter) if depth else first
        locate(m, frame, clause.iter)
        m.iterate(items, one_round, unordered=unordered)

    return m.create(Generator(run))


def test(m: Machine, frame: Frame, node: ast.expr) -> Code:
    """The truth of an expression, without the value that `and` and `or` would give."""
    match node:
        case ast.BoolOp(ast.And(), operands):
            return _all(m, frame, operands)
        case ast.BoolOp(ast.Or(), [first, *rest]):
            others = ast.BoolOp(ast.Or(), rest) if len(rest) > 1 else rest[0]
            return m.branch(test(m, frame, first), lambda: True, lambda: test(m, frame, others))
    return m.truth(evaluate(m, frame, node))


def decision(m: Machine, frame: Frame, node: ast.expr) -> Code:
    """A `test` that the source map knows as a branch."""
    outcome = test(m, frame, node)
    if m.facts.decide(outcome) is None:
        locate(m, frame, node)
        m.note(None, outcome)
    return outcome


def _all(m: Machine, frame: Frame, tests: Sequence[ast.expr]) -> Code:
    if len(tests) < 2:
        return test(m, frame, tests[0]) if tests else True
    return m.branch(test(m, frame, tests[0]), lambda: _all(m, frame, tests[1:]), lambda: False)


def _short_circuit(m: Machine, frame: Frame, conjunction: bool, operands: list[ast.expr]) -> Value:
    first = evaluate(m, frame, operands[0])
    if len(operands) == 1:
        return first
    truth = m.truth(first)

    def kept() -> Value:
        value = m.refined(first)
        if is_open(value) and (conjunction or sort_of(value) == "bool"):
            return {"bool": not conjunction, "string": "", "int": 0}[value.sort]
        return value

    def rest() -> Value:
        return _short_circuit(m, frame, conjunction, operands[1:])

    return m.branch(truth, rest, kept) if conjunction else m.branch(truth, kept, rest)


def _chain(m: Machine, frame: Frame, node: ast.Compare, left: Value, index: int) -> Value:
    right = evaluate(m, frame, node.comparators[index])
    locate(m, frame, node)
    other = right
    match node.ops[index : index + 2], node.comparators[index + 1 : index + 2]:
        case [ast.Eq(), ast.Eq()], [ast.Constant(str(last))] if (
            sort_of(left) == sort_of(right) == "string"
        ):
            other = last  # In `a == b == "x"`, two regular tests say the same as the equation.
    outcome = m.attempt(lambda: comparing.compare(m, type(node.ops[index]), left, other))
    if index + 1 == len(node.ops):
        return outcome
    return m.branch(outcome, lambda: _chain(m, frame, node, right, index + 1), lambda: False)


def _call(m: Machine, frame: Frame, node: ast.Call) -> Value:
    callee = evaluate(m, frame, node.func)
    if callee is super and not node.args:
        return _super(frame)
    written = [evaluate(m, frame, x.value if isinstance(x, ast.Starred) else x) for x in node.args]
    named = [(each.arg, evaluate(m, frame, each.value)) for each in node.keywords]

    def call() -> Value:
        if idiom := iterators.call_of(m, frame, node, callee, written):
            return idiom
        args, kwargs = list[Value](), dict[str, Value]()
        for argument, value in zip(node.args, written, strict=True):
            args += containers.elements(m, value) if isinstance(argument, ast.Starred) else [value]
        for name, value in named:
            for key, each in ({name: value} if name else tables.keywords(m, value)).items():
                if key in kwargs:
                    m.throw(TypeError)
                kwargs[key] = each
        locate(m, frame, node)
        return m.call(callee, *args, **kwargs)

    return m.refined(m.attempt(call))


def _super(frame: Frame) -> Super:
    if frame.kind != "function" or not frame.parent or not frame.parent.defines:
        raise UnmodelledError("`super()` outside a method")
    return Super(frame.parent.defines, frame.first_argument)


def assign(m: Machine, frame: Frame, target: ast.expr, value: Value) -> None:
    match target:
        case ast.Name(name):
            assign_name(m, frame, name, value)
            noted(m, frame, target, name, value)
        case ast.Attribute(owner, name):
            holder = evaluate(m, frame, owner)
            m.call(setattr, holder, frame.mangled(name), value)
            noted(m, frame, target, ast.unparse(target), value)
        case ast.Subscript(owner, index):
            holder, key = evaluate(m, frame, owner), evaluate(m, frame, index)
            locate(m, frame, target)
            m.attempt(lambda: subscripts.set_item(m, holder, key, value))
        case ast.Tuple(targets) | ast.List(targets):
            star = next((i for i, x in enumerate(targets) if isinstance(x, ast.Starred)), None)
            locate(m, frame, target)
            parts = m.attempt(lambda: containers.unpacked(m, value, len(targets), star))
            for each, part in zip(targets, parts, strict=True):
                assign(m, frame, each.value if isinstance(each, ast.Starred) else each, part)


def noted(m: Machine, frame: Frame, node: Located, name: str, value: Value) -> None:
    if frame.module.file and not frame.module.file.model:
        locate(m, frame, node)
        if name == "return":
            _work_out_lists(m, value)
        m.note(name, value)


def _work_out_lists(m: Machine, value: Value) -> None:
    """A list that a loop has filled gets its content when it is read, which showing it is not."""
    for _, option in alternatives(value):
        for each in option if isinstance(option, tuple) else (option,):
            for _, held in alternatives(content(m.store, each)) if isinstance(each, List) else ():
                if isinstance(held, Later):
                    held.compute()
