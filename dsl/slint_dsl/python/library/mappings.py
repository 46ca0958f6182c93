"""The methods that a subclass of `dict` inherits. They work on the dictionary that it holds."""

from slint_dsl.python.library import conversions, subscripts, tables
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Instance, Table, Value, is_a


def _equal(m: Machine, table: Table, other: Value) -> Value:
    other = m.single(other)
    return m.equal(table, getattr(other, "table", other)) if is_a(other, dict) else NotImplemented


def _unequal(m: Machine, table: Table, other: Value) -> Value:
    equal = _equal(m, table, other)
    return equal if equal is NotImplemented else negation(equal)


_SPECIAL = Methods(
    __init__=tables.update,
    __setitem__=subscripts.set_item,
    __delitem__=subscripts.delete_item,
    __iter__=lambda m, table: m.call(iter, table),
    __repr__=conversions.represented,
    __eq__=_equal,
    __ne__=_unequal,
)


def call(
    m: Machine, owner: Instance, name: str, args: tuple[Value, ...], kwargs: dict[str, Value]
) -> Value:
    assert owner.table is not None
    if name == "__getitem__" and len(args) == 1 and (missing := special(m, owner, "__missing__")):
        return tables.look_up(m, owner.table, args[0], lambda: m.call(missing, *args))
    if name == "fromkeys":
        raise UnmodelledError("`fromkeys` of a subclass of `dict`")
    if name in _SPECIAL:
        return _SPECIAL[name](m, owner.table, *args, **kwargs)
    return m.call(m.attribute(owner.table, name), *args, **kwargs)
