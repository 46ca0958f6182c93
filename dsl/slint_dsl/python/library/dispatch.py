"""Finds the model for a call of a built-in function or method."""

import builtins
import inspect
import re
from collections.abc import Callable, Mapping
from typing import Any
from weakref import WeakKeyDictionary

from slint_dsl.python.library import (
    binary,
    characters,
    comparing,
    constants,
    containers,
    encodings,
    formatting,
    functions,
    integers,
    mappings,
    matches,
    operators,
    padding,
    regexes,
    sets,
    splitting,
    subscripts,
    tables,
    text,
)
from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.running import attributes, classes
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import (
    UNBOUND,
    Class,
    Encoded,
    Instance,
    Method,
    Text,
    Value,
    described,
    is_a,
    is_constant,
    order_of,
    type_of,
)

Model = Callable[..., Value]

_BY_TYPE: dict[type, Mapping[str, Model]] = {
    str: {
        **characters.METHODS,
        **text.METHODS,
        **splitting.METHODS,
        **padding.METHODS,
        **formatting.METHODS,
        "encode": encodings.encode,
    },
    bytes: binary.METHODS,
    int: integers.METHODS,
    list: containers.METHODS,
    dict: tables.METHODS,
    set: sets.METHODS,
    frozenset: sets.METHODS,
    re.Pattern: regexes.METHODS,
    re.Match: matches.METHODS,
}
_OF_ANY_VALUE: dict[str, Model] = {
    "__contains__": comparing.contains,
    "__getitem__": subscripts.get_item,
    "__add__": operators.add_strings,
    "__len__": functions.FUNCTIONS["len"],
}
_OF_INSTANCES: dict[str, Model] = {
    "__getattribute__": lambda m, owner, name: attributes.plain_attribute(
        m, owner, m.constant(name, "a name")
    ),
    "__setattr__": lambda m, owner, name, value: attributes.set_plainly(
        m, owner, m.constant(name, "a name"), value
    ),
    "with_traceback": lambda m, exception, _: exception,
    "add_note": lambda m, exception, _: None,
}
_GROWING = frozenset({"center", "ljust", "rjust", "zfill", "expandtabs", "to_bytes"})


def apply(
    m: Machine, name: str, model: Model, args: tuple[Value, ...], kwargs: dict[str, Value]
) -> Value:
    try:
        _signature(model).bind(m, *args, **kwargs)
    except TypeError:
        raise UnmodelledError(f"`{name}` with these arguments") from None
    return model(m, *args, **kwargs)


_signatures: WeakKeyDictionary[Model, inspect.Signature] = WeakKeyDictionary()
"""Weak, since a model may be a closure over a run."""


def _signature(model: Model) -> inspect.Signature:
    if model not in _signatures:
        _signatures[model] = inspect.signature(model)
    return _signatures[model]


def _of_constants(
    m: Machine, function: Callable[..., Any], args: tuple[Value, ...], kwargs: dict[str, Value]
) -> Value:
    """`UNBOUND` unless every argument is a constant."""
    copies = constants.exported(m, (*args, *kwargs.values()))
    if copies is None:
        return UNBOUND
    return constants.computed(
        m, function, *copies[: len(args)], **dict(zip(kwargs, copies[len(args) :], strict=True))
    )


def call_builtin(
    m: Machine, function: Value, args: tuple[Value, ...], kwargs: dict[str, Value]
) -> Value:
    """`function` is Python's own object."""
    name = function.__name__
    if isinstance(function, type) and (function is object or issubclass(function, BaseException)):
        return classes.instantiate(m, function, args, kwargs)
    if function in vars(builtins).values():
        args = tuple(map(m.refined, args))
        is_lookup = name == "len" and not all(map(is_constant, args))
        if (
            name in functions.PURE
            and not is_lookup
            and (result := _of_constants(m, function, args, kwargs)) is not UNBOUND
        ):
            return result
        if name in functions.FUNCTIONS:
            return apply(m, name, functions.FUNCTIONS[name], args, kwargs)
        if (written := _written(m, f"_{name}")) is not None:
            return m.call(written, *args, **kwargs)
    raise UnmodelledError(f"`{name}`")


def _written(m: Machine, name: str) -> Value:
    """A model in Python; `None` if there is none."""
    module = m.modules.find("builtins")
    assert module is not None and module.model is not None
    found = m.modules.look_up(module.model, name)
    return None if found is UNBOUND else found


def call_method(
    m: Machine, method: Method, args: tuple[Value, ...], kwargs: dict[str, Value]
) -> Value:
    name, receiver, args = method.name, m.refined(method.receiver), tuple(map(m.refined, args))
    if name == "__new__" and args and isinstance(args[0], Class):
        return classes.allocate(m, args[0], args[1:])
    if isinstance(receiver, Class) and name == "__init_subclass__":
        return None
    receiver = m.refined(receiver.text) if isinstance(receiver, Text) else receiver
    if isinstance(receiver, type):
        return _of_a_type(m, receiver, name, args, kwargs)
    if isinstance(receiver, Instance):
        if receiver.table and name in vars(dict) and name not in _OF_INSTANCES:
            return mappings.call(m, receiver, name, args, kwargs)
        if name == "__init__" and not kwargs and (is_a(receiver, BaseException) or not args):
            return m.write(receiver, "args", args) if is_a(receiver, BaseException) else None
        if name in _OF_INSTANCES:
            return apply(m, name, _OF_INSTANCES[name], (receiver, *args), kwargs)
    elif is_constant(receiver) and (not name.startswith("__") or name == "__index__"):
        if name in ("replace", "join") and (copies := constants.exported(m, args[-1:])):
            constants.check_size(len(receiver) * len(str(copies[0])) / 100)
        if name in _GROWING:
            constants.check_size(max((x for x in args if isinstance(x, int)), default=0))
        if (
            name not in ("format", "format_map")
            and (result := _of_constants(m, getattr(receiver, name), args, kwargs)) is not UNBOUND
        ):
            return result
    kind = next(each for each in order_of(type_of(receiver)) if isinstance(each, type))
    model = (
        None
        if isinstance(receiver, Instance | re.Match)
        else _OF_ANY_VALUE.get(name) or _BY_TYPE.get(kind, {}).get(name)
    )
    if isinstance(receiver, Encoded) and name == "decode":
        model = encodings.decode
    if model:
        return apply(m, name, model, (receiver, *args), kwargs)
    if (
        written := _written(m, f"_{'list' if kind is tuple else kind.__name__}_{name}")
    ) is not None:
        return m.call(written, receiver, *args, **kwargs)
    raise UnmodelledError(f"the method `{name}` of {described(receiver)}")


def _of_a_type(
    m: Machine, kind: type, name: str, args: tuple[Value, ...], kwargs: dict[str, Value]
) -> Value:
    """As `str.lower(s)` and `str.maketrans(…)`."""
    if inspect.ismethoddescriptor(getattr(kind, name)):
        if not args or not is_a(first := m.single(args[0]), kind):
            m.throw(TypeError)
        return call_method(m, Method(name, first), args[1:], kwargs)
    is_pure = kind in (str, bytes, int, dict) and not name.startswith("_")
    if (
        is_pure
        and name != "fromkeys"
        and (result := _of_constants(m, getattr(kind, name), args, kwargs)) is not UNBOUND
    ):
        return result
    if (written := _written(m, f"_{kind.__name__}_{name}")) is not None:
        return m.call(written, *args, **kwargs)
    raise UnmodelledError(f"`{kind.__name__}.{name}` of values that depend on the arguments")
