"""What describes a built-in: its signature, its documentation and its lowering."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from slint_dsl.program import Type
from slint_engine.support.records import record

if TYPE_CHECKING:
    from slint_dsl.slint.values.lowered import Lowered
    from slint_engine.terms import Term

Kind: TypeAlias = Literal[
    "string", "int", "bool", "list", "pattern", "regex", "string => bool", "string => string"
]
"""What an argument may be, and what `lower` gets for it:

- `string`, `int`, `bool`, `list`: its `Term`; for a `constant` parameter, its Python value;
- `pattern`, a string or a language: a `Pattern`;
- `regex`, a regex literal and not a name: the `Literal` of `patterns.parser`;
- the two lambdas: a `Closure`.
"""


class Parameter(NamedTuple):
    name: str
    type: Kind
    optional: bool = False
    """If it is left out, `lower` gets one argument less."""
    constant: bool = False
    """Whether an argument that depends on an input is the error `type`."""
    role: str = ""
    """What `outside-fragment` calls it, if a call is exact only for a constant here. `{}` stands
    for the built-in."""


@record
class Builtin:
    """One signature of a built-in. Entries of the same name are its overloads."""

    name: str
    parameters: tuple[Parameter, ...]
    result: Literal["string", "int", "bool", "list"]
    documentation: str
    """Plain sentences, with code in backticks."""
    example: str
    """A `.slint` expression that is true."""
    lower: Callable[..., Term | Lowered]
    """Takes the `Call`, then the arguments. A `Term` that it gives is computed if the arguments are
    constant, and else the engine is asked whether it is in the fragment. A `Lowered` is final."""
    kind: Literal["function", "transducer"] = "function"

    @property
    def result_type(self) -> Type:
        return Type(self.result)

    @cached_property
    def fewest_arguments(self) -> int:
        return sum(not parameter.optional for parameter in self.parameters)

    @property
    def labels(self) -> tuple[str, ...]:
        """Each parameter as it stands in `signature`."""
        return tuple(f"{p.name}{'?' * p.optional}: {p.type}" for p in self.parameters)

    @cached_property
    def signature(self) -> str:
        return f"{self.name}({', '.join(self.labels)}): {self.result}"


SUBJECT = Parameter("s", "string")
LIST = Parameter("xs", "list")


def plain(operation: Callable[..., Term]) -> Callable[..., Term]:
    """The lowering of a built-in that needs nothing but its arguments."""
    return lambda _call, *arguments: operation(*arguments)
