"""`str`, `repr` and `ascii` of any value."""

from functools import partial

from slint_dsl.python.library import constants, containers, integers, tables
from slint_dsl.python.library.arguments import text
from slint_dsl.python.residual import strings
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
)
from slint_engine.terms import regex as r
from slint_engine.terms.charset import PRINTABLE_ASCII, CharSet

_HOOKS = ("__str__", "__repr__", "__format__")


_MOST_MESSAGES = 4


def as_message(m: Machine, value: Value) -> Value:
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
    if hook := special(m, m.with_class(value := as_message(m, value)), "__str__"):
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
