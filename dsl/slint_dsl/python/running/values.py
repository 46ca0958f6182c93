"""The values of a run.

A constant that cannot change is Python's own object, and a tuple is a tuple of values. A string,
integer or Boolean that depends on the arguments is an `Expr`. All else is defined here.
"""

from __future__ import annotations

import re
import types
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, NoReturn, TypeAlias

from slint_dsl.python.reading.files import SourceFile
from slint_dsl.python.reading.finder import Location
from slint_dsl.python.reading.scopes import Callable as Definition
from slint_dsl.python.reading.scopes import Scope
from slint_dsl.python.residual.expressions import Code, Expr, UnmodelledError

Value: TypeAlias = Any
Consumer: TypeAlias = Callable[[Value], object]


class _Unbound:
    def __repr__(self) -> str:
        return "<unbound>"


UNBOUND: Value = _Unbound()
ITEMS = "<items>"
"""The cell that holds the content of a container."""


@dataclass(frozen=True, eq=False)
class Choice:
    """Values of different shapes. On the current path exactly one of the tests holds."""

    alternatives: tuple[tuple[Code, Value], ...]


@dataclass(frozen=True, eq=False)
class Later:
    """The content of a variable that is worked out if it is read."""

    compute: Callable[[], Value]
    known: list[Value] = field(default_factory=list)
    """The result, where it is kept."""
    is_summary: bool = False
    """Whether it comes from a loop. Computing such a one has no effect on the path."""


def unavailable(construct: str, advice: str | None = None) -> Later:
    def refuse() -> NoReturn:
        raise UnmodelledError(construct, advice)

    return Later(refuse)


@dataclass(eq=False)
class Object:
    """What has an identity, and cells whose contents differ from path to path."""

    settled: dict[str, Value] | None = field(default=None, kw_only=True, repr=False)
    """For an object made on import: its cells once that was over."""
    spoiled: UnmodelledError | None = field(default=None, kw_only=True, repr=False)
    """Why its cells are unknown: what has no model may have changed them."""

    is_shared: bool = field(default=False, kw_only=True, repr=False)
    """Whether it is one of several that stand for the same object, and so must not change."""

    def initially(self, cell: str) -> Value:
        """The content of a cell that the current path has not written."""
        return (self.settled or {}).get(cell, UNBOUND)


@dataclass(eq=False)
class Module(Object):
    name: str
    location: Location
    file: SourceFile | None
    look_up: Callable[[Module, str], Value] = field(repr=False)
    model: Module | None = None
    """Our own definitions of some of its names, which come first."""

    def initially(self, cell: str) -> Value:
        return Later(lambda: self.look_up(self, cell))


@dataclass(eq=False)
class Frame(Object):
    """The variables of one call, comprehension or class body. A module keeps its own."""

    module: Module
    name: str = "<module>"
    scope: Scope = field(default_factory=Scope)
    parent: Frame | None = None
    kind: str = "module"
    captured: bool = False
    """Whether a function or generator may read it after its end."""
    defines: Class | None = None
    first_argument: Value = UNBOUND
    consumer: Consumer | None = None
    """In a generator: what is done with each value."""
    handling: Value = None
    """The exception, inside an `except` block."""
    loop: object = None
    trying: bool = False

    def mangled(self, name: str) -> str:
        frame: Frame | None = self
        if name.startswith("__") and not name.endswith("__"):
            while frame and frame.kind != "class":
                frame = frame.parent
            if frame:
                return f"_{frame.name.lstrip('_')}{name}"
        return name


@dataclass(eq=False)
class Function(Object):
    definition: Definition
    closure: Frame
    defaults: Mapping[str, Value]

    @property
    def name(self) -> str:
        return getattr(self.definition, "name", "<lambda>")


@dataclass(eq=False)
class Class(Object):
    name: str
    ancestors: list[Class | type]
    """The method resolution order, after the class itself."""
    fields: tuple[str, ...] | None = None
    """Those of a named tuple."""
    annotated: tuple[str, ...] = ()
    may_have_more: UnmodelledError | None = None
    """What has no model, and may have given it attributes on import."""

    @property
    def order(self) -> list[Class | type]:
        return [self, *self.ancestors]


