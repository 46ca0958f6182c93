"""Arithmetic, and the other operators that are no comparisons."""

import ast
import operator
import re
from collections.abc import Callable

from slint_dsl.python import limits
from slint_dsl.python.library import binary as bytes_operations
from slint_dsl.python.library import constants, containers, interpolation, padding, sets
from slint_dsl.python.library.arguments import as_integer, text
from slint_dsl.python.residual import numbers, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open, sort_of
from slint_dsl.python.residual.logic import both, either, equivalent, is_table, negation
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import (
    ITEMS,
    Class,
    List,
    Table,
    Text,
    Value,
    described,
    is_a,
    is_constant,
    type_of,
)

_OPERATORS: dict[type[ast.AST], tuple[str, str]] = {
    ast.Add: ("add", "+"),
    ast.Sub: ("sub", "-"),
    ast.Mult: ("mul", "*"),
    ast.Div: ("truediv", "/"),
    ast.FloorDiv: ("floordiv", "//"),
    ast.Mod: ("mod", "%"),
    ast.Pow: ("pow", "**"),
    ast.LShift: ("lshift", "<<"),
    ast.RShift: ("rshift", ">>"),
    ast.BitAnd: ("and", "&"),
    ast.BitOr: ("or", "|"),
    ast.BitXor: ("xor", "^"),
    ast.MatMult: ("matmul", "@"),
}
_LOGICAL: dict[str, Callable[[Code, Code], Code]] = {
    "&": both,
    "|": either,
    "^": lambda left, right: negation(equivalent(left, right)),
}
_SIGNS: dict[type[ast.unaryop], Callable[..., Value]] = {
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Invert: operator.invert,
}
_SIMPLE = {str, int, bool, type(None), list, tuple}
_WIDEST_SHIFT = 512


def unary(m: Machine, kind: type[ast.unaryop], operand: Value) -> Value:
    operand = m.single(operand)
    if is_constant(operand):
        return constants.computed(m, _SIGNS[kind], operand)
    if (number := as_integer(operand)) is None:
        raise UnmodelledError(f"the sign of {described(operand)}")
    return number if kind is ast.UAdd else numbers.subtract(-(kind is ast.Invert), number)


def in_place(m: Machine, kind: type[ast.operator], left: Value, right: Value) -> Value:
    left = m.with_class(left)
    if hook := special(m, left, f"__i{_OPERATORS[kind][0]}__"):
        return m.call(hook, right)
    if isinstance(left, List) and left.type is list:
        if kind is ast.Add:
            containers.extend(m, left, right)
        else:
            m.write(left, ITEMS, containers.content(m, binary(m, kind, left, right)))
        return left
    if type_of(left) in (set, dict):
        sets.replace_members(m, left, binary(m, kind, left, right))
        return left
    return binary(m, kind, left, right)


def binary(m: Machine, kind: type[ast.operator], left: Value, right: Value) -> Value:
    (name, sign), left, right = _OPERATORS[kind], m.with_class(left), m.with_class(right)
    if is_constant(left) and is_constant(right):
        _check_size(sign, left, right)
        return constants.computed(m, getattr(operator, f"__{name}__"), left, right)
    if isinstance(left, Text) and special(m, right, f"__r{name}__"):
        raise UnmodelledError(f"`{sign}` between two subclasses of `str`")
    for one, other, method in ((left, right, name), (right, left, f"r{name}")):
        hook = special(m, one, f"__{method}__")
        if hook and (result := m.with_class(m.call(hook, other))) is not NotImplemented:
            return result
    left, right = m.single(left), m.single(right)
    if sort_of(left) == sort_of(right) == "bool" and sign in _LOGICAL:
        return _LOGICAL[sign](left, right)
    one, other = as_integer(left), as_integer(right)
    if one is not None and other is not None:
        return _arithmetic(m, sign, one, other)
    if sign == "+" and sort_of(left) == sort_of(right) == "string":
        return strings.concat(left, right)
    if (
        sign == "+"
        and bytes in (kinds := {type_of(left), type_of(right)})
        and kinds <= {bytes, str}
    ):
        return bytes_operations.joined(m, left, right)
    if sign == "%" and sort_of(left) == "string":
        return interpolation.interpolated(m, left, right)
    if sign == "*" and (one is not None or other is not None):
        sequence, times = (left, other) if one is None else (right, one)
        if sort_of(sequence) == "string":
            return padding.repeated(m, sequence, times)
        if type_of(sequence) in (list, tuple):
            items, count = containers.elements(m, sequence), m.constant(times, "a number of copies")
            constants.check_size(len(items) * count)
            return m.new_list(items * count, tuple if is_a(sequence, tuple) else list)
    return _on_collections(m, kind, left, right)


