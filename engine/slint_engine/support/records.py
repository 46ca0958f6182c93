"""Dataclasses that are quick to declare and to build.

A frozen dataclass compiles six methods when its module loads, which adds up to a tenth of a small
check, and its constructor is three times as slow. These compile only the constructor and share the
rest. It is the type checker that keeps them frozen.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")

_contents: dict[type, Callable[[object], object]] = {}
"""For each class, what gets the fields that its instances compare by."""


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def unique_record(cls: type[T]) -> type[T]:
    """A dataclass whose instances compare by identity."""
    cls.__doc__ = cls.__doc__ or cls.__name__  # Or one would be made from its signature.
    return dataclass(eq=False, repr=False)(cls)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """A dataclass whose instances compare, hash and print by their fields."""
    for name, method in (("__eq__", _equal), ("__hash__", _hash), ("__repr__", _repr)):
        setattr(cls, name, method)
    return unique_record(cls)


def _content(cls: Any) -> Callable[[object], object]:
    if cls not in _contents:
        _contents[cls] = attrgetter(*(each.name for each in fields(cls) if each.compare))
    return _contents[cls]


def _equal(one: object, other: object) -> Any:
    if type(one) is not type(other):
        return NotImplemented
    content = _content(type(one))
    return content(one) == content(other)


def _hash(item: Any) -> int:
    return hash(_content(type(item))(item))


def _repr(item: Any) -> str:
    shown = (f"{each.name}={getattr(item, each.name)!r}" for each in fields(item) if each.repr)
    return f"{type(item).__qualname__}({', '.join(shown)})"
