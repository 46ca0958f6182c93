"""The `.slint` language and SMT-LIB: text in; diagnostics and engine terms out.

To check a text and solve it too, see `slint_server`.
"""

from typing import TYPE_CHECKING

from slint_dsl.source.diagnostics import SourceError

if TYPE_CHECKING:
    from slint_engine.terms.regex import Regex

__all__ = ["SourceError", "format_source", "parse_regex"]

# Each function imports what it needs, so that importing a light submodule does not load textX.


def format_source(text: str) -> str:
    """A `.slint` text in the standard layout. Lines with a syntax error stay as they are."""
    from slint_dsl.slint.editing import formatting

    return formatting.format_source(text)


def parse_regex(literal: str) -> "Regex":
    """The language of a literal such as `/a+/i`. Raises `SourceError`, a `ValueError`."""
    from slint_dsl.patterns import parser

    return parser.parse_regex(literal)