def add_strings(m: Machine, left: Value, right: Value, /) -> Code:
    """`str.__add__`, as a subclass calls it."""
    if sort_of(left) != "string":
        raise UnmodelledError(f"`__add__` of {described(left)}")
    return strings.concat(left, text(m, right))


def _on_collections(m: Machine, kind: type[ast.operator], left: Value, right: Value) -> Value:
    for each in (list, tuple):
        if kind is ast.Add and is_a(left, each) and is_a(right, each):
            items = containers.joined(m, containers.content(m, left), containers.content(m, right))
            return m.new_list(items, each)
    if sets.is_set(left) and sets.is_set(right) and kind in sets.OPERATORS:
        return sets.METHODS[sets.OPERATORS[kind]](m, left, right)
    if kind is ast.BitOr and isinstance(left, Table) and type_of(left) is type_of(right) is dict:
        merged = m.call(dict, left)
        m.call(m.attribute(merged, "update"), right)
        return merged
    if kind is ast.BitOr and all(isinstance(x, Class | type | Union | None) for x in (left, right)):
        return Union(type(None) if x is None else x for x in (left, right))
    if {type_of(left), type_of(right)} <= _SIMPLE:
        m.throw(TypeError)
    raise UnmodelledError(
        f"`{_OPERATORS[kind][1]}` between {described(left)} and {described(right)}"
    )


class Union(tuple[Value, ...]):
    """`str | None`, which `isinstance` reads as it reads a tuple."""


def _check_size(sign: str, left: Value, right: Value) -> None:
    if sign == "%" and isinstance(left, str):
        constants.check_size(max(map(int, re.findall(r"%[-+ #.]*([0-9]{1,20})", left)), default=0))
    if sign == "*":
        for one, other in ((left, right), (right, left)):
            if isinstance(one, str | bytes | tuple) and isinstance(other, int):
                constants.check_size(len(one) * other)
    if isinstance(left, int) and isinstance(right, int):
        sizes = {
            "**": left.bit_length() * right,
            "<<": right,
            "*": left.bit_length() + right.bit_length(),
        }
        constants.check_size(sizes.get(sign, 0))


def _arithmetic(m: Machine, sign: str, left: Code, right: Code) -> Value:
    if sign in "+-":
        return numbers.add(left, right) if sign == "+" else numbers.subtract(left, right)
    if sign in ("*", "&", "|", "^") and (not is_open(left) or is_table(left)) and is_open(right):
        left, right = right, left
    if is_table(right):
        right = m.constant(right, "an operand")
    if sign in ("//", "%", "/"):
        m.require(negation(numbers.equals(right, 0)), ZeroDivisionError)
    if sign in ("<<", ">>"):
        m.require(numbers.at_most(0, right), ValueError)
    if sign in "|^" and not is_open(right) and right > 0:
        low, high = m.facts.bounds(left)
        if low >= 0 and high < right & -right:  # They share no bit.
            return numbers.add(left, right)
    if not is_open(right) and (result := _by_constant(sign, left, right)) is not None:
        return result
    construct = f"`{sign}` on these integers"
    if sign == "<<":
        m.refuse_if(numbers.less(limits.MAX_CONSTANT_SIZE, right), "so wide a shift")
    if sign in ("/", "**", "@"):
        raise UnmodelledError(construct)
    return m.guess("int", construct, "one side must be a constant" if is_open(right) else None)


def _by_constant(sign: str, number: Code, constant: int) -> Code | None:
    direction = 1 if constant > 0 else -1
    match sign:
        case "*":
            return numbers.total(0, constant, number)
        case "//":
            return numbers.quotient(numbers.total(0, direction, number), abs(constant))
        case "%":
            rest = numbers.remainder(numbers.total(0, direction, number), abs(constant))
            return numbers.total(0, direction, rest)
        case "<<" | ">>" if constant <= _WIDEST_SHIFT:
            return _by_constant("*" if sign == "<<" else "//", number, 1 << constant)
        case "&" | "|" | "^" if 0 <= constant < 1 << _WIDEST_SHIFT:
            shared = _masked(number, constant)
            lost = 1 if sign == "|" else 2
            return shared if sign == "&" else numbers.total(constant, 1, number, -lost, shared)
    return None


def _masked(number: Code, mask: int) -> Code:
    """`number & mask`, as a sum over the runs of ones in the mask."""
    result: Code = 0
    while mask:
        lowest = mask & -mask
        above = (mask + lowest) & -(mask + lowest)
        kept = numbers.remainder(number, above)
        result = numbers.total(
            0, 1, result, 1, kept, -1, numbers.remainder(number, lowest) if lowest > 1 else 0
        )
        mask -= above - lowest
    return result
