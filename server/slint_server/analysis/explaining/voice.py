"""How an explanation refers to the user's code: its quotes, its places and its values."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from slint_dsl.slint.compiler import Compilation
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.wording.display import Shown, bindings, line_numbers
from slint_server.analysis.wording.prose import code

LONGEST_QUOTE = 60
_MOST_VALUES = 24
_LINE_BREAK = re.compile(r"\s*[\r\n]\s*")


class Voice:
    """Speaks of a `.slint` text and the files that it imports."""

    def __init__(self, compilation: Compilation) -> None:
        self._compilation = compilation
        self._lines: dict[str | None, LineIndex] = {}

    def source(self, span: Span) -> str:
        """The code at `span`, on one line."""
        return _LINE_BREAK.sub(" ", self._compilation.source(span))

    def quote(self, span: Span, callee: str | None = None, *, without: Span | None = None) -> str:
        """The code at `span` as it can stand in a sentence, `without` a part of it.

        A long call loses its arguments.
        """
        text = self.source(span)
        if without:
            around = Span(span.start, without.start), Span(without.end, span.end)
            text = "…".join(self.source(part.in_file(span.file)) for part in around)
        if len(text) > LONGEST_QUOTE:
            text = f"{callee}(…)" if callee else f"{text[:LONGEST_QUOTE]}…"
        return code(text)

    def values(self, values: Mapping[str, Shown]) -> str:
        """As in `a = 1, b = "x"`. Each key is an input's name, or what `source` gave."""
        return code(bindings(values, most=_MOST_VALUES))

    def cite(self, *spans: Span) -> str:
        """As in "lines 3 and 4, and line 9 of names.slint"."""
        return ", and ".join(
            line_numbers(lines) + (f" of {self.file_name(file)}" if file else "")
            for file, lines in self._by_file(spans).items()
        )

    def file_name(self, file: str) -> str:
        return Path(file).name

    def lines(self, file: str | None) -> LineIndex:
        if file not in self._lines:
            text = self._compilation.text if file is None else self._compilation.files[file]
            self._lines[file] = LineIndex(text or "")
        return self._lines[file]

    def _by_file(self, spans: Iterable[Span]) -> dict[str | None, list[int]]:
        found: dict[str | None, list[int]] = {}
        for span in sorted(spans, key=lambda span: span.file or ""):
            found.setdefault(span.file, []).append(self.lines(span.file).line(span.start) + 1)
        return found
