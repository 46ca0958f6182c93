"""An explanation as plain data, for the console and the editor to present."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from slint_dsl.source.diagnostics import Edit, Fix, Note, Span
from slint_server.analysis.answering.findings import Question
from slint_server.analysis.wording.display import Shown


@dataclass(frozen=True)
class Item:
    """One line of an explanation. It unpacks as its `text` and its `span`."""

    text: str
    """Plain words. Source text and values stand between backticks, as `prose.code` puts them."""
    span: Span | None = None
    """Its main place in the checked file."""
    spans: tuple[Span, ...] = ()
    """All the places that it speaks of, in any file, the main one first."""
    inputs: Mapping[str, Shown] | None = None
    """The example that it gives."""
    edits: tuple[Edit, ...] = ()
    """If it says what would happen in a changed program: the change."""

    @classmethod
    def about(
        cls,
        text: str,
        spans: tuple[Span, ...],
        inputs: Mapping[str, Shown] | None = None,
        edits: tuple[Edit, ...] = (),
    ) -> "Item":
        own = next((span for span in spans if span.file is None), None)
        return cls(text, own, spans, inputs, edits)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.text, self.span))


class Section(NamedTuple):
    title: str
    items: tuple[Item, ...]


class ImportedLines(NamedTuple):
    file: str
    """What the sentences call it."""
    lines: tuple[tuple[int, str], ...]
    """Each with its number, counted from 1."""


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Why a question is `unsat`: the lines that make it so, and sections of sentences."""

    question: Question
    headline: str
    core: tuple[Note, ...]
    """The requirements that clash, with the `prove` or branch itself, in the order of the text."""
    links: tuple[Note, ...] = ()
    """What connects them in the checked file: assignments, tests, and the functions called."""
    imported: tuple[ImportedLines, ...] = ()
    """What connects them in other files."""
    sections: tuple[Section, ...] = ()
    repairs: tuple[Fix, ...] = ()
    """Edits that are known to make the core satisfiable. They become quick fixes."""
