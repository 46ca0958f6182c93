"""Loops over a set, whose order differs from one start of Python to the next."""

import ast

from slint_dsl.python.library import tables
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Table, Value


def is_indifferent(m: Machine, loop: ast.For, items: Value) -> bool:
    """Whether `items` is a set, and the loop has one of the forms in which order cannot matter."""
    if not isinstance(items, Table) or items.type is dict or not isinstance(loop.target, ast.Name):
        return False
    match loop.body:
        case [ast.If(_, [ast.Return(None | ast.Constant()) | ast.Raise()], [])]:
            return True
        case [
            ast.Assign(
                [ast.Name(target)],
                ast.Call(
                    ast.Attribute(ast.Name(subject), "replace"),
                    [ast.Name(old), ast.Constant(str(new))],
                ),
            )
        ] if target == subject and old == loop.target.id:
            members = tables.pairs(m, items)
            return all(
                isinstance(x, str) and len(x) == 1 and (x not in new or x == new) for x in members
            )
    return all(isinstance(statement, ast.Assert) for statement in loop.body)
