"""The operations of `bytes`, as those of `str` on the text that the bytes encode.

A character in UTF-8 is never a part of another, so most searches give the same in the text as in
its bytes. What counts positions works on octets.
"""

import re
import string
from functools import partial

from slint_dsl.python.library import containers
from slint_dsl.python.library.arguments import as_integer
from slint_dsl.python.library.octets import LATIN, octets_of
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import lists, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, hole, is_open, sort_of
from slint_dsl.python.residual.languages import matches, ordered
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.gathering import Gathered
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import ITEMS, Encoded, List, Value, described, type_of
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Rule, Transducer

METHODS = Methods()

_SPACE = " \t\n\r\v\f"


def is_bytes(value: Value) -> bool:
    return type_of(value) is bytes


def checked(m: Machine, value: Value) -> Encoded | bytes:
    """Raises `TypeError` in the run, if it is a string or the like."""
    if isinstance(value := m.single(value), Encoded | bytes):
        return value
    if sort_of(value) or value is None:
        m.throw(TypeError)
    raise UnmodelledError(f"{described(value)} in the place of bytes")


def made(encoding: str, text: Code) -> Encoded | bytes:
    return Encoded(encoding, text) if is_open(text) else text.encode(encoding)


def aligned(m: Machine, *values: Value, as_octets: bool = False) -> tuple[str, list[Code]]:
    """One encoding, and the text of each value in it."""
    parts = [checked(m, each) for each in values]
    codes = {
        x.encoding if isinstance(x, Encoded) else "ascii" if x.isascii() else "" for x in parts
    }
    if codes == {"ascii"} or (codes <= {"ascii", "utf-8"} and not as_octets):
        return max(codes), [x.text if isinstance(x, Encoded) else x.decode() for x in parts]
    return LATIN, [octets_of(m, each) for each in parts]


def joined(m: Machine, *values: Value) -> Value:
    encoding, texts = aligned(m, *values)
    return made(encoding, strings.concat(*texts))


def contains(m: Machine, data: Value, item: Value) -> Code:
    if as_integer(item) is not None:
        item = m.call(bytes, (m.constant(item, "a byte to look for"),))
    _, (text, needle) = aligned(m, data, item)
    return _on_text(m, text, "__contains__", needle)


def item_of(m: Machine, data: Value, key: Value) -> Value:
    encoding, (octets,) = aligned(m, data, as_octets=True)
    part = _on_text(m, octets, "__getitem__", key)
    return made(encoding, part) if isinstance(key, slice) else strings.code_of(part)


def _on_text(m: Machine, text: Code, name: str, *args: Value) -> Value:
    return m.single(m.call(m.attribute(text, name), *args))


def _wrapped(m: Machine, encoding: str, result: Value) -> Value:
    """What a method of `str` gave, with bytes for each string."""
    if sort_of(result) == "string":
        return made(encoding, result)
    if isinstance(result, tuple):
        return tuple(made(encoding, each) for each in result)
    if not isinstance(result, List):
        return result
    if is_open(items := containers.content(m, result)):
        element = hole("string")
        return m.create(List(), {ITEMS: Gathered(items, element, Encoded(encoding, element))})
    return m.new_list(_wrapped(m, encoding, items))


def _like_text(name: str, taken: int, m: Machine, data: Value, /, *args: Value) -> Value:
    """The first `taken` arguments are bytes. Any others are numbers, which may be positions."""
    given = tuple(map(m.single, args[:taken]))
    if given and as_integer(given[0]) is not None:
        raise UnmodelledError(f"`{name}` of a number in bytes")
    # An empty needle is found between any two bytes.
    counts = "find" in name or "index" in name or (taken == 1 and "split" not in name and args[1:])
    as_octets = counts or (name in ("count", "replace") and given and m.truth(given[0]) is not True)
    encoding, (text, *texts) = aligned(m, data, *given, as_octets=bool(as_octets))
    return _wrapped(m, encoding, _on_text(m, text, name, *texts, *args[taken:]))


METHODS.update(
    {
        name: partial(_like_text, name, 2 if name == "replace" else 1)
        for name in (
            *("find", "rfind", "index", "rindex", "count", "replace"),
            *("partition", "rpartition", "removeprefix", "removesuffix"),
        )
    }
)


