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
    """It is never changed, so the next version of the text can share its parts."""

    text: str
    tokens: Sequence[Token]
    file: tree.File
    diagnostics: Sequence[Diagnostic]
    whole: bool
    """Whether the tree covers all the text, so that it is worth checking."""


def parse_file(text: str, earlier: Parsed | None = None) -> Parsed:
    """Call it under `limits.compiling`. The parse of a similar text only makes it quicker."""
    if earlier and not earlier.diagnostics:
        from slint_dsl.slint.parsing.reparsing import reparsed

        if found := reparsed(text, earlier.text, earlier.tokens, earlier.file):
            return Parsed(text, *found, (), whole=True)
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
    return Parsed(text, mended, file, [curly, *diagnostics] if curly else diagnostics, whole)


def _too_large(most: str) -> Diagnostic:
    return error(Span(0, 0), "limit", f"the file is larger than the limit of {most}")


def _refused(text: str, cause: Diagnostic) -> Parsed:
    return Parsed(text, (), tree.File((), (Span(0, len(text)),)), [cause], whole=False)
