"""Parses a whole text, within the limits on its size."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from slint_dsl.slint.parsing import foreign, statements
from slint_dsl.slint.syntax import tree
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Diagnostic, Span, error
from slint_dsl.source.lexer import Token, tokenize


class Parsed(NamedTuple):
    tokens: Sequence[Token]
    file: tree.File
    diagnostics: list[Diagnostic]
    whole: bool
    """Whether the tree covers all the text, so that it is worth checking."""


def parse_file(text: str) -> Parsed:
    """Call it under `limits.compiling`."""
    if len(text) > limits.MAX_FILE_BYTES:
        return _refused(text, _too_large(f"{limits.MAX_FILE_BYTES:,} characters"))
    tokens = list(islice(tokenize(text), limits.MAX_TOKENS + 1))
    if len(tokens) > limits.MAX_TOKENS:
        cause = foreign.wrong_kind_of_file(tokens[:1000])
        return _refused(text, cause or _too_large(f"{limits.MAX_TOKENS:,} tokens"))
    mended, curly = (tokens, None) if text.isascii() else foreign.straighten_quotes(tokens)
    file, diagnostics, whole = statements.parse(text, mended)
    if diagnostics and (cause := foreign.wrong_kind_of_file(tokens)):
        return _refused(text, cause)
    return Parsed(mended, file, [curly, *diagnostics] if curly else diagnostics, whole)


def _too_large(most: str) -> Diagnostic:
    return error(Span(0, 0), "limit", f"the file is larger than the limit of {most}")


def _refused(text: str, cause: Diagnostic) -> Parsed:
    return Parsed((), tree.File((), (Span(0, len(text)),)), [cause], whole=False)
