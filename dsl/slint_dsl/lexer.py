"""Cuts any text into tokens. What is no token of the language becomes one of kind `error`.

There is no division, so a `/` always opens a comment or a regex literal, and no token depends on
the ones before it.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from slint_dsl.diagnostics import Span

Kind: TypeAlias = Literal[
    "name", "keyword", "number", "string", "regex", "operator", "punctuation", "comment", "error"
]

STATEMENT_KEYWORDS = frozenset(
    {"input", "assert", "prove", "regex", "automaton", "transducer", "fn", "return", "if", "else"}
)
KEYWORDS = STATEMENT_KEYWORDS | {"and", "or", "not", "in", "true", "false"}
MACHINE_WORDS = frozenset({"initial", "final", "on", "emit", "char"})
"""Names with a meaning inside an `automaton` or a `transducer`. They are not reserved."""

CURLY_QUOTES = "“”„‘’‚"

_TOKEN = re.compile(
    r"""([\s\ufeff]*+)(?:
      (?P<name>        [^\W\d]\w*+ )
    | (?P<operator>    := | -> | ==> | [=!<>]=(?!=) | =(?![=>]) | \+\+ | && | \|\|
                     | [-+*%<>|&~∨∧¬≠≤≥∈∉·] | !(?!=) )
    | (?P<punctuation> [(){},;:] )
    | (?P<number>      [0-9]++ (?!\w|\.[0-9]) )
    | (?P<string>      "(?:[^"\\\r\n]++|\\[^\r\n])*+" | '(?:[^'\\\r\n]++|\\[^\r\n])*+' )
    | (?P<comment>     //[^\r\n]*+ | /\*.*?\*/ )
    | (?P<regex>       /(?!\*) (?: [^/\\\[\r\n]++ | \\[^\r\n]
                                 | \[ \^?+ \]?+ (?:[^\]\\\r\n]++|\\[^\r\n])*+ \] )++ /\w*+
                     # With a class left open, so that the regex reader can say so.
                     | /(?!\*) (?:[^/\\\r\n]++|\\[^\r\n])++ /\w*+ )
    | (?P<error>       /\*.* | [“”„][^“”„"\r\n]*+[“”"] | [‘’‚][^‘’‚'\r\n]*+[‘’']
                     | "[^“”\r\n]*+[“”] | '[^‘’\r\n]*+[‘’] | ["'/][^\r\n]*+
                     | \#[^\r\n]*+ | `[^`\r\n]*+` | \d[\w.]*+ | [=!]==+ | => | . )
    | \Z )""",
    re.VERBOSE | re.DOTALL,
)
_MORE_OF_NAME = re.compile(r"\w*")


class Token(NamedTuple):
    kind: Kind
    text: str
    span: Span
    starts_line: bool
    """Only white space and comments stand before it on its line."""


def tokenize(text: str) -> Iterator[Token]:
    """The tokens of `text`, comments included. Only white space lies between them."""
    # This loop is a large part of a re-check, hence the bare constructor.
    new, at, starts_line = tuple.__new__, 0, True
    plain = text.isascii()
    while (found := _TOKEN.match(text, at)) and (kind := found.lastgroup):
        start, end = found.span(kind)
        if start > at and not starts_line:
            gap = text[at:start]
            starts_line = "\n" in gap or "\r" in gap
        if kind == "name" and not plain:
            end = _past_marks(text, end)
        word = text[start:end]
        if word in KEYWORDS:
            kind = "keyword"
        yield new(Token, (kind, word, new(Span, (start, end)), starts_line))
        starts_line = kind == "comment" and (starts_line or "\n" in word or "\r" in word)
        at = end


def _past_marks(text: str, end: int) -> int:
    """Accents and vowel signs belong to their letter, but `\\w` leaves them out."""
    while end < len(text) and unicodedata.category(text[end]) in ("Mn", "Mc"):
        more = _MORE_OF_NAME.match(text, end + 1)
        end = more.end() if more else end + 1
    return end


def is_name(text: str) -> bool:
    """Whether `text` can name a variable or a declaration."""
    first = next(tokenize(text), None)
    return first is not None and first.kind == "name" and first.text == text
