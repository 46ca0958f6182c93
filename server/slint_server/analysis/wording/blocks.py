"""A short text as blocks, written as Markdown or as plain text, whichever its reader takes.

The words of a block are plain, with source text and values between backticks, as `prose.code` puts
them. In neither form can they become markup or a control code.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from slint_server.analysis.wording.prose import code_block, markdown, printable


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Aside:
    """A remark on what is shown, or on why nothing is."""

    text: str


@dataclass(frozen=True)
class Listing:
    """Lines of `.slint`."""

    text: str


@dataclass(frozen=True)
class Bullets:
    items: tuple[str, ...]


Block: TypeAlias = Paragraph | Heading | Aside | Listing | Bullets


def as_markdown(blocks: Iterable[Block]) -> str:
    return _written(map(_markdown, blocks))


def as_plain_text(blocks: Iterable[Block]) -> str:
    return _written(map(_plain, blocks))


def _written(blocks: Iterable[str]) -> str:
    lines = "\n\n".join(blocks).replace("\r\n", "\n").split("\n")
    return "\n".join(map(printable, lines))


def _markdown(block: Block) -> str:
    match block:
        case Paragraph(text):
            return markdown(text)
        case Heading(text):
            return f"**{markdown(text)}**"
        case Aside(text):
            return f"*{markdown(text)}*"
        case Listing(text):
            return code_block(text)
        case Bullets(items):
            return "\n".join(f"- {markdown(item)}" for item in items)


def _plain(block: Block) -> str:
    if isinstance(block, Bullets):
        return "\n".join(f"- {item}" for item in block.items)
    return block.text
