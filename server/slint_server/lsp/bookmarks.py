"""Follows a line through edits, also while the text cannot be parsed."""

from collections.abc import Iterable
from difflib import SequenceMatcher
from itertools import takewhile

from slint_dsl.source.positions import LINE_END

_MOST_COMPARED = 1_000
"""Comparing takes quadratic time. A longer changed stretch counts as rewritten line by line."""


def lines_after_edit(old: str, new: str) -> dict[int, int]:
    """For each line of `old` that was not deleted, its number in `new`."""
    before, after = LINE_END.split(old), LINE_END.split(new)
    head = _alike(before, after)
    tail = _alike(reversed(before[head:]), reversed(after[head:]))
    moved = {line: line for line in range(head)}
    moved |= {len(before) - back: len(after) - back for back in range(1, tail + 1)}
    before, after = before[head : len(before) - tail], after[head : len(after) - tail]
    stretches = [(0, len(before), 0, len(after))]
    if max(len(before), len(after)) <= _MOST_COMPARED:
        stretches = [each[1:] for each in SequenceMatcher(None, before, after).get_opcodes()]
    for start, stop, new_start, new_stop in stretches:
        pairs = zip(range(start, stop), range(new_start, new_stop), strict=False)
        moved |= {head + line: head + new_line for line, new_line in pairs}
    return moved


def _alike(first: Iterable[str], second: Iterable[str]) -> int:
    return sum(takewhile(bool, map(str.__eq__, first, second)))


class Bookmarks:
    """Some lines of a text."""

    def __init__(self, text: str = "", lines: Iterable[int] = ()) -> None:
        self.text, self._lines = text, tuple(lines)

    def lines_in(self, text: str) -> list[int]:
        """Where those that are left stand in a later text."""
        if not self._lines or text == self.text:
            return list(self._lines)
        moved = lines_after_edit(self.text, text)
        return [moved[line] for line in self._lines if line in moved]
