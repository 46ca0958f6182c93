"""The built-in functions and types, where they are not written in Python under `models/`."""

import builtins
import collections.abc
from typing import Any

from slint_dsl.python.library import (
    constants,
    containers,
    encodings,
    formatting,
    integers,
    sets,
    tables,
)
from slint_dsl.python.library.arguments import as_integer, integer, text
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import lists, numbers, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open, sort_of
from slint_dsl.python.residual.logic import choose, negation
from slint_dsl.python.running import attributes
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import (
    UNBOUND,
    Bound,
    Builtin,
    Characters,
    Class,
    Encoded,
    Function,
    Generator,
    Instance,
    List,
    Method,
    Namespace,
    Object,
    Range,
    Record,
    Super,
    Table,
    Text,
    Value,
    described,
    order_of,
    type_of,
)

FUNCTIONS = Methods(
    int=integers.to_int,
    ord=integers.code_point,
    chr=integers.character_of,
    repr=formatting.represented,
    ascii=formatting.CONVERSIONS["a"],
    format=lambda m, value, specification="": formatting.field(m, value, None, specification),
    bool=lambda m, value=False: m.truth(value),
    list=lambda m, iterable=(): containers.copied(m, iterable, kind=list),
    tuple=lambda m, iterable=(): containers.copied(m, iterable, kind=tuple),
    set=lambda m, iterable=(): sets.new_set(m, iterable),
    frozenset=lambda m, iterable=(): sets.new_set(m, iterable, frozenset),
    type=lambda m, value: type_of(m.with_class(value)),
    super=lambda m, after, receiver: Super(m.single(after), m.with_class(receiver)),
    slice=lambda m, *ends: slice(*ends),
    setattr=lambda m, owner, name, value: attributes.set_attribute(m, owner, _name(m, name), value),
)

PURE = frozenset(
    {"int", "float", "ord", "chr", "hex", "oct", "bin", "abs", "round", "divmod", "range", "len"}
    | {"min", "max", "sum", "sorted", "bool", "str"}
)
"""These are left to our own Python where their arguments are constants."""


def _name(m: Machine, name: Value) -> str:
    constant: str = m.constant(text(m, name), "the name of an attribute")
    return constant


@FUNCTIONS.add
def _str(m: Machine, value: Value = "", *options: Value, **named: Value) -> Code:
    if options or named:
        return m.call(m.attribute(value, "decode"), *options, **named)
    if isinstance(value := m.with_class(value), Text) and (hook := special(m, value, "__str__")):
        return m.call(hook)
    return formatting.to_text(m, value)


@FUNCTIONS.add
def _bytes(m: Machine, value: Value = b"", *options: Value) -> Value:
    if copies := constants.exported(m, (value, *options)):
        constants.check_size(value if isinstance(value, int) else 0)
        return constants.computed(m, bytes, *copies)
    if options and sort_of(m.single(value)) == "string":
        return encodings.encode(m, value, *options)
    raise UnmodelledError("`bytes` that depend on the arguments")


@FUNCTIONS.add
def _len(m: Machine, value: Value, /) -> Code:
    value = m.single(value)
    if hook := special(m, value, "__len__"):
        return integer(m, m.call(hook))
    match value:
        case _ if sort_of(value) == "string":
            return strings.string_length(value)
        case List() if held := containers.filled_by_a_loop(m, value):
            return lists.length(held.source)
        case tuple() | List() | Record():
            return containers.size_of(containers.content(m, value))
        case Table() | Namespace():
            return len(tables.pairs(m, value))
        case Encoded():
            return encodings.size_of(value)
        case Range():
            return containers.range_length(value)
        case Characters(characters):
            unknown = m.guess("int", "the number of different characters")
            return choose(m.truth(characters), numbers.maximum(unknown, 1), 0)
        case Class():
            raise UnmodelledError("`len` of a class")
    return m.throw(TypeError)


@FUNCTIONS.add
def _dict(m: Machine, other: Value = (), /, **named: Value) -> Value:
    table = m.new_table({})
    tables.update(m, table, other, **named)
    return table


@FUNCTIONS.add
def _range(m: Machine, first: Value, second: Value = UNBOUND, step: Value = 1, /) -> Value:
    start, stop = (0, first) if second is UNBOUND else (first, second)
    start, stop = integer(m, start), integer(m, stop)
    if not (stride := m.constant(integer(m, step), "the step of a range")):
        m.throw(ValueError)
    return (
        Range(start, stop, stride)
        if is_open(start) or is_open(stop)
        else range(start, stop, stride)
    )


