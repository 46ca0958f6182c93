"""Spells a pattern of Python's `re` as a literal with the same meaning."""

import re

from slint_dsl.patterns.parser import read_literal

_FLAGS = {re.IGNORECASE: "i", re.MULTILINE: "m", re.DOTALL: "s", re.VERBOSE: "x"}


def literal_of(pattern: str, flags: int = 0) -> str:
    """The literal for `re.compile(pattern, flags)`, which must be valid and of type `str`.

    Raises `SourceError` if it has what no literal may have, such as a back-reference.
    """
    closing = "/" + "".join(letter for flag, letter in _FLAGS.items() if flags & flag) + "p"
    text = "/" + "(?a)" * bool(flags & re.ASCII) + (pattern or "(?:)") + closing
    # A comment ends with its line, and a literal has only one. A space keeps its sides apart.
    for start, end in reversed(read_literal(text).layout):
        text = f"{text[:start]} {text[end:]}"
    return "/" + re.sub(r"\\?[\s\S]", _on_one_line, text[1 : -len(closing)]) + closing


def _on_one_line(piece: re.Match[str]) -> str:
    character = piece[0][-1]
    if character == "/":
        return "\\/"
    return piece[0] if character.isprintable() else character.encode("unicode_escape").decode()
