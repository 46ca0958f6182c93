"""Offsets to lines and columns, and back. Only `\\n`, `\\r\\n` and `\\r` end a line."""

import re
from bisect import bisect_right

from slint_dsl.source.diagnostics import Span

LINE_END = re.compile(r"\r\n|\r|\n")


class LineIndex:
    """Lines and columns count from 0, columns in characters. What is out of range is clamped."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._starts = [0, *(end.end() for end in LINE_END.finditer(text))]

    def __len__(self) -> int:
        """The number of lines, with the empty one after a last line end."""
        return len(self._starts)

    def line(self, offset: int) -> int:
        return max(bisect_right(self._starts, offset) - 1, 0)

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset."""
        offset = min(max(offset, 0), len(self.text))
        line = self.line(offset)
        return line, offset - self._starts[line]

    def offset(self, line: int, column: int) -> int:
        start, end = self.line_span(line)
        return min(start + max(column, 0), end)

    def line_span(self, line: int) -> Span:
        """A line without its line end."""
        if line >= len(self._starts):
            return Span(len(self.text), len(self.text))
        line = max(line, 0)
        start = self._starts[line]
        if line + 1 == len(self._starts):
            return Span(start, len(self.text))
        following = self._starts[line + 1]
        return Span(start, following - (2 if self.text.endswith("\r\n", start, following) else 1))

    def line_text(self, line: int) -> str:
        start, end = self.line_span(line)
        return self.text[start:end]

    def indentation(self, offset: int) -> str:
        """The white space that starts the line of `offset`."""
        text = self.line_text(self.line(offset))
        return text[: len(text) - len(text.lstrip())]


def newline_of(text: str) -> str:
    """The line end that `text` uses first; `\\n` if it has none."""
    found = LINE_END.search(text)
    return found.group() if found else "\n"
