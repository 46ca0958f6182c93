"""Two idioms with iterators, which the general models of `zip` and `iter` would not follow."""

import ast

from slint_dsl.python.library import subscripts
from slint_dsl.python.residual import numbers
from slint_dsl.python.residual.expressions import UnmodelledError, is_open, sort_of
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.names import read_cell
from slint_dsl.python.running.values import (
    UNBOUND,
    Consumer,
    Frame,
    Generator,
    List,
    Value,
    unavailable,
)

_POSITION = "position"


def pairwise(m: Machine, sequence: Value) -> Value:
    return m.call(m.attribute(m.modules.find("itertools"), "pairwise"), sequence)


def _is_long(m: Machine, value: Value) -> bool:
    """Whether it is a string, or a list of strings, whose length depends on the arguments."""
    if isinstance(value := m.refined(value), List):
        value = m.read(value)
    return is_open(value) and sort_of(value) in ("string", "list") and value.op != "list"


def call_of(m: Machine, frame: Frame, node: ast.Call, callee: Value, args: list[Value]) -> Value:
    """The iterator that a call gives, if it is one of the idioms; else `None`."""
    if node.keywords or not args or (frame.module.file and frame.module.file.model):
        return None
    match node.args:
        case [
            ast.Name(one),
            ast.Subscript(ast.Name(other), ast.Slice(ast.Constant(1), None, None)),
        ]:
            if callee is zip and one == other and _is_long(m, args[0]):
                return _neighbours(m, args[0])
        case [argument] if callee is iter and not isinstance(argument, ast.Starred):
            if sort_of(args[0]) == "string" or isinstance(args[0], List):
                return _cursor(m, args[0])
    return None


def _neighbours(m: Machine, sequence: Value) -> Value:
    """`zip(s, s[1:])`."""
    before = m.read(sequence) if isinstance(m.refined(sequence), List) else None
    pairs = pairwise(m, sequence)

    def run(consume: Consumer, unordered: bool) -> None:
        if before is not None and m.read(m.refined(sequence)) is not before:
            raise UnmodelledError("changing a list after `zip` has been given it")
        m.iterate(pairs, consume, unordered=unordered)

    return m.create(Generator(run))


def _cursor(m: Machine, sequence: Value) -> Value:
    """`iter(s)`, as an index, so that a loop over it may call `next`."""

    def run(consume: Consumer, _: bool) -> None:
        def one_round() -> None:
            position = read_cell(m, cursor, _POSITION)
            m.write(cursor, _POSITION, numbers.add(position, 1))
            consume(m.attempt(lambda: subscripts.get_item(m, sequence, position)))

        def has_more() -> Value:
            position = read_cell(m, cursor, _POSITION)
            m.know(numbers.at_most(0, position))
            return numbers.less(position, m.call(len, sequence))

        m.write(cursor, "used", UNBOUND)
        m.repeat(has_more, one_round)
        if isinstance(sequence, List):
            # It stays exhausted even if the list grows.
            m.write(cursor, _POSITION, unavailable("going on with an iterator that has ended"))

    cursor = m.create(Generator(run), {_POSITION: 0})
    return cursor