def _has_affix(name: str, m: Machine, data: Value, affix: Value, /, *ends: Value) -> Code:
    options = affix if isinstance(affix := m.single(affix), tuple) else (affix,)
    if len(options) > 1 and not all(is_bytes(m.single(each)) for each in options):
        raise UnmodelledError("a tuple of affixes that are not all bytes")
    _, (text, *texts) = aligned(m, data, *options, as_octets=bool(ends))
    return _on_text(m, text, name, tuple(texts), *ends)


def _strip(name: str, m: Machine, data: Value, characters: Value = None, /) -> Value:
    characters = _SPACE.encode() if m.single(characters) is None else checked(m, characters)
    encoding, (text, listed) = aligned(m, data, characters, as_octets=type(characters) is Encoded)
    return made(encoding, _on_text(m, text, name, listed))


def _split(name: str, m: Machine, data: Value, /, sep: Value = None, maxsplit: Value = -1) -> Value:
    if m.single(sep) is not None:
        return _like_text(name, 1, m, data, sep, maxsplit)
    if m.constant(maxsplit, "a `maxsplit`") != -1:
        raise UnmodelledError("splitting bytes at white space, with a `maxsplit`")
    encoding, (text,) = aligned(m, data)
    return _wrapped(m, encoding, m.new_list(lists.find_all(text, re.compile(f"[^{_SPACE}]+"))))


METHODS.update({name: partial(_has_affix, name) for name in ("startswith", "endswith")})
METHODS.update({name: partial(_strip, name) for name in ("strip", "lstrip", "rstrip")})
METHODS.update({name: partial(_split, name) for name in ("split", "rsplit")})


@METHODS.add
def _join(m: Machine, separator: Value, iterable: Value, /) -> Value:
    items = m.single(m.call(list, iterable))
    if (held := containers.filled_by_a_loop(m, items)) and isinstance(held.item, Encoded):
        encoding, (between, each) = aligned(m, separator, held.item)
        return made(encoding, lists.join(lists.mapped(held.source, held.element, each), between))
    encoding, (between, *texts) = aligned(m, separator, *containers.elements(m, items))
    return made(encoding, lists.join(lists.listed(*texts), between))


def _in_case(letters: str, shift: int, m: Machine, data: Value, /) -> Value:
    encoding, (text,) = aligned(m, data)
    rules = Rule(0, CharSet.of(letters), (shift,), 0), Rule(0, ~CharSet.of(letters), (0,), 0)
    machine = Declared("asciiCase", Transducer((0,), ((0, ""),), rules))
    return made(encoding, strings.apply(text, machine))


METHODS["lower"] = partial(_in_case, string.ascii_uppercase, ord("a") - ord("A"))
METHODS["upper"] = partial(_in_case, string.ascii_lowercase, ord("A") - ord("a"))


def _test(pattern: str, m: Machine, data: Value, /) -> Code:
    _, (text,) = aligned(m, data)
    return matches(text, ordered(re.compile(pattern)).regex)


_CLASSES = {
    "isascii": r"[\x00-\x7f]*",
    "isdigit": "[0-9]+",
    "isalpha": "[A-Za-z]+",
    "isalnum": "[0-9A-Za-z]+",
    "isspace": f"[{_SPACE}]+",
}
METHODS.update({name: partial(_test, pattern) for name, pattern in _CLASSES.items()})


@METHODS.add
def _translate(m: Machine, data: Value, table: Value, /, delete: Value = b"") -> Value:
    table, delete = (m.constant(each, "a table for `translate`") for each in (table, delete))
    if not isinstance(delete, bytes) or not isinstance(table, bytes | None):
        raise UnmodelledError("`translate` of bytes with such a table")
    if table is not None and len(table) != 256:
        m.throw(ValueError)
    changes = {old: new for old, new in enumerate(table or b"") if old != new}
    touched = bytes([*changes, *changes.values(), *delete])
    encoding, (text, _) = aligned(m, data, touched)
    images = m.new_table({**changes, **dict.fromkeys(delete)})
    return made(encoding, _on_text(m, text, "translate", images))


@METHODS.add
def _hex(m: Machine, data: Value, /) -> Code:
    digits = m.new_table({byte: f"{byte:02x}" for byte in range(256)})
    return _on_text(m, octets_of(m, data), "translate", digits)
