"""Compares regexes that differ only in their counts, for an antichain search.

Every operator but the complement is monotone. So of two expressions with one *shape*, the one whose
repeats allow more (and fewer, under a complement) holds the other.
"""

from collections.abc import Hashable
from math import inf
from typing import NamedTuple, TypeAlias

from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

Limits: TypeAlias = tuple[float, ...]
"""A number for each bound of each repeat. The smaller it is, the larger the language."""


class Outline(NamedTuple):
    shape: int
    limits: Limits


class Outlines:
    """Numbers the shapes. Only outlines from one such table can be compared."""

    def __init__(self) -> None:
        self._shapes: dict[Hashable, int] = {}
        self._known: dict[Regex, Outline] = {}

    def of(self, regex: Regex) -> Outline:
        if (found := self._known.get(regex)) is None:
            found = self._known[regex] = self._outline(regex)
        return found

    def _outline(self, regex: Regex) -> Outline:
        if regex.looks_around or not regex.children or regex is r.ANYTHING:
            return Outline(self._number(regex), ())
        parts = list(map(self.of, regex.children))
        match regex:
            case r.Union() | r.Intersection():
                parts.sort()
            case r.Sequence(row):
                for at in range(len(row) - 1):
                    # Before `Σ*`, further rounds make no difference.
                    if row[at + 1] is r.ANYTHING and self._is_counted(row[at]):
                        parts[at] = Outline(parts[at].shape, (*parts[at].limits[:-1], 0))
        limits = tuple(limit for part in parts for limit in part.limits)
        if isinstance(regex, r.Complement):
            limits = tuple(-limit for limit in limits)
        elif isinstance(regex, r.Repeat):
            limits += regex.least, -inf if regex.most is None else -regex.most
        return Outline(self._number((type(regex), *(part.shape for part in parts))), limits)

    @staticmethod
    def _is_counted(part: Regex) -> bool:
        return isinstance(part, r.Repeat) and part is not r.ANYTHING

    def _number(self, shape: Hashable) -> int:
        return self._shapes.setdefault(shape, len(self._shapes))
