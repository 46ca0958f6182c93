"""Sets of characters as sorted ranges. Nothing here loops over the alphabet."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import pairwise

from slint_engine.support.interning import Interned, node

MAX_CODE = 0x10FFFF


@node
class CharSet(Interned):
    bounds: tuple[int, ...]
    """Strictly increasing code points at which membership flips, starting from "outside"."""

    @staticmethod
    def of(characters: str) -> CharSet:
        return CharSet.from_ranges((ord(c), ord(c)) for c in set(characters))

    @staticmethod
    def between(first: int, last: int) -> CharSet:
        """The code points from `first` to `last`, both included."""
        first, last = max(first, 0), min(last, MAX_CODE)
        return CharSet((first, last + 1) if first <= last else ())

    @staticmethod
    def from_ranges(ranges: Iterable[tuple[int, int]]) -> CharSet:
        """The union of inclusive ranges, clipped to the code points that exist."""
        bounds: list[int] = []
        for low, high in sorted(ranges):
            first, stop = max(low, 0), min(high, MAX_CODE) + 1
            if first >= stop:
                continue
            if bounds and first <= bounds[-1]:
                bounds[-1] = max(bounds[-1], stop)
            else:
                bounds += (first, stop)
        return CharSet(tuple(bounds))

    def ranges(self) -> Iterator[tuple[int, int]]:
        """The inclusive ranges, in order."""
        for index in range(0, len(self.bounds), 2):
            yield self.bounds[index], self.bounds[index + 1] - 1

    def __bool__(self) -> bool:
        return bool(self.bounds)

    def __contains__(self, code: int) -> bool:
        return bisect_right(self.bounds, code) % 2 == 1

    def __and__(self, other: CharSet) -> CharSet:
        return meet(self, other)

    def __or__(self, other: CharSet) -> CharSet:
        return join(self, other)

    def __sub__(self, other: CharSet) -> CharSet:
        return meet(self, ~other)

    def __invert__(self) -> CharSet:
        return CharSet(tuple(sorted({0, MAX_CODE + 1}.symmetric_difference(self.bounds))))

    def shifted(self, offset: int) -> CharSet:
        """Each member plus `offset`, less what falls outside the code points."""
        if not offset:
            return self
        return CharSet.from_ranges((low + offset, high + offset) for low, high in self.ranges())

    @cached_property
    def size(self) -> int:
        return sum(high - low + 1 for low, high in self.ranges())

    @cached_property
    def sample(self) -> int:
        """The member that is easiest to read. The set must not be empty."""
        return (self & (*_READABILITY, self)[self.awkwardness]).bounds[0]

    @cached_property
    def awkwardness(self) -> int:
        """How hard `sample` is to read, from 0 for a small letter. It breaks ties between words."""
        return next((i for i, tier in enumerate(_READABILITY) if self & tier), len(_READABILITY))

    @cached_property
    def reading_effort(self) -> int:
        """The price of `sample` in a witness: an unprintable character is worth many others."""
        return 1 if self.sample in PRINTABLE_ASCII else 8


@lru_cache(maxsize=1 << 16)
def join(left: CharSet, right: CharSet) -> CharSet:
    """`left | right`, without the cost of an operator call. It keeps letters past `MAX_CODE`."""
    few, many = sorted((left.bounds, right.bounds), key=len)
    bounds = list(many)
    for first, stop in zip(few[::2], few[1::2], strict=True):
        low, high = bisect_left(bounds, first), bisect_right(bounds, stop)
        bounds[low:high] = ([] if low % 2 else [first]) + ([] if high % 2 else [stop])
    return CharSet(tuple(bounds))


@lru_cache(maxsize=1 << 17)
def meet(left: CharSet, right: CharSet) -> CharSet:
    """`left & right`, without the cost of an operator call."""
    a, b = left.bounds, right.bounds
    if len(a) > len(b):
        a, b = b, a
    bounds: list[int] = []
    for first, stop in zip(a[::2], a[1::2], strict=True):
        low, high = bisect_right(b, first), bisect_left(b, stop)
        if low % 2:
            bounds.append(first)
        bounds += b[low:high]
        if high % 2:
            bounds.append(stop)
    return CharSet(tuple(bounds))


@lru_cache(maxsize=1 << 13)
def minterms(sets: tuple[CharSet, ...]) -> tuple[tuple[CharSet, tuple[int, ...]], ...]:
    """The coarsest partition of all characters that respects `sets`.

    Each block comes with the indices of the sets that contain it.
    """
    flips = {0: 0, MAX_CODE + 1: 0}
    for index, chars in enumerate(sets):
        for bound in chars.bounds:
            flips[bound] = flips.get(bound, 0) ^ (1 << index)
    points = sorted(flips)
    blocks: dict[int, list[int]] = {}
    inside = 0
    for first, stop in pairwise(points):
        inside ^= flips[first]
        blocks.setdefault(inside, []).extend((first, stop))
    return tuple(
        (CharSet(tuple(bounds)), tuple(i for i in range(mask.bit_length()) if mask >> i & 1))
        for mask, bounds in blocks.items()
    )


NO_CHAR = CharSet(())
ANY_CHAR = CharSet.between(0, MAX_CODE)
UNICODE_SCALARS = ANY_CHAR - CharSet.between(0xD800, 0xDFFF)
END_OF_ELEMENT = "\ud800"
"""Follows each element in the string that stands for a list. It is no scalar value."""
TERMINATOR = CharSet.of(END_OF_ELEMENT)
SMTLIB_CHARS = CharSet.between(0, 0x2FFFF)
PRINTABLE_ASCII = CharSet.between(0x20, 0x7E)

_READABILITY = (
    CharSet.between(ord("a"), ord("z")),
    CharSet.between(ord("0"), ord("9")),
    CharSet.between(ord("A"), ord("Z")),
    CharSet.between(0x21, 0x7E),
    CharSet.of(" "),
    CharSet.between(0xC0, 0x2AF),
    CharSet.from_ranges([(0xA1, 0xAC), (0xAE, 0xBF), (0x391, 0x3A1), (0x4E00, 0x9FA5)]),
    CharSet.of("\t\n\r"),
    UNICODE_SCALARS,
)
