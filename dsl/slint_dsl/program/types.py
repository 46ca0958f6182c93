"""The types of a program's values."""

from enum import Enum
from functools import cached_property

from slint_engine.terms import ListVariable, Sort, Variable


class Type(Enum):
    """The engine's sorts, and lists of strings, which it sees as strings: see its `lists`."""

    STRING = "string"
    INT = "int"
    BOOL = "bool"
    LIST = "list"

    @cached_property
    def sort(self) -> Sort:
        """That of the term for a value of this type."""
        return Sort.STRING if self is Type.LIST else Sort(self.value)

    def variable(self, name: str) -> Variable:
        return (ListVariable if self is Type.LIST else Variable)(name, self.sort)
