"""A file of Python source: its text by Python's rules, its syntax tree, and spans in it."""

import ast
import io
import tokenize
import warnings
from functools import cached_property, lru_cache
from pathlib import Path

from slint_dsl.python import limits
from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_dsl.source.encoding import Decoded
from slint_dsl.source.positions import LineIndex
from slint_dsl.source.sources import Sources

_TOO_LARGE = f"the file is larger than the limit of {limits.MAX_FILE_BYTES / 1e6:g} MB"

Located = ast.expr | ast.stmt | ast.arg | ast.pattern | ast.excepthandler


def decode(data: bytes) -> Decoded:
    """Reads UTF-8, or the encoding that a comment at the top names. Never raises."""
    if len(data) > limits.MAX_FILE_BYTES:
        return Decoded("", diagnostic=error(Span(0, 0), "limit", _TOO_LARGE))
    try:
        encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        return Decoded(data.decode(encoding), encoding)
    except (SyntaxError, UnicodeError, LookupError) as failure:
        message = f"Python cannot decode this file: {failure}"
        return Decoded("", diagnostic=error(Span(0, 0), "encoding", message))


def read(sources: Sources, path: str) -> Decoded:
    """The unsaved or else the saved text of a file. Raises `OSError`."""
    for each, text in sources.unsaved:
        if each == path:
            return Decoded(text)
    if Path(path).exists() and not Path(path).is_file():
        raise OSError(None, "it is not a file")
    with Path(path).open("rb") as stream:
        return decode(stream.read(limits.MAX_FILE_BYTES + 1))


def text_of(sources: Sources, path: str) -> str | None:
    try:
        decoded = read(sources, path)
    except OSError:
        return None
    return None if decoded.failed else decoded.text


class SourceFile:
    """`path` is `None` for the checked file. A `model` is our own account of what is built in."""

    def __init__(self, text: str, path: str | None = None, *, model: bool = False) -> None:
        self.text = text
        self.path = path
        self.model = model

    @cached_property
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    @cached_property
    def tree(self) -> ast.Module:
        """Raises `SourceError`."""
        start = Span(0, 0).in_file(self.path)
        if len(self.text) > limits.MAX_FILE_BYTES:
            raise SourceError(error(start, "limit", _TOO_LARGE))
        try:
            return _parsed(self.text, check=self.path is None and not self.model)
        except SyntaxError as failure:
            at = self.lines.offset((failure.lineno or 1) - 1, (failure.offset or 1) - 1)
            span = Span(at, min(at + 1, len(self.text))).in_file(self.path)
            raise SourceError(error(span, "syntax", failure.msg)) from None
        except ValueError as failure:
            raise SourceError(error(start, "syntax", str(failure))) from None
        except (RecursionError, MemoryError):
            raise SourceError(error(start, "limit", "the code nests too deeply")) from None

    def span(self, node: Located) -> Span:
        start = self._offset(node.lineno, node.col_offset)
        end = self._offset(node.end_lineno or node.lineno, node.end_col_offset or 0)
        return Span(start, max(start, end)).in_file(self.path)

    def _offset(self, line: int, utf8_column: int) -> int:
        before = self.lines.line_text(line - 1).encode()[:utf8_column]
        return self.lines.offset(line - 1, len(before.decode(errors="ignore")))


@lru_cache(maxsize=64)
def _parsed(text: str, *, check: bool) -> ast.Module:
    with warnings.catch_warnings(action="ignore"):
        tree = ast.parse(text.removeprefix("\ufeff"))
        if check:
            # Some errors, such as a `return` outside a function, show only here. Nothing is run.
            compile(tree, "<claims>", "exec", dont_inherit=True)
    return tree
