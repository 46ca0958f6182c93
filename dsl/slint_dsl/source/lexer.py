"""Cuts any text into tokens. What is no token of the language becomes one of kind `error`.

There is no division, so a `/` always opens a comment or a regex literal, and no token depends on
the ones before it.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from slint_dsl.source.diagnostics import Span

Kind: TypeAlias = Literal[
    "name", "keyword", "number", "string", "regex", "operator", "punctuation", "comment", "error"
]

STATEMENT_KEYWORDS = frozenset(
    {"input", "assert", "prove", "regex", "automaton", "transducer", "fn", "return", "if", "else"}
)
KEYWORDS = STATEMENT_KEYWORDS | {"and", "or", "not", "in", "true", "false"}
MACHINE_WORDS = frozenset({"initial", "final", "on", "emit", "char"})
"""Names with a meaning inside an `automaton` or a `transducer`. They are not reserved."""

OPERAND_KINDS = frozenset({"name", "number", "string", "regex", "error"})
CURLY_QUOTES = "“”„‘’‚"

_TOKEN = re.compile(
    r"""[ ]*+ (?: [^\S\r\n] | \ufeff )*+ ([\r\n] [\s\ufeff]*+)?+ (?:
      (?P<name>        [^\W\d]\w*+ )
    | (?P<operator>    := | -> | ==?> | [=!<>]=(?!=) | =(?![=>]) | \+\+(?!\+) | && | \|\|
                     | [-+*%<>|&~?∨∧¬≠≤≥∈∉·] | !(?!=)
                     | \{ (?: [0-9]++ (?:,[ ]*+[0-9]*+)?+ | ,[0-9]++ ) \} )
    | (?P<punctuation> [(){}\[\],;:] )
    | (?P<number>      [0-9]++ (?!\w|\.[0-9]) )
    | (?P<string>      "(?:[^"\\\r\n]++|\\[^\r\n])*+" | '(?:[^'\\\r\n]++|\\[^\r\n])*+' )
    | (?P<comment>     //[^\r\n]*+ | /\*.*?\*/ )
    | (?P<regex>       /(?!\*) (?: [^/\\\[\r\n]++ | \\[^\r\n]
                                 | \[ \^?+ \]?+ (?:[^\]\\\r\n]++|\\[^\r\n])*+ \] )++ /\w*+
                     # With a class left open, so that the regex reader can say so.
                     | /(?!\*) (?:[^/\\\r\n]++|\\[^\r\n])++ /\w*+ )
    | (?P<error>       /\*.* | [“”„][^“”„"\r\n]*+[“”"] | [‘’‚][^‘’‚'\r\n]*+[‘’']
                     | "[^“”\r\n]*+[“”] | '[^‘’\r\n]*+[‘’] | ["'/][^\r\n]*+
                     | \#[^\r\n]*+ | `[^`\r\n]*+` | \d[\w.]*+ | [=!]==+ | . )
    | \Z )""",
    re.VERBOSE | re.DOTALL,
)


class Token(NamedTuple):
    kind: Kind
    text: str
    span: Span
    starts_line: bool
    """Only white space and comments stand before it on its line."""

    @property
    def ends_operand(self) -> bool:
        return self.kind in OPERAND_KINDS or self.text in (")", "]", "true", "false")


def tokenize(text: str, offset: int = 0) -> Iterator[Token]:
    """The tokens of `text`, comments included. Only white space lies between them.

    They begin at `offset`, where a token must start its line.
    """
    # This loop is a large part of a re-check, hence the bare constructor.
    new, starts_line = tuple.__new__, True
    for found in _TOKEN.finditer(text if text.isascii() else _marks_as_letters(text), offset):
        kind = found.lastgroup
        if kind is None:
            return
        start, end = span = found.span(kind)
        word = text[start:end]
        if word in KEYWORDS:
            kind = "keyword"
        if found[1]:
            starts_line = True
        yield new(Token, (kind, word, new(Span, span), starts_line))
        starts_line = kind == "comment" and (starts_line or "\n" in word or "\r" in word)


def _marks_as_letters(text: str) -> str:
    """Accents and vowel signs belong to their letter, but `\\w` leaves them out."""
    marks = "".join(c for c in set(text) if unicodedata.category(c) in ("Mn", "Mc"))
    return re.sub(f"(?<=\\w)[{marks}]+", lambda run: "_" * len(run[0]), text) if marks else text


def brace_pairs(tokens: Iterable[Token]) -> dict[int, int]:
    """For the index of each `{` that is closed, that of its `}`."""
    pairs, opened = {}, []
    for index, token in enumerate(tokens):
        if token.text == "{":
            opened.append(index)
        elif token.text == "}" and opened:
            pairs[opened.pop()] = index
    return pairs


def is_name(text: str) -> bool:
    """Whether `text` can name a variable or a declaration."""
    first = next(tokenize(text), None)
    return first is not None and first.kind == "name" and first.text == text
