"""The content of a container that a loop fills with other values than strings, one a round."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from slint_dsl.python.residual import lists
from slint_dsl.python.residual.expressions import Code, Expr, substituted
from slint_dsl.python.running.values import Choice, Encoded, Match, Record, Value, is_constant


@dataclass(frozen=True, eq=False)
class Log:
    """While the loop is summarised: what one round has added. A dictionary gets pairs."""

    items: tuple[Value, ...]
    refuse: Callable[[], Value]
    """To be called by whatever would read the container."""


@dataclass(frozen=True, eq=False)
class AnyMembers:
    """A set after rounds that are not followed. Whether it has an item is a guess."""

    construct: str


@dataclass(frozen=True, eq=False)
class Gathered:
    """After the loop: one `item` for each element of a list of strings."""

    source: Expr
    element: Expr
    item: Value

    def made_from(self, string: Code) -> Value:
        return each_part(self.item, lambda code: substituted(code, {self.element: string}))

    def at(self, index: Code) -> Value:
        return self.made_from(lists.at(self.source, index))


def each_part(value: Value, change: Callable[[Expr], Code]) -> Value:
    """The value with each expression in it changed. Raises `TypeError` if it holds an object."""
    match value:
        case Expr():
            return change(value)
        case Record(_, items):
            return replace(value, items=each_part(items, change))
        case Match(_, subject, (), skipped):
            subject, skipped = each_part((subject, skipped), change)
            return replace(value, subject=subject, skipped=skipped)
        case Encoded(_, text):
            return replace(value, text=each_part(text, change))
        case Choice(alternatives):
            return Choice(each_part(alternatives, change))
        case tuple():
            return tuple(each_part(each, change) for each in value)
        case _ if is_constant(value):
            return value
    raise TypeError
