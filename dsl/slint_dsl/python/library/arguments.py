"""The arguments of a model, as the sorts that it needs."""

from slint_dsl.python.residual.expressions import Code, UnmodelledError, sort_of
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Instance, Value, described


def text(m: Machine, value: Value) -> Code:
    """Raises `TypeError` in the run, unless it is a string."""
    if sort_of(value := m.single(value)) != "string":
        m.throw(TypeError)
    return value


def as_integer(value: Value) -> Code | None:
    """An integer or a Boolean as an integer; `None` for all else."""
    return (
        choose(value, 1, 0)
        if sort_of(value) == "bool"
        else value
        if sort_of(value) == "int"
        else None
    )


def integer(m: Machine, value: Value) -> Code:
    """Raises `TypeError` in the run, unless it is an integer."""
    if hook := special(m, value := m.single(value), "__index__"):
        value = m.single(m.call(hook))
    if isinstance(value, Instance):
        raise UnmodelledError(f"{described(value)} as an integer")
    if (number := as_integer(value)) is None:
        m.throw(TypeError)
    return number


def position(m: Machine, value: Value) -> Code | None:
    """An end of a slice."""
    return None if m.single(value) is None else integer(m, value)
