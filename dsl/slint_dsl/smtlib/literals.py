"""What atoms mean: symbols, numerals, and string literals in both spellings."""

import re
from decimal import Decimal

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.reader import Group, quoted
from slint_engine.terms.charset import SMTLIB_CHARS

MAX_DIGITS = 100_000

_UNICODE = r"\\u(?:(?P<four>[0-9a-fA-F]{4})|\{(?P<braced>[0-2]?[0-9a-fA-F]{1,4})\})"
_ESCAPE = re.compile(_UNICODE)
_OLD_ESCAPE = re.compile(
    _UNICODE + r"|\\x(?P<hex>[0-9a-fA-F]{2})|\\(?P<octal>[0-3]?[0-7]{1,2})|\\(?P<other>[^x])"
)
_UNDECODED = re.compile(r"[\ud800-\udfff]")
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))


def string_value(token: str, *, legacy: bool) -> str:
    value = token[1:-1].replace('""', '"')
    if not value.isascii() and _UNDECODED.search(value):
        raise ScriptError("syntax", "this literal is not valid UTF-8")
    if "\\" in value:
        value = (_OLD_ESCAPE if legacy else _ESCAPE).sub(_unescaped, value)
    if not value.isascii() and ord(max(value)) not in SMTLIB_CHARS:
        raise ScriptError("syntax", f"U+{ord(max(value)):X} is past SMT-LIB's last character")
    return value


def _unescaped(match: re.Match[str]) -> str:
    assert match.lastgroup
    body = match[match.lastgroup]
    if match.lastgroup == "other":
        return _CONTROLS.get(body, body)
    return chr(int(body, 8 if match.lastgroup == "octal" else 16))


def is_numeral(token: str) -> bool:
    return token.isdigit() and token.isascii()


def numeral_value(token: str) -> int:
    if len(token) > MAX_DIGITS:
        raise ScriptError("limit", f"a numeral may have {MAX_DIGITS:,} digits at most")
    # Decimal has no limit on digits, where `int` does.
    return int(token) if len(token) < 600 else int(Decimal(token))


def numeral_at(group: Group, index: int) -> int:
    item = group.items[index]
    if isinstance(item, Group) or not is_numeral(item):
        message = f"expected a numeral, not `{quoted(item)}`"
        raise ScriptError("syntax", message, group.span_of(index))
    return numeral_value(item)


def integer_at(group: Group, index: int) -> int:
    """A numeral, or one with a minus sign as z3 writes it."""
    item = group.items[index]
    if isinstance(item, str) and item[0] == "-" and is_numeral(item[1:]):
        return -numeral_value(item[1:])
    return numeral_at(group, index)


def symbol_name(token: str) -> str:
    """`|x|` and `x` are one symbol."""
    return token[1:-1] if token[0] == "|" else token


def symbol_at(group: Group, index: int) -> str:
    item = group.items[index]
    if isinstance(item, Group) or item[0] in '"#:0123456789':
        message = f"expected a name, not `{quoted(item)}`"
        raise ScriptError("syntax", message, group.span_of(index))
    return symbol_name(item)
