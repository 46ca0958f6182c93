"""Places in a source text, and what is said about them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple


class Span(NamedTuple):
    """Offsets in characters into the source text; `end` is exclusive."""

    start: int
    end: int


@dataclass(frozen=True)
class Note:
    """Another place that bears on a diagnostic."""

    span: Span
    message: str


@dataclass(frozen=True)
class Edit:
    span: Span
    text: str


@dataclass(frozen=True)
class Fix:
    title: str
    edits: tuple[Edit, ...]


@dataclass(frozen=True)
class Diagnostic:
    span: Span
    severity: Literal["error", "warning"]
    code: str
    message: str
    related: tuple[Note, ...] = ()
    fixes: tuple[Fix, ...] = ()


def error(
    span: Span, code: str, message: str, *related: Note, fixes: tuple[Fix, ...] = ()
) -> Diagnostic:
    return Diagnostic(span, "error", code, message, related, fixes)


def warning(
    span: Span, code: str, message: str, *related: Note, fixes: tuple[Fix, ...] = ()
) -> Diagnostic:
    return Diagnostic(span, "warning", code, message, related, fixes)


def rewrite(span: Span, text: str) -> tuple[Fix, ...]:
    """The one fix that puts `text` in the place of `span`."""
    return (Fix(f"Change to `{text}`", (Edit(span, text),)),)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """`text` after edits that do not overlap."""
    pieces, done = [], 0
    for edit in sorted(edits, key=lambda edit: edit.span):
        pieces += [text[done : edit.span.start], edit.text]
        done = edit.span.end
    return "".join(pieces) + text[done:]


class SourceError(ValueError):
    """A mistake that ends the reading of one literal, statement or file."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic.message)
        self.diagnostic = diagnostic
