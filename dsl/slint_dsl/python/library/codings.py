"""The standard library's functions in C that take bytes: Base64, hexadecimal, and digests."""

import binascii
import hashlib
import re
import string
from functools import cache
from typing import Any

from slint_dsl.python.library import binary
from slint_dsl.python.library.characters import ASCII
from slint_dsl.python.library.octets import LATIN, octets_of
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import numbers, strings
from slint_dsl.python.residual.expressions import Code, Expr, UnmodelledError, sort_of
from slint_dsl.python.residual.languages import matches, only, ordered
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Encoded, Value
from slint_engine.automata.transducers import explore_transducer
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.transducer import Output

FUNCTIONS = Methods()
"""Those of `binascii` and `zlib`, for arguments that are not constant."""

_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"
_DIGIT = "[A-Za-z0-9+/]"
_BASE64 = re.compile(f"(?:{_DIGIT}{{4}})*(?:{_DIGIT}{{2}}==|{_DIGIT}{{3}}=)?")
_BYTES = CharSet.between(0, 255)


@cache
def _base64() -> Declared:
    """Its state is the bits that it has read and not written."""

    def moves(bits: str) -> list[tuple[CharSet, Output, str]]:
        groups: dict[tuple[Output, str], str] = {}
        for byte in range(256):
            held = f"{bits}{byte:08b}"
            first, rest = _DIGITS[int(held[:6], 2)], held[6:]
            key = ((first, ord(_DIGITS[int(rest, 2)]) - byte), "") if rest[5:] else ((first,), rest)
            groups[key] = groups.get(key, "") + chr(byte)
        found = [(CharSet.of(read), *key) for key, read in groups.items()]
        return [*found, (UNICODE_SCALARS - _BYTES, (), bits)]

    def endings(bits: str) -> list[str]:
        return [bits and _DIGITS[int(bits.ljust(6, "0"), 2)] + "=" * (3 - len(bits) // 2)]

    return Declared("base64", explore_transducer([""], moves, endings))


@FUNCTIONS.add
def _b2a_base64(m: Machine, data: Value, /, *, newline: Value = True) -> Value:
    digits = strings.apply(octets_of(m, binary.checked(m, data)), _base64())
    return Encoded("ascii", strings.concat(digits, choose(m.truth(newline), "\n", "")))


def _ascii_or_octets(m: Machine, data: Value) -> Code:
    if sort_of(data := m.single(data)) == "string":
        m.require(matches(data, only(ASCII)), ValueError)
        return data
    return binary.aligned(m, data)[1][0]


@FUNCTIONS.add
def _a2b_base64(m: Machine, data: Value, /, *, strict_mode: Value = False) -> Value:
    match digits := _ascii_or_octets(m, data):
        case Expr("apply", (octets, machine)) if machine is _base64():
            return Encoded(LATIN, octets)
    # What is forgiven in other text differs between versions of Python.
    is_usual = matches(digits, ordered(_BASE64).regex)
    forgiven = m.guess("bool", "whether malformed Base64 is accepted")
    m.require(choose(is_usual, True, forgiven), binascii.Error)
    return Encoded(LATIN, m.guess("string", "the bytes that Base64 gives", None, only(_BYTES)))


@FUNCTIONS.add
def _hexlify(m: Machine, data: Value, /) -> Value:
    return Encoded("ascii", binary.METHODS["hex"](m, binary.checked(m, data)))


@FUNCTIONS.add
def _unhexlify(m: Machine, data: Value, /) -> Value:
    digits = _ascii_or_octets(m, data)
    m.require(matches(digits, ordered(re.compile("(?:[0-9A-Fa-f]{2})*")).regex), binascii.Error)
    return Encoded(LATIN, m.guess("string", "the bytes that digits give", None, only(_BYTES)))


def _checksum(m: Machine, data: Value, /) -> Code:
    binary.checked(m, data)
    return numbers.remainder(m.guess("int", "a checksum"), 2**32)


FUNCTIONS.update(b2a_hex=_hexlify, a2b_hex=_unhexlify, crc32=_checksum, adler32=_checksum)


def digest(m: Machine, name: Value, data: Value, in_hex: bool) -> Value:
    """Of bytes that depend on the arguments, only its length and its characters are known."""
    name = m.constant(name, "the name of a hash function")
    if name not in hashlib.algorithms_guaranteed or name.startswith("shake"):
        raise UnmodelledError(f"the hash function `{name}`")
    if isinstance(data := binary.checked(m, data), bytes):
        known: Any = hashlib.new(name, data)
        return known.hexdigest() if in_hex else known.digest()
    size = hashlib.new(name).digest_size * (2 if in_hex else 1)
    members = CharSet.of("0123456789abcdef") if in_hex else _BYTES
    unknown = m.guess("string", "a digest", None, r.repeat(r.Chars(members), size, size))
    return unknown if in_hex else Encoded(LATIN, unknown)
