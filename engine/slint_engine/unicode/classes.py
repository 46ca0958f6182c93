"""Classes of characters: general categories, and those of Python's `re` on a `str`.

A loop over every code point would take a second. So a class is found by one scan, in C, of a string
that holds them all in order: the span of a match is then a range of code points.
"""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import groupby

from slint_engine.terms.charset import MAX_CODE, CharSet

_PLANE = 0x10000
_PLANES_IN_USE = (0, 1, 2, 3, 14)
"""Each of the others has one category throughout, but for its last two code points."""
_BLOCK = 256


def _every_character() -> str:
    """The string whose character at each position has that code point."""
    size = MAX_CODE + 1
    encoded = bytearray(4 * size)
    encoded[0::4] = bytes(range(256)) * (size // 256)
    encoded[1::4] = b"".join(bytes([byte]) * 256 for byte in range(256)) * (size // _PLANE)
    encoded[2::4] = b"".join(bytes([plane]) * _PLANE for plane in range(size // _PLANE))
    return encoded.decode("utf-32-le", "surrogatepass")


@cache
def _planes_in_use() -> dict[int, str]:
    """The characters of each, by the code point of its first."""
    text = _every_character()
    return {plane * _PLANE: text[plane * _PLANE : (plane + 1) * _PLANE] for plane in _PLANES_IN_USE}


def _scanned(pattern: str) -> CharSet:
    return CharSet.from_ranges(
        (first + run.start(), first + run.end() - 1)
        for first, plane in _planes_in_use().items()
        for run in re.finditer(pattern, plane)
    )


@cache
def digits() -> CharSet:
    """`\\d`, and `str.isdecimal`."""
    return _scanned(r"\d+")


@cache
def spaces() -> CharSet:
    """`\\s`, and `str.isspace`."""
    return _scanned(r"\s+")


@cache
def word_characters() -> CharSet:
    """`\\w`: `str.isalnum`, and the underscore."""
    return _scanned(r"\w+")


@cache
def categories() -> dict[str, CharSet]:
    """The general categories, by their names of one letter (`L`) and of two (`Lu`)."""
    ranges: dict[str, list[tuple[int, int]]] = {}
    for first in range(0, MAX_CODE, _PLANE):
        if plane := _planes_in_use().get(first):
            names = map(unicodedata.category, plane)
            runs = [(name, len(list(run))) for name, run in groupby(names)]
        else:
            runs = [(unicodedata.category(chr(first)), _PLANE - 2), ("Cn", 2)]
        start = first
        for name, length in runs:
            for key in (name[0], name):
                ranges.setdefault(key, []).append((start, start + length - 1))
            start += length
    return {name: CharSet.from_ranges(found) for name, found in sorted(ranges.items())}


@cache
def cased_characters() -> str:
    """Those that `str.lower` or `str.upper` changes, in order."""

    def has_case(text: str) -> bool:
        return text.lower() != text or text.upper() != text

    blocks = (
        plane[start : start + _BLOCK]
        for plane in _planes_in_use().values()
        for start in range(0, _PLANE, _BLOCK)
    )
    return "".join(filter(has_case, "".join(filter(has_case, blocks))))


@cache
def _cased() -> CharSet:
    return CharSet.of(cased_characters())


@lru_cache(maxsize=1024)
def ignoring_case(members: CharSet, spelling: str) -> CharSet:
    """What the class of `members` matches under `re.IGNORECASE`, given its `spelling` for `re`.

    `re` is asked, since it folds by rules of its own, some of which depend on the spelling.
    """
    matched = re.findall(spelling, cased_characters(), re.IGNORECASE)
    return (members - _cased()) | CharSet.of("".join(matched))
