"""Values as `.slint` literals, and back."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Fix, SourceError, Span, error, rewrite
from slint_dsl.source.lexer import tokenize
from slint_engine.terms import Value
from slint_engine.terms.charset import UNICODE_SCALARS

_ESCAPED = {"n": "\n", "r": "\r", "t": "\t", "v": "\v", "f": "\f", "0": "\0", "\\": "\\", '"': '"'}
_ESCAPES = {character: "\\" + letter for letter, character in _ESCAPED.items()}
_NOT_PLAIN = re.compile(r"[^ !#-\[\]-~]")
_BLANK_LETTERS = frozenset("\u115f\u1160\u2800\u3164\uffa0\ufffc")
_ESCAPE = re.compile(
    r"""\\u(?P<high>[dD][89abAB][0-9a-fA-F]{2})\\u(?P<low>[dD][c-fC-F][0-9a-fA-F]{2})
    | \\(?P<code>x[0-9a-fA-F]{2} | u[0-9a-fA-F]{4} | u\{[0-9a-fA-F]+\})
    | \\(?P<letter>.) | [\ud800-\udfff]""",
    re.VERBOSE | re.DOTALL,
)


def to_literal(value: Value | Sequence[str]) -> str:
    """The literal for `value`. Characters that are invisible or reorder text are escaped."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        # Decimal has no limit on digits, where `str` does.
        return str(Decimal(value))
    if not isinstance(value, str):
        return f"[{', '.join(map(to_literal, value))}]"
    return '"' + _NOT_PLAIN.sub(lambda found: escape(found.group()), value) + '"'


def escape(character: str) -> str:
    """One character as it stands between double quotes."""
    if character in _ESCAPES:
        return _ESCAPES[character]
    hidden = (
        not character.isprintable()
        or character in _BLANK_LETTERS
        or unicodedata.category(character) in ("Mn", "Me")
        # Right-to-left letters would swap places with the quotes and digits around them.
        or unicodedata.bidirectional(character) in ("R", "AL", "AN")
    )
    if not hidden:
        return character
    code = ord(character)
    return f"\\x{code:02X}" if code < 0x100 else f"\\u{{{code:X}}}"


def from_literal(text: str) -> Value:
    """The value of a string, integer or Boolean literal. Raises `SourceError`, a `ValueError`."""
    match list(tokenize(text)):
        case [("string", literal, span, _)]:
            return read_string(literal, span.start)
        case [("number", digits, span, _)]:
            return read_number(digits, span)
        case [("operator", "-", _, _), ("number", digits, span, _)]:
            return -read_number(digits, span)
        case [("keyword", "true" | "false" as word, _, _)]:
            return word == "true"
    message = "expected a string in quotes, an integer, `true` or `false`"
    raise SourceError(error(Span(0, len(text)), "syntax", message))


def from_list_literal(text: str) -> list[str]:
    """The elements of a list of string literals. Raises `SourceError`, a `ValueError`."""
    tokens = list(tokenize(text))
    shape = "".join("s" if token.kind == "string" else token.text[0] for token in tokens)
    strings = [token for token in tokens if token.kind == "string"]
    if not re.fullmatch(r"\[(s,)*s?\]", shape) or shape.count("s") != len(strings):
        message = 'expected strings in quotes between brackets, such as `["a", "b"]`'
        raise SourceError(error(Span(0, len(text)), "syntax", message))
    return [read_string(token.text, token.span.start) for token in strings]


def read_number(digits: str, span: Span) -> int:
    if len(digits) > limits.MAX_DIGITS:
        raise limits.exceeded(span, f"a number may have at most {limits.MAX_DIGITS:,} digits")
    return int(digits)


def read_string(literal: str, start: int) -> str:
    """The value of the string token `literal`, quotes included, that stands at `start`."""
    body = literal[1:-1]
    if "\\" in body or not body.isascii():
        body = _ESCAPE.sub(lambda found: _unescape(found, start + 1), body)
    if len(body) > limits.MAX_CONSTANT_LENGTH:
        raise limits.exceeded(
            Span(start, start + len(literal)),
            f"a constant may have at most {limits.MAX_CONSTANT_LENGTH:,} characters",
        )
    return body


def _unescape(found: re.Match[str], offset: int) -> str:
    span = Span(offset + found.start(), offset + found.end())
    letter = found["letter"]
    fixes: tuple[Fix, ...] = ()
    if letter in _ESCAPED or letter == "'":
        return _ESCAPED.get(letter, letter)
    if letter == "x":
        message = r"`\x` takes two hexadecimal digits, as in `\x41`"
    elif letter == "u":
        message = r"`\u` takes four hexadecimal digits, or any number in braces, as in `\u{1F600}`"
    elif letter:
        message = f"unknown escape `\\{escape(letter)}`; write `\\\\` for a backslash"
        fixes = rewrite(span, "\\\\" + letter)
    elif found["high"]:
        code = 0x10000 + (int(found["high"], 16) - 0xD800 << 10) + int(found["low"], 16) - 0xDC00
        whole = f"\\u{{{code:X}}}"
        message = f"surrogates are not characters; write this pair as `{whole}`"
        fixes = rewrite(span, whole)
    else:
        code = int(found["code"].strip("xu{}"), 16) if found["code"] else ord(found.group())
        if code in UNICODE_SCALARS:
            return chr(code)
        message = "not a character: these run from U+0000 to U+10FFFF, without the surrogates"
    raise SourceError(error(span, "syntax", message, fixes=fixes))
