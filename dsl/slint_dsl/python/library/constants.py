"""Lets our own Python compute a built-in function of constants, where that changes nothing."""

import warnings
from collections.abc import Callable, Iterator
from typing import Any

from slint_dsl.python import limits
from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Entries, Generator, List, Table, Value, is_constant


class _VariesError(Exception):
    pass


def _exported(m: Machine, value: Value, depth: int = 0) -> Any:
    if isinstance(value, range) and value[limits.MAX_CONSTANT_SIZE :]:
        raise _VariesError  # To go through it is left to the run, which counts its steps.
    if is_constant(value):
        return value
    if depth < limits.MAX_CALL_DEPTH and not getattr(value, "is_unordered", False):
        items = m.read(value) if isinstance(value, List | Table) else value
        if type(items) is tuple:
            made = [_exported(m, each, depth + 1) for each in items]
            return made if isinstance(value, List) and value.type is list else tuple(made)
        if isinstance(items, Entries) and value.type is dict and all(map(is_constant, items.pairs)):
            return {key: _exported(m, each, depth + 1) for key, each in items.pairs.items()}
    raise _VariesError


def exported(m: Machine, values: tuple[Value, ...]) -> tuple[Any, ...] | None:
    """Copies as Python's own objects; `None` unless they are data that no argument affects."""
    try:
        return tuple([_exported(m, each) for each in values])
    except _VariesError:
        return None


def adopted(m: Machine, result: Any) -> Value:
    if isinstance(result, str | bytes | tuple | list) and len(result) > limits.MAX_CONSTANT_SIZE:
        raise UnmodelledError(f"a constant of more than {limits.MAX_CONSTANT_SIZE:,} parts")
    if is_constant(result):
        return result
    match result:
        case tuple() | list():
            return m.new_list(tuple(adopted(m, each) for each in result), type(result))
        case dict():
            return m.new_table({key: adopted(m, each) for key, each in result.items()})
        case Iterator():
            items = adopted(m, list(result))
            return m.create(Generator(lambda consume, _: m.iterate(items, consume)))
    raise UnmodelledError(f"a value of the type `{type(result).__name__}`")


def computed(m: Machine, function: Callable[..., Any], *args: Any, **kwargs: Any) -> Value:
    """Calls a function of our own Python, and raises in the run what it raises."""
    try:
        with warnings.catch_warnings(action="ignore"):
            result = function(*args, **kwargs)
    except (MemoryError, RecursionError):
        raise UnmodelledError("a constant that is too large") from None
    except Exception as failure:
        m.throw(type(failure), *filter(is_constant, failure.args))
    return adopted(m, result)


def check_size(size: float) -> None:
    if size > limits.MAX_CONSTANT_SIZE:
        raise UnmodelledError(f"a constant of more than {limits.MAX_CONSTANT_SIZE:,} parts")
