"""`encode` and `decode`, and percent coding."""

import codecs
import re
from contextlib import suppress

from slint_dsl.python.library import octets
from slint_dsl.python.library.arguments import text
from slint_dsl.python.library.characters import ASCII
from slint_dsl.python.residual import strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, sort_of
from slint_dsl.python.residual.languages import matches, only
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Encoded, Value
from slint_engine.terms.charset import CharSet

_LAST = {"ascii": 0x7F, "iso8859-1": 0xFF, "utf-8": None}
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_ESCAPING = {"backslashreplace": "_backslashed", "xmlcharrefreplace": "_as_references"}


def _codec(m: Machine, encoding: Value) -> str:
    name = m.constant(text(m, encoding), "an encoding")
    spelled = re.sub("[-_]", "", name.lower())
    if spelled in ("ascii", "usascii", "utf8", "latin1", "iso88591"):
        with suppress(LookupError):
            return codecs.lookup(name).name
    raise UnmodelledError(f"the encoding `{name}`")


def encode(
    m: Machine, subject: Code, /, encoding: Value = "utf-8", errors: Value = "strict"
) -> Value:
    codec, handler = _codec(m, encoding), m.constant(text(m, errors), "an error handler")
    if (last := _LAST[codec]) is None:
        return Encoded(codec, subject)
    fits = matches(subject, only(CharSet.between(0, last)))
    others = re.compile(f"[^\\x00-\\x{last:02x}]")
    if handler in ("ignore", "replace"):
        return Encoded(codec, strings.sub(subject, others, ("?",) if handler == "replace" else ()))
    if handler in _ESCAPING:
        escape = m.attribute(m.modules.find("builtins"), _ESCAPING[handler])
        return Encoded(codec, m.call(m.attribute(others, "sub"), escape, subject))
    if handler in ("strict", "surrogateescape"):
        m.require(fits, UnicodeEncodeError)
    else:
        m.refuse_if(negation(fits), f"the error handler `{handler}`")
    return Encoded(codec, subject)


def decode(
    m: Machine, data: Encoded, /, encoding: Value = "utf-8", errors: Value = "strict"
) -> Code:
    codec, handler = _codec(m, encoding), m.constant(text(m, errors), "an error handler")
    is_ascii = matches(data.text, only(ASCII))
    if data.encoding in (codec, "ascii") or m.facts.decide(is_ascii):
        return data.text
    if codec == octets.LATIN:
        return octets.octets_of(m, data)
    if handler not in ("strict", "ignore", "replace"):
        m.refuse_if(negation(is_ascii), f"the error handler `{handler}`")
        return data.text
    if codec == "utf-8":
        return octets.read_as_utf8(m, data.text, handler)
    if handler == "strict":
        m.require(is_ascii, UnicodeDecodeError)
        return data.text
    if handler == "ignore":
        return strings.without(data.text, _NOT_ASCII.pattern, 0)
    return strings.sub(octets.octets_of(m, data), _NOT_ASCII, ("\ufffd",))


def size_of(data: Encoded) -> Code:
    return (strings.utf8_length if data.encoding == "utf-8" else octets.size_of)(data.text)


def _is_usual(m: Machine, encoding: Value) -> bool:
    return m.single(encoding) is None or _codec(m, encoding) == "utf-8"


def quote(
    m: Machine, string: Value, safe: Value = "/", encoding: Value = None, errors: Value = None
) -> Code:
    """`urllib.parse.quote`, which the built-in `urlEncode` is by definition."""
    string, safe = m.single(string), m.constant(safe, "the `safe` of `quote`")
    if (
        isinstance(string, Encoded)
        and string.encoding != "iso8859-1"
        and encoding is errors is None
    ):
        string = string.text
    if (
        sort_of(string) != "string"
        or not isinstance(safe, str | bytes)
        or not _is_usual(m, encoding)
    ):
        raise UnmodelledError("`quote` of anything but a string in UTF-8")
    kept = safe if isinstance(safe, str) else safe.decode("latin-1")
    return strings.url_encode(string, "".join(filter(str.isascii, kept)))


def unquote(
    m: Machine, string: Value, encoding: Value = "utf-8", errors: Value = "replace"
) -> Code:
    """`urllib.parse.unquote`, which the built-in `urlDecode` is by definition."""
    string, handler = m.single(string), m.constant(errors, "an error handler")
    if (
        sort_of(string) != "string"
        or handler not in (None, "replace")
        or not _is_usual(m, encoding)
    ):
        raise UnmodelledError("`unquote` of anything but a string, or with other options")
    return strings.url_decode(string)
