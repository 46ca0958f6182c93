"""The built-in functions and types, where they are not written in Python under `models/`."""

import builtins
from typing import Any

from slint_dsl.python.library import (
    constants,
    containers,
    conversions,
    encodings,
    formatting,
    integers,
    iterators,
    reflection,
    sets,
    tables,
    unordered,
)
from slint_dsl.python.library.arguments import as_integer, integer
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import lists, numbers, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open, sort_of
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.classes import tried_on_import
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import (
    UNBOUND,
    Characters,
    Class,
    Encoded,
    Generator,
    List,
    Namespace,
    Range,
    Record,
    Table,
    Text,
    Value,
    described,
)

FUNCTIONS = Methods(
    reflection.FUNCTIONS,
    int=integers.to_int,
    ord=integers.code_point,
    chr=integers.character_of,
    repr=conversions.represented,
    ascii=conversions.CONVERSIONS["a"],
    format=lambda m, value, specification="": formatting.field(m, value, None, specification),
    bool=lambda m, value=False: m.truth(value),
    list=lambda m, iterable=(): containers.copied(m, iterable, kind=list),
    tuple=lambda m, iterable=(): containers.copied(m, iterable, kind=tuple),
    set=lambda m, iterable=(): sets.new_set(m, iterable),
    frozenset=lambda m, iterable=(): sets.new_set(m, iterable, frozenset),
    slice=lambda m, *ends: slice(*ends),
)

PURE = frozenset(
    {"int", "float", "ord", "chr", "hex", "oct", "bin", "abs", "round", "divmod", "range", "len"}
    | {"min", "max", "sum", "sorted", "bool", "str"}
)
"""These are left to our own Python where their arguments are constants."""


@FUNCTIONS.add
def _str(m: Machine, value: Value = "", *options: Value, **named: Value) -> Code:
    if options or named:
        return m.call(m.attribute(value, "decode"), *options, **named)
    if isinstance(value := m.with_class(value), Text) and (hook := special(m, value, "__str__")):
        return m.call(hook)
    return conversions.to_text(m, value)


@FUNCTIONS.add
def _bytes(m: Machine, value: Value = b"", *options: Value) -> Value:
    if copies := constants.exported(m, (value, *options)):
        constants.check_size(value if isinstance(value, int) else 0)
        return constants.computed(m, bytes, *copies)
    if options and sort_of(m.single(value)) == "string":
        return encodings.encode(m, m.single(value), *options)
    if not options and isinstance(m.single(value), Encoded):
        return value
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
        case Table() if held := unordered.of_any_size(m, value):
            return unordered.size_of(m, held)
        case Table() | Namespace():
            return len(tables.pairs(m, value, in_any_order=True))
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
    if gap := tried_on_import(m, lambda: tables.update(m, table, other, **named)):
        if named or not isinstance(other, Generator):
            raise gap
        return tables.from_a_set(m, other)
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


FUNCTIONS.update(iterators.FUNCTIONS)


def native(name: str) -> Value:
    """What a built-in name stands for, unless a model in Python defines it."""
    return (
        getattr(builtins, name)
        if name == "__debug__" or (not name.startswith("_") and hasattr(builtins, name))
        else UNBOUND
    )
