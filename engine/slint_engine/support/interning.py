"""Hash-consing: nodes that are built alike are one object, so `is` compares them in O(1)."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import FrozenInstanceError, dataclass
from itertools import count
from typing import Any, ClassVar, Self, TypeVar, dataclass_transform
from weakref import WeakValueDictionary

T = TypeVar("T")

_living: WeakValueDictionary[tuple[Any, ...], Any] = WeakValueDictionary()
_serials = count()


class Interned:
    """The base of shared nodes. Constructors take every field, by position."""

    __match_args__: ClassVar[tuple[str, ...]]
    serial: int
    """Grows with the time of creation: a total order that does not depend on addresses."""
    fields: tuple[Any, ...]

    def __new__(cls, *fields: Any) -> Self:
        # A metaclass could do this too, but would slow every `isinstance` and `match` on nodes.
        key = (cls, *fields)
        found: Self | None = _living.get(key)
        if found is not None:
            return found
        made = super().__new__(cls)
        made.__dict__.update(zip(cls.__match_args__, fields, strict=True))
        made.__dict__.update(serial=next(_serials), fields=fields)
        made.__post_init__()
        # Another thread may have made the same node meanwhile.
        first: Self = _living.setdefault(key, made)
        return first

    def __post_init__(self) -> None:
        """May store what follows from the fields, in `__dict__`."""

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __repr__(self) -> str:
        fields = (f"{name}={getattr(self, name)!r}" for name in self.__match_args__)
        return f"{type(self).__qualname__}({', '.join(fields)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.fields


@dataclass_transform(frozen_default=True, eq_default=False)
def node(cls: type[T]) -> type[T]:
    """Declares a subclass of `Interned` as a frozen dataclass.

    Its methods are those of the base, since generating them for each class slows every start.
    """
    cls.__doc__ = cls.__doc__ or cls.__name__
    return dataclass(init=False, repr=False, eq=False)(cls)


def by_serial(item: Interned) -> int:
    return item.serial


def postorder(roots: Iterable[T], children: Callable[[T], Iterable[T]]) -> Iterator[T]:
    """Each node below `roots` once, children first. Depth costs no stack."""
    seen: set[T] = set()
    for root in roots:
        if root in seen:
            continue
        seen.add(root)
        stack = [(root, iter(children(root)))]
        while stack:
            parent, pending = stack[-1]
            for child in pending:
                if child not in seen:
                    seen.add(child)
                    if below := children(child):
                        stack.append((child, iter(below)))
                        break
                    yield child
            else:
                stack.pop()
                yield parent
