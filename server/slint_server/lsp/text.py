"""A text, with positions in the units that the client counts in."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate

from lsprotocol import types

from slint_dsl.source.diagnostics import Edit, Span
from slint_dsl.source.positions import LineIndex

_WIDE = {"utf-8": re.compile(r"[^\x00-\x7f]"), "utf-16": re.compile(r"[^\x00-\uffff]")}
"""The characters that take more than one unit."""


class Text:
    """One version of a file in any language. It never changes."""

    def __init__(self, text: str, path: str | None, encoding: str) -> None:
        self.text, self.path, self.encoding = text, path, encoding

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    @cached_property
    def _wide(self) -> tuple[list[int], list[int]]:
        """The offset of each wide character, and the extra units that come before each."""
        pattern = _WIDE.get(self.encoding)
        offsets = [found.start() for found in pattern.finditer(self.text)] if pattern else []
        return offsets, [0, *accumulate(self._width(self.text[at]) - 1 for at in offsets)]

    def _width(self, character: str) -> int:
        return len(character.encode(errors="surrogatepass")) if self.encoding == "utf-8" else 2

    def units(self, start: int, end: int) -> int:
        """The length of a stretch of the text, as the client counts."""
        offsets, extra = self._wide
        return end - start + extra[bisect_left(offsets, end)] - extra[bisect_left(offsets, start)]

    def _coordinates(self, offset: int) -> tuple[int, int]:
        line, column = self.lines.position(offset)
        if not self._wide[0]:
            return line, column
        start = self.lines.line_span(line).start
        return line, self.units(start, start + column)

    def position(self, offset: int) -> types.Position:
        return types.Position(*self._coordinates(offset))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def plain_range(self, span: Span) -> dict[str, dict[str, int]]:
        """`range` as JSON."""
        start, end = self._coordinates(span.start), self._coordinates(span.end)
        return {
            "start": {"line": start[0], "character": start[1]},
            "end": {"line": end[0], "character": end[1]},
        }

    def offset(self, position: types.Position) -> int:
        """A position past the end of a line or of the text is that end."""
        start, end = self.lines.line_span(position.line)
        ends = range(start + 1, end + 1)
        return start + bisect_right(ends, position.character, key=lambda at: self.units(start, at))

    def span(self, stretch: types.Range) -> Span:
        return Span(self.offset(stretch.start), self.offset(stretch.end))

    def changed(self, change: types.TextDocumentContentChangeEvent) -> str:
        """The text after a change."""
        if isinstance(change, types.TextDocumentContentChangePartial):
            start, end = self.span(change.range)
            return self.text[:start] + change.text + self.text[end:]
        return change.text

    def line_at(self, offset: int) -> Span:
        return self.lines.line_span(self.lines.line(offset))

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.range(edit.span), edit.text) for edit in edits]
