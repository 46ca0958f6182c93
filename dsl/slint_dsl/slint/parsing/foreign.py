"""Recognises texts whose many syntax errors have one cause, and names that cause once."""

import re
from collections.abc import Sequence

from slint_dsl.source.diagnostics import Diagnostic, Edit, Fix, Note, Span, error
from slint_dsl.source.encoding import BINARY
from slint_dsl.source.lexer import CURLY_QUOTES, Token

_GUI = re.compile(
    r"""^(?: import\ \{ | export\ (?:\{|\*|component|global|struct|enum)
           | (?:component|global|struct|enum)\ [\w -]+\ (?::=\ (?:[A-Z]\w*\ )?)?\{
           | (?:export\ )?\w+\ :=\ [A-Z]\w*\ \{ )""",
    re.VERBOSE | re.MULTILINE,
)
_OURS = re.compile(
    r"""(?:^|[;{}]\ ) (?: (?:assert|prove)\ (?![-:.;]) | input\ \w+\ [:,]
                       | (?:regex|fn|automaton|transducer)\ \w+\ [=({] )""",
    re.VERBOSE | re.MULTILINE,
)
"""The start of a statement that the toolkit does not have. One of these outweighs any typo."""
_STRAIGHT = {quote: '"' if quote in "“”„" else "'" for quote in CURLY_QUOTES}


def wrong_kind_of_file(tokens: Sequence[Token]) -> Diagnostic | None:
    """For a text with syntax errors: that it is binary, or meant for the Slint GUI toolkit."""
    stray = [token.text[0] for token in tokens if token.kind == "error"]
    if "\0" in stray or sum(char < " " or char == "\ufffd" for char in stray) > 2:
        return BINARY
    code = [token for token in tokens if token.kind != "comment"]
    words = ('""' if token.kind in ("string", "regex") else token.text for token in code)
    spaced = "".join(
        " \n"[token.starts_line] + word for token, word in zip(code, words, strict=True)
    )
    if _GUI.search(spaced) and not _OURS.search(spaced):
        return error(
            code[0].span,
            "syntax",
            "this looks like a file for the Slint GUI toolkit, which also uses `.slint`, not like "
            "SL_int; switch its language to Slint (in VS Code: Change Language Mode, or the "
            "setting `files.associations`)",
        )
    return None


def straighten_quotes(tokens: Sequence[Token]) -> tuple[Sequence[Token], Diagnostic | None]:
    """Reads strings in curly quotes as strings, and gives one error for them all."""
    curly = [
        (index, token)
        for index, token in enumerate(tokens)
        if token[0] == "error"
        and token.text[0] in CURLY_QUOTES + "\"'"
        and (token.text[0] in _STRAIGHT or token.text[-1] in _STRAIGHT)
    ]
    if not curly:
        return tokens, None
    mended, edits = list(tokens), []
    for index, token in curly:
        mended[index] = token._replace(kind="string")
        ends = {token.span.start: token.text[0], token.span.end - 1: token.text[-1]}
        edits += [Edit(Span(at, at + 1), _STRAIGHT[q]) for at, q in ends.items() if q in _STRAIGHT]
    return mended, error(
        curly[0][1].span,
        "syntax",
        "curly quotes, as word processors write them, do not make a string; use `\"` or `'`",
        *(Note(token.span, "curly quotes here too") for _, token in curly[1:20]),
        fixes=(Fix("Straighten the quotes", tuple(edits)),),
    )
