"""The fields of f-strings, `format` and `str.format`."""

import re
from _string import formatter_field_name_split, formatter_parser  # type: ignore[import-not-found]
from functools import partial
from itertools import count

from slint_dsl.python.library import constants, integers, padding
from slint_dsl.python.library.arguments import as_integer, text
from slint_dsl.python.library.conversions import CONVERSIONS, as_message, to_text
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import numbers, slices, strings
from slint_dsl.python.residual.expressions import Code, Expr, UnmodelledError, sort_of
from slint_dsl.python.residual.logic import both, choose
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import (
    Instance,
    Value,
    described,
    is_constant,
)

METHODS = Methods()

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<alignment>[<>=^]))?(?P<sign>[-+ ])?(?P<zero>0)?(?P<width>[0-9]{0,6})"
    r"(?P<grouping>[,_])?(?:\.(?P<precision>[0-9]{1,6}))?(?P<type>[sdxXob])?",
    re.DOTALL,
)
_THOUSANDS = re.compile(r"(?<=[0-9])(?=(?:[0-9]{3})+\Z)")
_BASES = {"d": 10, "x": 16, "X": 16, "o": 8, "b": 2}


def field(m: Machine, value: Value, conversion: str | None, specification: Value) -> Code:
    """One field of an f-string."""
    value = as_message(m, value) if specification == "" else value
    value = m.with_class(CONVERSIONS[conversion](m, value) if conversion else value)
    if (filled := _to_a_width(m, value, text(m, specification))) is not None:
        return filled
    specification = m.constant(text(m, specification), "a format")
    if is_constant(value):
        constants.check_size(max(map(int, re.findall("[0-9]{1,20}", specification)), default=0))
        return constants.computed(m, format, value, specification)
    if hook := special(m, value, "__format__"):
        return text(m, m.call(hook, specification))
    if not specification:
        return to_text(m, value)
    if not sort_of(value := m.single(value)):
        if isinstance(value, Instance) and value.type is not object:
            raise UnmodelledError(f"{described(value)} with a format")
        m.throw(TypeError)
    if not (parts := _SPECIFICATION.fullmatch(specification)):
        raise UnmodelledError(f"the format `{specification}`")
    is_text = sort_of(value) == "string"
    constants.computed(m, format, "" if is_text else 0, specification)
    fill = parts["fill"] or ("0" if parts["zero"] else " ")
    alignment = parts["alignment"] or ("<" if is_text else "=" if parts["zero"] else ">")
    if is_text:
        written = slices.substring(
            value, 0, int(parts["precision"]) if parts["precision"] else None
        )
    elif alignment != "=" and parts["grouping"] and parts["type"] in (None, "d"):
        digits = _numeral(m, as_integer(value), "d", parts["sign"] or "-")
        written = strings.sub(digits, _THOUSANDS, (parts["grouping"],))
    elif parts["grouping"] or (parts["sign"] == " " and alignment == "="):
        integers.decimal(m, as_integer(value))
        return m.guess("string", f"the format `{specification}`")
    else:
        written = _numeral(m, as_integer(value), parts["type"] or "d", parts["sign"] or "-")
    return padding.padded(m, m.refined(written), int(parts["width"] or 0), fill, alignment)


def _to_a_width(m: Machine, value: Value, specification: Code) -> Code | None:
    """As `f"{s:>{n}}"`, where only the width depends on the arguments."""
    match strings.parts_of(specification):
        case (str(layout), Expr("toString", (width, 10))) if sort_of(value) in ("string", "int"):
            parts = re.fullmatch(r"(?s)(.?)([<>^])", layout)
            if parts and m.holds(both(numbers.at_most(0, width), numbers.less(width, 2**31))):
                return padding.padded(m, to_text(m, value), width, parts[1] or " ", parts[2])
    return None


def _numeral(m: Machine, number: Code, kind: str, sign: str) -> Code:
    digits = integers.decimal(m, number) if kind == "d" else strings.to_string(number, _BASES[kind])
    digits = strings.upper(digits) if kind == "X" else digits
    return (
        digits
        if sign == "-"
        else choose(numbers.less(number, 0), digits, strings.concat(sign, digits))
    )


@METHODS.add
def _format(m: Machine, template: Value, /, *args: Value, **kwargs: Value) -> Code:
    return _filled(m, template, args, m.new_table(kwargs))


METHODS["format_map"] = lambda m, template, mapping: _filled(m, template, (), mapping)


def _filled(m: Machine, template: Value, args: tuple[Value, ...], named: Value) -> Code:
    numbering, styles = count(), set[bool]()

    def expanded(pattern: str, depth: int) -> Code:
        try:
            pieces = list(formatter_parser(pattern))
        except ValueError:
            raise UnmodelledError("a malformed template for `format`") from None
        parts = []
        for literal, name, specification, conversion in pieces:
            parts.append(literal)
            if name is not None:
                value = argument(name)
                if depth > 1 or conversion not in (None, *CONVERSIONS) or len(styles) > 1:
                    raise UnmodelledError("a malformed template for `format`")
                inner = expanded(specification, depth + 1)
                parts.append(m.attempt(partial(field, m, value, conversion, inner)))
        return strings.concat(*parts)

    def argument(name: str) -> Value:
        try:
            first, steps = formatter_field_name_split(name)
            steps = list(steps)
        except ValueError:
            raise UnmodelledError("a malformed template for `format`") from None
        if first == "" or isinstance(first, int):
            styles.add(first == "")
            owner, first = args, next(numbering) if first == "" else first
        else:
            owner = named
        value = m.call(m.attribute(owner, "__getitem__"), first)
        for is_attribute, key in steps:
            value = (
                m.attribute(value, key)
                if is_attribute
                else m.call(m.attribute(value, "__getitem__"), key)
            )
        return value

    return expanded(m.constant(template, "a template for `format`"), 0)
