"""Which operands an operator takes, and the error when a call has others."""

from collections.abc import Sequence
from typing import TypeAlias

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.meanings import Meaning, SortName, sort_of
from slint_dsl.smtlib.reader import Group, quoted
from slint_dsl.smtlib.theory import Operator

Place: TypeAlias = tuple[Group, int]
"""An item of a group."""


def operand_places(call: Group, flatten: bool) -> list[Place]:
    """With `flatten`, nested calls of the same operator count as one.

    Files nest an associative operator thousands deep, and building each level would be quadratic.
    """
    if not flatten:
        return [(call, index) for index in range(1, len(call.items))]
    places = []
    pending = operand_places(call, False)[::-1]
    while pending:
        group, index = place = pending.pop()
        item = group.items[index]
        if isinstance(item, Group) and len(item.items) > 1 and item.items[0] == call.items[0]:
            pending += operand_places(item, False)[::-1]
        else:
            places.append(place)
    return places


def sorts_for(operator: Operator, count: int) -> tuple[SortName | None, ...]:
    sorts, surplus = operator.sorts, count - len(operator.sorts)
    if surplus > 0 and operator.variadic:
        return sorts + sorts[-1:] * surplus
    return sorts[:surplus] if -operator.optional <= surplus < 0 else sorts


def check_sorts(
    call: Group, places: list[Place], sorts: Sequence[SortName | None], operands: list[Meaning]
) -> None:
    if len(sorts) != len(operands):
        wanted = f"{len(sorts)} argument{'s' * (len(sorts) != 1)}"
        message = f"`{quoted(call.items[0])}` takes {wanted}, not {len(operands)}"
        raise ScriptError("type", message)
    common = None
    for (group, index), sort, operand in zip(places, sorts, operands, strict=True):
        found = sort_of(operand)
        if sort is None:
            sort = common = common or found
        if found != sort:
            name = quoted(call.items[0])
            message = f"argument {index} of `{name}` must be of sort {sort}, not {found}"
            raise ScriptError("type", message, group.span_of(index))
