"""Sentences with code between backticks, and their form in Markdown.

Witnesses are often attack strings, so nothing of a value or of the source may become markup.
"""

import re
from collections.abc import Iterator

_TICKS = re.compile(r"`+")
_CODE = re.compile(r"(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)", re.DOTALL)
_MARKUP = re.compile(r"[\\`*_\[\]<>&~|$#!]")
_NOT_ASCII = re.compile(r"[^ -~]")


def printable(text: str) -> str:
    """`text` on one line, with whatever cannot be printed made visible."""
    return _NOT_ASCII.sub(lambda found: _visible(found.group()), text)


def _visible(character: str) -> str:
    if character.isprintable():
        return character
    return {"\t": "    ", "\xa0": " "}.get(character) or escaped(character)


def escaped(character: str) -> str:
    """As it can be written in a literal."""
    return f"\\u{{{ord(character):X}}}"


def _longer_fence(text: str, least: int) -> str:
    return "`" * max(least, *(len(run) + 1 for run in _TICKS.findall(text)), 0)


def code(text: str) -> str:
    """`text` on one line between backticks, whatever it holds."""
    text = re.sub(r"\s*[\r\n]\s*", " ", text) or " "
    fence = _longer_fence(text, 1)
    return f"{fence} {text} {fence}" if len(fence) > 1 else f"`{text}`"


def code_block(text: str, language: str = "sl-int") -> str:
    fence = _longer_fence(text, 3)
    return f"{fence}{language}\n{text}\n{fence}"


def markdown(sentence: str) -> str:
    """`sentence` with everything outside its code made literal."""
    return "".join(_pieces(sentence))


def _pieces(sentence: str) -> Iterator[str]:
    done = 0
    for found in _CODE.finditer(sentence):
        yield _MARKUP.sub(r"\\\g<0>", sentence[done : found.start()])
        yield code(found[2]) if len(found[1]) == 1 else re.sub(r"[\r\n]", " ", found[0])
        done = found.end()
    yield _MARKUP.sub(r"\\\g<0>", sentence[done:])
