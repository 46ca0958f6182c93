"""Places in a source text, and what is said about them."""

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
