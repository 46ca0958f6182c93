"""Getting and setting attributes, with Python's descriptors and hooks."""

import re
from typing import NoReturn

from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.residual.strings import concat
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.names import read_cell
from slint_dsl.python.running.values import (
    UNBOUND,
    Bound,
    Builtin,
    Class,
    Field,
    Function,
    Instance,
    Match,
    Method,
    Module,
    Namespace,
    Record,
    Super,
    Text,
    Value,
    described,
    is_a,
    is_constant,
    name_of,
    order_of,
    type_of,
)

_IMPLICIT_CLASS_METHODS = ("__init_subclass__", "__class_getitem__")
_OF_A_DICTIONARY = frozenset(vars(dict)) - {"__new__", "__getattribute__", "__hash__"}
_OF_EVERY_CLASS = frozenset({*dir(type), "__annotations__", "__weakref__", "__match_args__"})


def inherited(m: Machine, classes: list[Class | type], name: str) -> Value:
    """The first definition by a class of the user's, unless a built-in class comes before it."""
    for each in classes:
        if isinstance(each, Class):
            if (found := read_cell(m, each, name)) is not UNBOUND:
                return found
        elif name in vars(each):
            break
    return UNBOUND


def special(m: Machine, value: Value, name: str) -> Value:
    """A method such as `__len__`, bound to `value`; `None` unless its class, or `dict`, has one."""
    if not isinstance(value, Instance | Record | Text):
        return None
    if (found := inherited(m, order_of(value.type), name)) is not UNBOUND:
        return _bound(m, found, value, value.type)
    return Method(name, value) if name in _OF_A_DICTIONARY and is_a(value, dict) else None


def _bound(m: Machine, found: Value, receiver: Value, kind: Class | type) -> Value:
    """What a class's attribute gives. The receiver is `None` if it is read from the class."""
    if isinstance(found, Function) and receiver is not None:
        return Bound(found, receiver)
    if isinstance(found, Field) and receiver is not None:
        return receiver.items[found.index]
    if getter := special(m, found, "__get__"):
        return m.call(getter, receiver, kind)
    return found


def get_attribute(m: Machine, owner: Value, name: str) -> Value:
    match owner := m.with_class(owner):
        case Instance() | Record() | Text():
            return _with_hooks(m, owner, name)
        case Module():
            return _of_module(m, owner, name)
        case Class():
            return _of_class(m, owner, name)
        case Super(after, receiver):
            kind = receiver if isinstance(receiver, Class) else type_of(receiver)
            classes = order_of(kind)
            if (found := inherited(m, classes[classes.index(after) + 1 :], name)) is UNBOUND:
                return _built_in(m, receiver, name, kind)
            if name in _IMPLICIT_CLASS_METHODS and isinstance(found, Function):
                return Bound(found, kind)
            plain = receiver is kind or name == "__new__"
            return _bound(m, found, None if plain else receiver, kind)
        case Function() if (found := read_cell(m, owner, name)) is not UNBOUND:
            return found
        case Function() if name == "__name__":
            return owner.name
        case Bound(function) if not name.startswith("__"):
            return get_attribute(m, function, name)
        case Builtin() | Super():
            raise UnmodelledError(f"the attribute `{name}` of a built-in function")
        case Match(_, subject, _, skipped) if name == "string":
            return concat(skipped, subject)
        case Match() if name in ("lastindex", "lastgroup"):
            return m.call(Method(name, owner))
        case type() if name == "__mro__":
            return owner.__mro__
        case type() if name == "mro":
            return Builtin(name, lambda m: m.new_list(owner.__mro__))
        case type() if name == "__dict__":
            return m.new_table({each: Method(each, owner) for each in vars(owner)})
        case type() if name == "__name__":
            return owner.__name__
        case type() if callable(found := getattr(owner, name, None)):
            return Method(name, owner)
        case type() if not hasattr(owner, name):
            m.throw(AttributeError)
        case type():
            raise UnmodelledError(f"`{owner.__name__}.{name}`")
    return _built_in(m, owner, name, type_of(owner))


def _built_in(m: Machine, owner: Value, name: str, kind: Class | type) -> Value:
    """An attribute that no class of the user's defines."""
    if name == "__class__":
        return kind
    if name in ("__module__", "__dict__", "__annotations__", "__weakref__"):
        raise UnmodelledError(f"the attribute `{name}` of {described(owner)}")
    for each in order_of(kind):
        if isinstance(each, type) and name in vars(each):
            if callable(getattr(each, name)):
                return Method(name, owner)
            if is_constant(owner) and not name.startswith("__"):
                found = getattr(owner, name)
                return (
                    m.new_table(dict(found))
                    if isinstance(owner, re.Pattern) and name == "groupindex"
                    else found
                )
            raise UnmodelledError(f"the attribute `{name}` of {described(owner)}")
    return _missing(m, kind, f"'{name_of(kind)}' object has no attribute '{name}'")


