"""Quick and rough comparisons of two strings."""

from difflib import SequenceMatcher
from functools import lru_cache
from os.path import commonprefix


def difference(one: str, other: str) -> int:
    """An upper bound on the characters to delete and insert, to make one of the other."""
    return sum(map(len, differing(one, other)[1:]))


def differing(one: str, other: str) -> tuple[int, str, str]:
    """Where two strings begin to differ, and what each has between there and their common end."""
    start = len(commonprefix([one, other]))  # noqa: RUF071
    end = len(commonprefix([one[start:][::-1], other[start:][::-1]]))  # noqa: RUF071
    return start, one[start : len(one) - end], other[start : len(other) - end]


@lru_cache(maxsize=256)
def matching_places(result: str, subject: str) -> list[tuple[int, int]]:
    """For each position in `result`, the first and the last in `subject` that it may come from."""
    if len(result) == len(subject):
        return [(at, at) for at in range(len(result) + 1)]
    start, old, new = differing(result, subject)
    blocks = [(0, 0, start)]
    if len(old) * len(new) <= 4000:
        inner = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
        blocks += [(start + x, start + y, size) for x, y, size in inner]
    blocks.append((start + len(old), start + len(new), len(result) - start - len(old)))
    places: dict[int, tuple[int, int]] = {}
    for here, there, size in blocks:
        for at in range(len(places), here):
            place = min(places[at - 1][1] + 1, there)
            places[at] = place, place
        for step in range(size + 1):
            places[here + step] = places.get(here + step, (there + step,))[0], there + step
    return list(places.values())
