"""An explanation as plain data, for the console and the editor to present."""

from dataclasses import dataclass
from typing import NamedTuple

from slint_dsl.source.diagnostics import Fix, Note, Span
from slint_server.analysis.answering.findings import Question


class Item(NamedTuple):
    text: str
    """Plain words. Source text and values stand between backticks, as `prose.code` puts them."""
    span: Span | None = None
    """The place that it speaks of."""


class Section(NamedTuple):
    title: str
    items: tuple[Item, ...]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Why a question is `unsat`: the lines that make it so, and sections of sentences."""

    question: Question
    headline: str
    core: tuple[Note, ...]
    """The requirements that clash, with the `prove` or branch itself, in the order of the text."""
    links: tuple[Note, ...] = ()
    """The assignments that connect them."""
    sections: tuple[Section, ...] = ()
    repairs: tuple[Fix, ...] = ()
    """Edits that are known to make the core satisfiable. They become quick fixes."""
