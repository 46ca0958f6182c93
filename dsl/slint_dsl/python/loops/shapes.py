"""The shapes of the values that a loop can carry from round to round.

A shape is all of a value but its *leaves*: the strings, numbers, truths and lists of strings in it.
Tuples have shapes, and so do dictionaries and sets with constant keys.
"""

from collections.abc import Callable, Hashable
from dataclasses import replace

from slint_dsl.python.residual.expressions import Code, sort_of
from slint_dsl.python.running import merging
from slint_dsl.python.running.values import Entries, Record, Value, is_constant


def is_leaf(value: Value) -> bool:
    return bool(sort_of(value)) and merging.shape_of(value) == sort_of(value)


def shape_of(value: Value, *, is_set: bool = False) -> Hashable:
    """`None` if it has none. The order of a set's members is no part of its shape."""
    match value:
        case _ if is_leaf(value):
            return sort_of(value)
        case None:
            return "None"
        case Record(kind, items):
            return (inner := shape_of(items)) and (kind, inner)
        case tuple():
            shapes = tuple(map(shape_of, value))
            return (tuple, shapes) if all(shapes) else None
        case Entries(pairs) if all(map(is_constant, pairs)):
            keys = (frozenset if is_set else tuple)(map(repr, pairs))
            return (inner := shape_of(tuple(pairs.values()))) and (keys, inner)
    return None


def with_leaves(value: Value, change: Callable[[Code], Code]) -> Value:
    match value:
        case Record(_, items):
            return replace(value, items=with_leaves(items, change))
        case tuple():
            return tuple(with_leaves(each, change) for each in value)
        case Entries(pairs):
            return Entries({key: with_leaves(each, change) for key, each in pairs.items()})
    return change(value) if is_leaf(value) else value


def leaves_of(value: Value) -> list[Code]:
    leaves: list[Code] = []
    with_leaves(value, leaves.append)
    return leaves
