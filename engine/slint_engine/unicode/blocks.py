"""Finds the few blocks of Unicode in which a table has entries, by one call in C for each block."""

from collections.abc import Callable
from functools import cache
from struct import pack

_BLOCK = 256
_IN_USE = (
    range(0x3400),
    range(0xA000, 0xD800),
    range(0xF900, 0x20000),
    range(0x2F800, 0x2FB00),
    range(0xE0000, 0xE0200),
)
"""All the rest is unified ideographs, private or unassigned: without case, and in normal form."""


@cache
def characters_with_properties() -> str:
    """In order, all that can have a part in case, white space or normalisation."""
    return "".join(pack(f"<{len(codes)}I", *codes).decode("utf-32-le") for codes in _IN_USE)


def characters_in_blocks(is_wanted: Callable[[str], bool]) -> str:
    """Those of the blocks that are wanted."""
    text = characters_with_properties()
    return "".join(filter(is_wanted, (text[i : i + _BLOCK] for i in range(0, len(text), _BLOCK))))
