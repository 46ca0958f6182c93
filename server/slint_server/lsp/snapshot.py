"""One version of a document's text, with positions in the units that the client counts in."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import accumulate

from lsprotocol import types

from slint_dsl.slint.compiler import Compilation, compile_source
from slint_dsl.slint.editing.symbols import SymbolIndex
from slint_dsl.slint.syntax.lexer import Token
from slint_dsl.source.diagnostics import Edit, Span
from slint_dsl.source.positions import LineIndex
from slint_dsl.source.sources import Sources

_WIDE = {"utf-8": re.compile(r"[^\x00-\x7f]"), "utf-16": re.compile(r"[^\x00-\uffff]")}
"""The characters that take more than one unit."""


class Snapshot:
    """It never changes, so its lines and its compilation are worked out once, when first needed."""

    def __init__(self, sources: Sources, encoding: str) -> None:
        self._given = sources
        self.text, self.path = sources.text, sources.path
        self.encoding = encoding
        self._libraries: dict[str, Snapshot] = {}

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    @cached_property
    def compilation(self) -> Compilation:
        return compile_source(self._given)

    @property
    def files(self) -> Mapping[str, str | None]:
        """The text of each file that it imports. Most texts need no compiling to tell."""
        return self.compilation.files if "import" in self.text else {}

    @cached_property
    def sources(self) -> Sources:
        """With the texts of its imports, so that the worker compiles the very same."""
        libraries = {path: text for path, text in self.files.items() if text is not None}
        return Sources.of(self.text, self.path, libraries)

    def library(self, path: str) -> "Snapshot":
        """An imported file, as this snapshot read it."""
        if path not in self._libraries:
            self._libraries[path] = Snapshot(Sources(self.files[path] or "", path), self.encoding)
        return self._libraries[path]

    @property
    def symbols(self) -> SymbolIndex:
        return self.compilation.symbols

    def prepare(self) -> None:
        """Compiles and indexes the text now, so that the next request need not."""
        _ = self.symbols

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

    def position(self, offset: int) -> types.Position:
        line, column = self.lines.position(offset)
        start = self.lines.line_span(line).start
        return types.Position(line, self.units(start, start + column))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def offset(self, position: types.Position) -> int:
        """A position past the end of a line or of the text is that end."""
        start, end = self.lines.line_span(position.line)
        ends = range(start + 1, end + 1)
        return start + bisect_right(ends, position.character, key=lambda at: self.units(start, at))

    def span(self, stretch: types.Range) -> Span:
        return Span(self.offset(stretch.start), self.offset(stretch.end))

    def line_at(self, offset: int) -> Span:
        return self.lines.line_span(self.lines.line(offset))

    def token_before(self, offset: int, *, back: int = 0) -> Token | None:
        """The last token that starts before `offset`, or the one `back` places before that."""
        tokens = self.compilation.tokens
        index = bisect_left(tokens, offset, key=lambda token: token.span.start) - 1 - back
        return tokens[index] if index >= 0 else None

    def text_edits(self, edits: Iterable[Edit]) -> list[types.TextEdit]:
        return [types.TextEdit(self.range(edit.span), edit.text) for edit in edits]


def touch(first: Span, second: Span) -> bool:
    """Whether two spans overlap or meet."""
    return first.start <= second.end and second.start <= first.end
