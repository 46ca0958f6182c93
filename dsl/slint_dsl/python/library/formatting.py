"""`str`, `repr`, f-strings, `str.format` and the operator `%`."""

import re
from _string import formatter_field_name_split, formatter_parser  # type: ignore[import-not-found]
from functools import partial
from itertools import count

from slint_dsl.python.library import constants, containers, integers, padding, tables
from slint_dsl.python.library.arguments import as_integer, text
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import numbers, slices, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open, sort_of
from slint_dsl.python.residual.languages import matches, one_of, only
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.merging import alternatives
from slint_dsl.python.running.values import (
    Instance,
    List,
    Record,
    Table,
    Value,
    described,
    is_a,
    is_constant,
    type_of,
)
from slint_engine.terms import regex as r
from slint_engine.terms.charset import PRINTABLE_ASCII, CharSet

METHODS = Methods()

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<alignment>[<>=^]))?(?P<sign>[-+ ])?(?P<zero>0)?(?P<width>[0-9]{0,6})"
    r"(?P<grouping>[,_])?(?:\.(?P<precision>[0-9]{1,6}))?(?P<type>[sdxXob])?",
    re.DOTALL,
)
_DIRECTIVE = re.compile(
    r"%(?:\((?P<key>[^()]*)\))?(?P<flags>[-0+ ]*)(?P<width>[0-9]*)"
    r"(?P<precision>\.[0-9]+)?(?P<type>.?)",
    re.DOTALL,
)
_THOUSANDS = re.compile(r"(?<=[0-9])(?=(?:[0-9]{3})+\Z)")
_HOOKS = ("__str__", "__repr__", "__format__")
_MOST_MESSAGES = 4
_BASES = {"d": 10, "x": 16, "X": 16, "o": 8, "b": 2}


def _plainly(m: Machine, value: Value) -> Value:
    """One of very many exceptions as a message, which is not worth a case for each."""
    options = [each for _, each in alternatives(m.refined(value))]
    are_plain = all(
        isinstance(each, Instance)
        and is_a(each, BaseException)
        and not any(special(m, each, name) for name in _HOOKS)
        for each in options
    )
    return (
        m.guess("string", "the message of one of many exceptions")
        if are_plain and len(options) > _MOST_MESSAGES
        else value
    )


def to_text(m: Machine, value: Value = "", /) -> Code:
    if hook := special(m, m.with_class(value := _plainly(m, value)), "__str__"):
        return text(m, m.call(hook))
    value = m.single(value)
    if sort_of(value) == "string":
        return value
    if isinstance(value, Instance) and is_a(value, BaseException):
        args = m.single(m.read(value, "args"))
        is_usual = not any(is_a(value, x) for x in (KeyError, OSError, SyntaxError, UnicodeError))
        if is_usual and isinstance(args, tuple) and len(args) < 2:
            return to_text(m, *args)
        return m.guess("string", "the message of this exception")
    return represented(m, value)


def represented(m: Machine, value: Value, /) -> Code:
    if hook := special(m, m.with_class(value), "__repr__"):
        return text(m, m.call(hook))
    if is_constant(value := m.single(value)):
        return constants.computed(m, repr, value)
    match sort_of(value):
        case "bool":
            return choose(value, "True", "False")
        case "int":
            return integers.decimal(m, value)
        case "string":
            quote = one_of("'\"")
            language = r.sequence(quote, only(~CharSet.between(0, 31)), quote)
            unknown = m.guess("string", "`repr` of a string that needs escapes", None, language)
            is_plain = matches(value, only(PRINTABLE_ASCII - CharSet.of("'\\")))
            return choose(is_plain, strings.concat("'", value, "'"), unknown)
    if copy := constants.exported(m, (value,)):
        return constants.computed(m, repr, *copy)
    _may_raise_inside(m, value)
    return m.guess("string", f"{described(value)} as a string")


def _may_raise_inside(m: Machine, value: Value) -> None:
    """Raises what the `repr` of a container's parts would."""
    if containers.filled_by_a_loop(m, value):
        raise UnmodelledError(f"{described(value)} that a loop has filled, as a string")
    if isinstance(value, tuple | List | Record):
        parts = containers.content(m, value)
    elif isinstance(value, Table):
        parts = tuple(tables.pairs(m, value).items())
    else:
        return
    with m.setting(m, calls=(*m.calls, (value, m.path))):
        if not is_open(parts) and sum(each is value for each, _ in m.calls) == 1:
            for part in parts:
                if any(sort_of(x) not in ("string", "bool") for _, x in alternatives(part)):
                    m.attempt(partial(represented, m, part))


def _in_ascii(m: Machine, value: Value, /) -> Code:
    written = represented(m, value)
    if isinstance(written, str):
        return written.encode("ascii", "backslashreplace").decode()
    unknown = m.guess("string", "`ascii` of other characters", None, only(PRINTABLE_ASCII))
    return choose(matches(written, only(PRINTABLE_ASCII)), written, unknown)


CONVERSIONS = {"s": to_text, "r": represented, "a": _in_ascii}


def field(m: Machine, value: Value, conversion: str | None, specification: Value) -> Code:
    """One field of an f-string."""
    value = _plainly(m, value) if specification == "" else value
    value = m.with_class(CONVERSIONS[conversion](m, value) if conversion else value)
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


def interpolated(m: Machine, template: Value, operand: Value) -> Code:
    """`template % operand`."""
    template = m.constant(template, "a template for `%`")
    pending = list(containers.elements(m, operand)) if is_a(operand, tuple) else [operand]
    parts, done, by_name = [], 0, False
    for found in _DIRECTIVE.finditer(template):
        parts.append(template[done : found.start()])
        done = found.end()
        if found[0] == "%%":
            parts.append("%")
        elif found["key"] is not None and type_of(operand) is dict:
            by_name, value = True, m.call(m.attribute(operand, "__getitem__"), found["key"])
            parts.append(_directive(m, found, value))
        elif found["key"] is not None or by_name or not found["type"]:
            raise UnmodelledError(f"`{found[0]}` with {described(operand)}")
        else:
            parts.append(_directive(m, found, pending.pop(0) if pending else m.throw(TypeError)))
    if pending and not by_name:
        if not sort_of(operand) and operand is not None and not is_a(operand, tuple):
            raise UnmodelledError(f"`%` with {described(operand)} that it does not use")
        m.throw(TypeError)
    return strings.concat(*parts, template[done:])


def _directive(m: Machine, found: re.Match[str], given: Value) -> Code:
    kind, flags, precision = found["type"], found["flags"], found["precision"] or ""

    def written() -> Code:
        value = m.with_class(_plainly(m, given) if kind in CONVERSIONS else given)
        if is_constant(value) and len(found["width"] + precision) < 7:
            return constants.computed(
                m, f"%{flags}{found['width']}{precision}{kind}".__mod__, (value,)
            )
        if kind in CONVERSIONS:
            alignment = "<" if "-" in flags else ">"
            return field(m, value, kind, f"{alignment}{found['width']}{precision}")
        if kind in "diuxXo" and not precision and sort_of(value):
            if (number := as_integer(value)) is None:
                m.throw(TypeError)
            sign = "+" if "+" in flags else " " if " " in flags else ""
            layout = f"<{sign}" if "-" in flags else sign + "0" * ("0" in flags)
            return field(m, number, None, layout + found["width"] + ("d" if kind in "iu" else kind))
        raise UnmodelledError(f"`{found[0]}` with {described(value)}")

    return m.attempt(written)