@dataclass(eq=False)
class Instance(Object):
    """Of a class of the user's, or of an exception or `object`."""

    type: Class | type
    raised_at: tuple[Any, ...] = ()
    table: Table | None = None
    """For an instance of a subclass of `dict`: the dictionary that it is."""


@dataclass(eq=False)
class List(Object):
    """Its content is a tuple of values, or an `Expr` for strings of which the number may vary."""

    type: type = list
    """`tuple` for a tuple whose length varies."""


@dataclass(eq=False)
class Table(Object):
    """A dictionary or a set. Its content is `Entries`."""

    type: type = dict
    is_unordered: bool = False
    """Whether a dictionary was filled from a set, so that Python does not fix its order."""


@dataclass(frozen=True, eq=False)
class Entries:
    """No two keys are equal on the current path."""

    pairs: Mapping[Hashable, Value]


@dataclass(eq=False)
class Generator(Object):
    """An iterator that can be run through once. The flag says that order does not matter."""

    run: Callable[[Consumer, bool], object]


@dataclass(frozen=True)
class Record:
    """An instance of a named tuple."""

    type: Class
    items: tuple[Value, ...]


@dataclass(frozen=True)
class Text:
    """An instance of a subclass of `str`. What reads it as a string gets `text`."""

    type: Class
    text: Code


@dataclass(frozen=True)
class Field:
    """In the class of a named tuple, the attribute for one position."""

    index: int


@dataclass(frozen=True)
class Match:
    """A successful search for a pattern, which is anchored if it came from `match`."""

    pattern: re.Pattern[str]
    subject: Code
    holes: tuple[tuple[Code, Expr], ...] = ()
    """If it stands for each of many matches: whether each group takes part, and its text."""
    skipped: Code = ""
    """The text before `subject`, where the search began at a position."""


@dataclass(frozen=True)
class Encoded:
    """The bytes of a string, in an encoding that has all of its characters."""

    encoding: str
    text: Code


@dataclass(frozen=True)
class Characters:
    """The set of the characters of a string."""

    text: Code


@dataclass(frozen=True)
class Range:
    start: Code
    stop: Code
    step: int


@dataclass(frozen=True)
class Bound:
    function: Value
    receiver: Value


@dataclass(frozen=True)
class Method:
    """A method of a built-in type, with its receiver."""

    name: str
    receiver: Value


@dataclass(frozen=True)
class Builtin:
    """A function that we model. `run` takes the machine, and then its arguments."""

    name: str
    run: Callable[..., Value]


@dataclass(frozen=True)
class Super:
    after: Class
    receiver: Value


@dataclass(frozen=True)
class Namespace:
    """The `__dict__` of an instance."""

    owner: Instance


_PLAIN = (str, int, float, bytes, range, re.Pattern, re.Match, type(None), type(...))
_TYPES: dict[object, type] = {
    "string": str,
    "int": int,
    "bool": bool,
    Match: re.Match,
    Encoded: bytes,
    Characters: set,
    Range: range,
    Class: type,
    Namespace: dict,
    Module: types.ModuleType,
    Function: types.FunctionType,
    Bound: types.MethodType,
    Method: type(len),
    Builtin: type(len),
    Generator: types.GeneratorType,
}


def is_constant(value: Value) -> bool:
    """Whether it is Python's own object, and cannot change."""
    if isinstance(value, slice):
        value = (value.start, value.stop, value.step)
    return all(map(is_constant, value)) if type(value) is tuple else isinstance(value, _PLAIN)


def type_of(value: Value) -> Class | type:
    if isinstance(value, Instance | List | Table | Record | Text):
        return value.type
    return _TYPES.get(value.sort if isinstance(value, Expr) else type(value), type(value))


def order_of(kind: Class | type) -> list[Class | type]:
    return kind.order if isinstance(kind, Class) else list(kind.__mro__)


def is_a(value: Value, kind: Class | type) -> bool:
    return kind in order_of(type_of(value))


def name_of(kind: Class | type) -> str:
    return kind.name if isinstance(kind, Class) else kind.__name__


def described(value: Value) -> str:
    """Its type, for a message."""
    return f"`{name_of(type_of(value))}`"