@FUNCTIONS.add
def _isinstance(m: Machine, value: Value, kind: Value, /) -> bool:
    value = m.with_class(value)
    if _issubclass(m, type_of(value), kind):
        return True
    if (
        isinstance(value, Instance)
        and attributes.inherited(m, order_of(value.type), "__class__") is not UNBOUND
    ):
        raise UnmodelledError("`isinstance` of an object that stands in for another")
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
    name = _name(m, name)
    return m.catching(AttributeError, lambda: (m.attribute(owner, name), True)[1], lambda: False)


@FUNCTIONS.add
def _callable(m: Machine, value: Value, /) -> bool:
    value = m.single(value)
    known = isinstance(value, Function | Bound | Method | Builtin | Class)
    return known or callable(value) or special(m, value, "__call__") is not None


@FUNCTIONS.add
def _abs(m: Machine, value: Value, /) -> Code:
    if (number := as_integer(m.single(value))) is None:
        raise UnmodelledError(f"`abs` of {described(value)}")
    return choose(numbers.at_most(0, number), number, numbers.subtract(0, number))


def _in_base(prefix: str, base: int) -> Any:
    def written(m: Machine, value: Value, /) -> Code:
        number = integer(m, value)
        negative = m.holds(numbers.less(number, 0))
        size = numbers.subtract(0, number) if negative else number
        return strings.concat("-" * negative + prefix, strings.to_string(size, base))

    return written


FUNCTIONS.update(hex=_in_base("0x", 16), oct=_in_base("0o", 8), bin=_in_base("0b", 2))


def _quantifier(decisive: bool) -> Any:
    def search(m: Machine, iterable: Value, /) -> Code:
        end = object()

        def look(item: Value) -> None:
            truth = m.truth(item)
            m.branch(truth if decisive else negation(truth), lambda: m.jump(end, decisive))

        def to_the_end() -> bool:
            m.iterate(iterable, look, unordered=True)
            return not decisive

        return m.block(end, to_the_end)

    return search


FUNCTIONS.update(any=_quantifier(True), all=_quantifier(False))


@FUNCTIONS.add
def _sorted(m: Machine, iterable: Value, /, *, key: Value = None, reverse: Value = False) -> Value:
    items = containers.gathered(m, iterable, unordered=key is None)
    backwards = m.holds(m.truth(reverse))
    if is_open(items) and m.facts.bounds(lists.length(items))[1] > 4:
        raise UnmodelledError("sorting a list that depends on the arguments")
    items = containers.counted(m, items)
    keys = items if key is None else tuple(m.call(key, each) for each in items)
    if copies := constants.exported(m, (keys,)):
        order = constants.computed(
            m, lambda: tuple(sorted(range(len(keys)), key=copies[0].__getitem__, reverse=backwards))
        )
        return m.new_list(tuple(items[at] for at in order))
    return m.call(model(m, "_sorted_by"), m.new_list(items), m.new_list(keys), backwards)


def model(m: Machine, name: str) -> Value:
    return m.attribute(m.modules.find("builtins"), name)


@FUNCTIONS.add
def _reversed(m: Machine, value: Value, /) -> Value:
    value = m.single(value)
    if isinstance(value, Generator) or sets.is_set(value):
        m.throw(TypeError)
    if isinstance(value, Instance):
        raise UnmodelledError(f"`reversed` of {described(value)}")
    if isinstance(value, Range) and value.step == 1:
        return _iter(m, Range(numbers.add(value.stop, -1), numbers.add(value.start, -1), -1))
    items = containers.gathered(m, value)
    return _iter(m, m.new_list(lists.backwards(items) if is_open(items) else items[::-1]))


@FUNCTIONS.add
def _iter(m: Machine, value: Value, /) -> Value:
    value = m.single(value)
    if value is None or as_integer(value) is not None:
        m.throw(TypeError)
    if isinstance(value, Generator):
        return value
    return m.create(
        Generator(lambda consume, unordered: m.iterate(value, consume, unordered=unordered))
    )


def native(name: str) -> Value:
    """What a built-in name stands for, unless a model in Python defines it."""
    return (
        getattr(builtins, name)
        if name == "__debug__" or (not name.startswith("_") and hasattr(builtins, name))
        else UNBOUND
    )


@FUNCTIONS.add
def _id(m: Machine, value: Value, /) -> int:
    """Ours differs from the real one as that does between two runs, and tells objects apart."""
    if not isinstance(value := m.single(value), Object | type):
        raise UnmodelledError(f"`id` of {described(value)}")
    return id(value)
