"""Places in a source text, and what is said about them."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from slint_engine.support.records import record


class Span(NamedTuple):
    """Offsets in characters into a source text; `end` is exclusive. It unpacks as these two."""

    start: int
    end: int

    @property
    def file(self) -> str | None:
        """The canonical path of the text, or `None` for the one that is being checked."""
        return None

    def in_file(self, file: str | None) -> "Span":
        """The same offsets in the text of `file`."""
        plain = Span(self.start, self.end)
        return plain if file is None else _ForeignSpan(plain, file)

    def part(self, start: int, end: int) -> "Span":
        """The span, in the same file, whose offsets count from the start of this one."""
        plain = Span(self.start + start, self.start + end)
        return plain if self.file is None else _ForeignSpan(plain, self.file)

    def moved(self, distance: int) -> "Span":
        return self.part(distance, self.end - self.start + distance)

    def holds(self, inner: "Span") -> bool:
        return self.file == inner.file and self.start <= inner.start and inner.end <= self.end


class _ForeignSpan(Span):
    """A span in a file other than the checked one."""

    _file: str

    def __new__(cls, offsets: Span, file: str) -> "_ForeignSpan":
        span = super().__new__(cls, *offsets)
        span._file = file
        return span

    @property
    def file(self) -> str:
        return self._file

    def __reduce__(self) -> tuple[object, ...]:
        return _ForeignSpan, (Span(*self), self._file)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span) and (*self, self.file) == (*other, other.file)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((*self, self._file))

    def __repr__(self) -> str:
        return f"{Span(*self)!r}.in_file({self._file!r})"


@record
class Note:
    """Another place that bears on a diagnostic."""

    span: Span
    message: str


@record
class Edit:
    span: Span
    text: str


@record
class Fix:
    title: str
    edits: tuple[Edit, ...]


@record
class Diagnostic:
    span: Span
    severity: Literal["error", "warning", "hint"]
    """A hint marks text that is valid, and probably not what was meant."""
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


def hint(
    span: Span, code: str, message: str, *related: Note, fixes: tuple[Fix, ...] = ()
) -> Diagnostic:
    return Diagnostic(span, "hint", code, message, related, fixes)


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
