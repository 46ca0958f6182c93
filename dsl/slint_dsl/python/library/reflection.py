"""The built-in functions that ask about types and attributes."""

import collections.abc

from slint_dsl.python.library.arguments import text
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual.expressions import Code, UnmodelledError
from slint_dsl.python.running import attributes
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import (
    UNBOUND,
    Bound,
    Builtin,
    Characters,
    Class,
    Function,
    Instance,
    Method,
    Object,
    Super,
    Value,
    described,
    order_of,
    type_of,
)

FUNCTIONS = Methods(
    type=lambda m, value: type_of(m.with_class(value)),
    super=lambda m, after, receiver: Super(m.single(after), m.with_class(receiver)),
    setattr=lambda m, owner, name, value: attributes.set_attribute(m, owner, _name(m, name), value),
)


def _name(m: Machine, name: Value) -> str:
    constant: str = m.constant(text(m, name), "the name of an attribute")
    return constant


@FUNCTIONS.add
def _isinstance(m: Machine, value: Value, kind: Value, /) -> bool:
    value = m.with_class(value)
    if _issubclass(m, type_of(value), kind):
        return True
    if (
        isinstance(value, Instance)
        and attributes.inherited(m, order_of(value.type), "__class__") is not UNBOUND
    ):
        claimed = m.single(m.call(getattr, value, "__class__", None))
        return isinstance(claimed, Class | type) and _issubclass(m, claimed, kind)
    if isinstance(value, Characters) and _issubclass(m, frozenset, kind):
        raise UnmodelledError("the type of this set")
    return False


@FUNCTIONS.add
def _issubclass(m: Machine, kind: Value, wanted: Value, /) -> bool:
    kind, wanted = m.single(kind), m.single(wanted)
    if isinstance(wanted, tuple):
        return any(_issubclass(m, kind, each) for each in wanted)
    if not isinstance(wanted, Class | type) or not isinstance(kind, Class | type):
        raise UnmodelledError("a test of type against what is no class")
    if isinstance(wanted, Class):
        if (check := m.read(wanted, "_includes")) is not UNBOUND:  # A model's `__subclasshook__`.
            return m.holds(m.call(check, kind))
        if (
            isinstance(kind, type)
            and attributes.inherited(m, wanted.order, "_is_protocol") is UNBOUND
        ):
            return False
        if attributes.inherited(
            m, wanted.order, "_is_structural"
        ) is not UNBOUND and wanted not in order_of(kind):
            raise UnmodelledError(f"a test of type against `{wanted.name}`")
        return wanted in order_of(kind)
    found = any(isinstance(each, type) and issubclass(each, wanted) for each in order_of(kind))
    if isinstance(kind, Class) and not found and wanted.__module__ == collections.abc.__name__:
        raise UnmodelledError(f"a test of a class against `{wanted.__name__}`")
    return found


@FUNCTIONS.add
def _getattr(m: Machine, owner: Value, name: Value, default: Value = UNBOUND, /) -> Value:
    name = _name(m, name)
    if default is UNBOUND:
        return m.attribute(owner, name)
    return m.catching(AttributeError, lambda: m.attribute(owner, name), lambda: default)


@FUNCTIONS.add
def _hasattr(m: Machine, owner: Value, name: Value, /) -> Code:
    name, owner = _name(m, name), m.with_class(owner)
    if isinstance(owner, Class) and hasattr(object, name):
        return True
    return m.catching(AttributeError, lambda: (m.attribute(owner, name), True)[1], lambda: False)


@FUNCTIONS.add
def _callable(m: Machine, value: Value, /) -> bool:
    value = m.single(value)
    known = isinstance(value, Function | Bound | Method | Builtin | Class)
    return known or callable(value) or special(m, value, "__call__") is not None


@FUNCTIONS.add
def _id(m: Machine, value: Value, /) -> int:
    """Ours differs from the real one as that does between two runs, and tells objects apart."""
    if not isinstance(value := m.single(value), Object | type):
        raise UnmodelledError(f"`id` of {described(value)}")
    return id(value)
