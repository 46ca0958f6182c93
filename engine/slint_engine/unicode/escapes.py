"""Percent-escaped UTF-8, as a positional notation for code points.

An escape is a row of *places*. Each is a string of the digits that may stand there, in the order of
their values; a place with one digit, such as the `%`, is punctuation. So `%C3%A9` has the values
0, 0, 3, 0, 2, 9 in the places of `FORMS[1]`, which make 3 * 64 + 2 * 16 + 9, the code of `é`.
"""

from functools import cache
from math import prod
from typing import NamedTuple, TypeAlias

from slint_engine.terms.charset import MAX_CODE, UNICODE_SCALARS, CharSet

Places: TypeAlias = tuple[str, ...]

HEX = "0123456789ABCDEF"
BYTE: Places = ("%", HEX, HEX)
CONTINUATION: Places = ("%", "89AB", HEX)


class Form(NamedTuple):
    """The escapes of one length, and the characters that have such an escape."""

    places: Places
    characters: CharSet


FORMS = (
    Form(("%", HEX[:8], HEX), CharSet.between(0, 0x7F)),
    Form(("%", "CD", HEX, *CONTINUATION), CharSet.between(0x80, 0x7FF)),
    Form(("%", "E", HEX, *CONTINUATION * 2), CharSet.between(0x800, 0xFFFF) & UNICODE_SCALARS),
    Form(("%", "F", HEX[:5], *CONTINUATION * 3), CharSet.between(0x10000, MAX_CODE)),
)


@cache
def capacity(places: Places) -> int:
    """How many numbers they can spell."""
    return prod(map(len, places))