def _missing(m: Machine, kind: Class | type, message: str) -> NoReturn:
    for each in order_of(kind):
        if isinstance(each, Class) and each.may_have_more:
            raise each.may_have_more
    m.throw(AttributeError, message)


def _of_module(m: Machine, module: Module, name: str) -> Value:
    if (found := read_cell(m, module, name)) is not UNBOUND:
        return found
    if inner := m.modules.find(f"{module.name}.{name}"):
        return inner
    if (hook := m.read(module, "__getattr__")) is not UNBOUND:
        return m.call(hook, name)
    raise UnmodelledError(f"`{module.name}.{name}`, which its source does not define")


def _of_class(m: Machine, kind: Class, name: str) -> Value:
    if name in ("__name__", "__qualname__"):
        return kind.name
    if name == "__dict__":
        return m.new_table(m.cells(kind))
    if (found := inherited(m, kind.order, name)) is not UNBOUND:
        if name in _IMPLICIT_CLASS_METHODS and isinstance(found, Function):
            return Bound(found, kind)
        return _bound(m, found, None, kind)
    if name in _OF_EVERY_CLASS or any(hasattr(x, name) for x in kind.order if isinstance(x, type)):
        raise UnmodelledError(f"the attribute `{name}` of a class")
    return _missing(m, kind, f"type object '{kind.name}' has no attribute '{name}'")


def _with_hooks(m: Machine, owner: Instance | Record | Text, name: str) -> Value:
    def usual() -> Value:
        hook = special(m, owner, "__getattribute__")
        return m.call(hook, name) if hook else plain_attribute(m, owner, name)

    fallback = special(m, owner, "__getattr__")
    return (
        m.catching(AttributeError, usual, lambda: m.call(fallback, name)) if fallback else usual()
    )


def plain_attribute(m: Machine, owner: Instance | Record | Text, name: str) -> Value:
    """`object.__getattribute__`."""
    shared = inherited(m, order_of(owner.type), name)
    if isinstance(owner, Instance) and not _takes_over(m, shared):
        if name == "__dict__":
            return Namespace(owner)
        if (own := read_cell(m, owner, name)) is not UNBOUND:
            return own
    if shared is not UNBOUND:
        return _bound(m, shared, owner, owner.type)
    return _built_in(m, owner, name, owner.type)


def _takes_over(m: Machine, shared: Value) -> bool:
    """Whether it is a data descriptor, which comes before the instance's own attribute."""
    return (
        isinstance(shared, Instance)
        and inherited(m, order_of(shared.type), "__set__") is not UNBOUND
    )


def set_attribute(m: Machine, owner: Value, name: str, value: Value) -> None:
    owner = m.with_class(owner)
    if hook := special(m, owner, "__setattr__"):
        m.call(hook, name, value)
    else:
        set_plainly(m, owner, name, value)


def set_plainly(m: Machine, owner: Value, name: str, value: Value) -> None:
    """`object.__setattr__`."""
    if isinstance(owner, Instance):
        shared = inherited(m, order_of(owner.type), name)
        if _takes_over(m, shared):
            m.call(special(m, shared, "__set__"), owner, value)
            return
        if name in ("__class__", "__dict__") or not _has_room(m, owner, name):
            raise UnmodelledError(f"setting `{name}` on this object")
    elif isinstance(owner, Record) and name in (owner.type.fields or ()):
        m.throw(AttributeError)
    elif not isinstance(owner, Class | Function | Module):
        raise UnmodelledError(f"setting an attribute of {described(owner)}")
    m.write(owner, name, value)


def _has_room(m: Machine, owner: Instance, name: str) -> bool:
    """Whether `__slots__` allow the attribute."""
    for each in order_of(owner.type):
        if isinstance(each, Class):
            slots = m.read(each, "__slots__")
            if slots is UNBOUND:
                return True
            names = (
                [slots]
                if isinstance(slots, str)
                else slots
                if isinstance(slots, tuple)
                else m.read(slots)
            )
            if not isinstance(names, tuple | list) or name in names or "__dict__" in names:
                return True
    return is_a(owner, BaseException)
