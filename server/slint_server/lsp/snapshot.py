"""One version of a `.slint` document, with its compilation and its imports."""

from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property

from slint_dsl.slint.compiler import Compilation, compile_source
from slint_dsl.slint.parsing.files import Parsed
from slint_dsl.slint.symbols import SymbolIndex
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.lexer import Token
from slint_dsl.source.sources import Sources
from slint_server.lsp.text import Text


class Snapshot(Text):
    """It never changes, so its compilation is worked out once, when first needed."""

    def __init__(self, sources: Sources, encoding: str, earlier: "Snapshot | None" = None) -> None:
        super().__init__(sources.text, sources.path, encoding)
        self._given = sources
        self._libraries: dict[str, Snapshot] = {}
        self._last_parse: Parsed | None = earlier._last_parse if earlier else None
        """Its own, or until then that of the last version that was compiled."""

    @cached_property
    def compilation(self) -> Compilation:
        compilation = compile_source(self._given, self._last_parse)
        self._last_parse = compilation.parsed
        return compilation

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

    def token_before(self, offset: int, *, back: int = 0) -> Token | None:
        """The last token that starts before `offset`, or the one `back` places before that."""
        tokens = self.compilation.tokens
        index = bisect_left(tokens, offset, key=lambda token: token.span.start) - 1 - back
        return tokens[index] if index >= 0 else None


def touch(first: Span, second: Span) -> bool:
    """Whether two spans overlap or meet."""
    return first.start <= second.end and second.start <= first.end
