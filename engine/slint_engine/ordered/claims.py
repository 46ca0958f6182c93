"""Keeps small the union of what the rest of a subject must not match.

Matches of `<.{0,30}>` that start at different places leave members that differ only in a count.
Every set of them would be a state, though the member with the widest range implies the others.
"""

import math
from collections.abc import Hashable
from typing import NamedTuple

from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex


class _Form(NamedTuple):
    """A sequence, as its parts without their counts, and the range of each count."""

    shape: Hashable
    ranges: tuple[tuple[int, float], ...]

    def covers(self, other: "_Form") -> bool:
        """Whether it matches all that `other` does, which has the same shape."""
        pairs = zip(self.ranges, other.ranges, strict=True)
        return all(own[0] <= theirs[0] and theirs[1] <= own[1] for own, theirs in pairs)


@memoised
def _form(regex: Regex) -> _Form:
    parts = regex.parts if isinstance(regex, r.Sequence) else (regex,)
    shape, ranges = [], []
    for index, part in enumerate(parts):
        body, least, most = part.fields if isinstance(part, r.Repeat) else (part, 1, 1)
        # Where anything may follow, more rounds make no difference.
        is_open = most is None or (index + 2 == len(parts) and parts[-1] is r.ANYTHING)
        shape.append(body)
        ranges.append((least, math.inf if is_open else most))
    return _Form(tuple(shape), tuple(ranges))


@memoised
def _widest(forbidden: Regex) -> dict[Hashable, list[Regex]]:
    """By shape, the members that no other covers."""
    found: dict[Hashable, list[Regex]] = {}
    for member in forbidden.parts if isinstance(forbidden, r.Union) else (forbidden,):
        form = _form(member)
        alike = found.get(form.shape, [])
        if not any(_form(other).covers(form) for other in alike):
            found[form.shape] = [*(x for x in alike if not form.covers(_form(x))), member]
    return found


@memoised
def pruned(forbidden: Regex) -> Regex:
    """The same language, without the members that another covers."""
    return r.union(*(member for alike in _widest(forbidden).values() for member in alike))


def rules_out(forbidden: Regex, needed: Regex) -> bool:
    """Whether their form shows that all of `needed` is forbidden."""
    form = _form(needed)
    return any(_form(member).covers(form) for member in _widest(forbidden).get(form.shape, ()))
