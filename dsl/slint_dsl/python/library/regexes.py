"""The module `re`, and the methods of a compiled pattern."""

import re
from functools import partial
from typing import Any

from slint_dsl.python.library import constants, matches, substitution
from slint_dsl.python.library.arguments import integer, text
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import lists, numbers, slices, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open
from slint_dsl.python.residual.languages import literal
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Generator, Value
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Rule, Transducer

METHODS = Methods()
FUNCTIONS = Methods()
"""What the module has besides the methods, which it offers with the pattern as an argument."""

_LOOKS_BACK = re.compile(r"(\\[AbB]|\(\?<[=!]|\^)|\\.|\[\^", re.DOTALL)


@FUNCTIONS.add
def _compile(m: Machine, pattern: Value, flags: Value = 0) -> Value:
    pattern, flags = m.constant(pattern, "a pattern"), m.constant(flags, "the flags of a pattern")
    if (
        not isinstance(pattern, str | bytes | re.Pattern)
        or not isinstance(flags, int)
        or flags & re.DEBUG
    ):
        raise UnmodelledError("a pattern that is neither a string nor compiled")
    return constants.computed(m, re.compile, pattern, flags)


@FUNCTIONS.add
def _escape(m: Machine, pattern: Value) -> Code:
    if not is_open(pattern := m.single(pattern)):
        return constants.computed(m, re.escape, pattern)
    special = CharSet.of("".join(c for c in map(chr, range(128)) if re.escape(c) != c))
    rules = Rule(0, special, ("\\", 0), 0), Rule(0, ~special, (0,), 0)
    return strings.apply(
        text(m, pattern), Declared("regexEscape", Transducer((0,), ((0, ""),), rules))
    )


def _subject(m: Machine, pattern: re.Pattern[str], string: Value) -> Code:
    if not isinstance(pattern.pattern, str):
        raise UnmodelledError("a pattern of bytes")
    literal(pattern)
    return text(m, string)


def _search(
    name: str, m: Machine, pattern: re.Pattern[str], /, string: Value, pos: Value = 0
) -> Value:
    if isinstance(pattern.pattern, bytes):
        return _of_bytes(m, pattern, name, string, pos)
    subject, start = _subject(m, pattern, string), m.refined(numbers.maximum(integer(m, pos), 0))
    if any(_LOOKS_BACK.findall(pattern.pattern)):
        m.refuse_if(
            numbers.less(0, start), "a search from a position, by a pattern that looks back"
        )
    rest, skipped = slices.substring(subject, start, None), slices.substring(subject, 0, start)
    return matches.found(m, name, pattern, rest, skipped)


def _of_bytes(m: Machine, pattern: re.Pattern[Any], name: str, *args: Value) -> Value:
    """Leaves it to the same pattern on octets."""
    if pattern.flags & re.LOCALE:
        raise UnmodelledError("a pattern that depends on the locale")
    on_octets = constants.computed(
        m, re.compile, pattern.pattern.decode("latin-1"), pattern.flags | re.ASCII
    )
    kind = m.attribute(m.modules.find("builtins"), "_PatternOfBytes")
    return m.call(m.attribute(m.call(kind, on_octets), name), *args)


METHODS.update({name: partial(_search, name) for name in ("search", "match", "fullmatch")})


@METHODS.add
def _sub(
    m: Machine, pattern: re.Pattern[str], /, repl: Value, string: Value, count: Value = 0
) -> Code:
    if isinstance(pattern.pattern, bytes):
        return _of_bytes(m, pattern, "sub", repl, string, count)
    most = m.constant(integer(m, count), "the count of `sub`")
    subject = string if isinstance(string, str) else _subject(m, pattern, string)
    return (
        subject if most < 0 else substitution.substituted(m, pattern, m.single(repl), subject, most)
    )


@METHODS.add
def _subn(m: Machine, pattern: re.Pattern[str], /, repl: Value, string: Value) -> Value:
    whole = lists.find_all(_subject(m, pattern, string), pattern)
    return _sub(m, pattern, repl, string), lists.length(whole)


@METHODS.add
def _split(m: Machine, pattern: re.Pattern[str], /, string: Value, maxsplit: Value = 0) -> Value:
    subject, most = _subject(m, pattern, string), m.constant(integer(m, maxsplit), "a `maxsplit`")
    if not pattern.groups and not most:
        return m.new_list(lists.split(subject, pattern))
    return m.new_list(substitution.pieces(pattern, subject, most, between=True))


@METHODS.add
def _findall(m: Machine, pattern: re.Pattern[str], /, string: Value) -> Value:
    subject = _subject(m, pattern, string)
    if not pattern.groups:
        return m.new_list(lists.find_all(subject, pattern))
    if pattern.groups == 1:
        return m.new_list(substitution.pieces(pattern, subject, 0, between=False))
    each = m.attribute(m.modules.find("builtins"), "_groups_of_each")
    return m.call(each, _finditer(m, pattern, subject))


@METHODS.add
def _finditer(m: Machine, pattern: re.Pattern[str], /, string: Value) -> Value:
    subject = _subject(m, pattern, string)
    whole = m.new_list(lists.find_all(subject, pattern))
    return m.create(
        Generator(
            lambda consume, _: m.iterate(
                whole, lambda x: consume(substitution.on_its_own(m, pattern, x))
            )
        )
    )


def _module_function(
    name: str, leading: int, m: Machine, pattern: Value, *args: Value, **kwargs: Value
) -> Value:
    flags = args[leading] if len(args) > leading else kwargs.pop("flags", 0)
    return m.call(
        m.attribute(_compile(m, pattern, flags), name),
        *args[:leading],
        *args[leading + 1 :],
        **kwargs,
    )


_PARAMETERS_BEFORE_FLAGS = {"sub": 3, "subn": 3, "split": 2}
FUNCTIONS.update(
    {
        name: partial(_module_function, name, _PARAMETERS_BEFORE_FLAGS.get(name, 1))
        for name in METHODS
    }
)
