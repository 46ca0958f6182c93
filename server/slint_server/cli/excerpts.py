"""Diagnostics for people: the lines they speak of, underlined."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from slint_dsl.source.diagnostics import Diagnostic
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.api.report import Problem, Remark
from slint_server.analysis.api.reporting import problems
from slint_server.cli.console import colour_of, plain, say, styled
from slint_server.cli.sources import Source

_WIDTH = 160
"""The most characters of one line that are shown."""
_MOST_RELATED = 20


class Mark(NamedTuple):
    """A place to underline, with its words."""

    place: Remark
    colour: str = "blue"
    stroke: str = "-"


def show_diagnostics(source: Source, diagnostics: Iterable[Diagnostic]) -> None:
    """Prints diagnostics to standard error."""
    for text in describe(source, problems(source.text, diagnostics)):
        say(text, err=True)


def describe(source: Source, found: Iterable[Problem]) -> Iterator[str]:
    """Each problem as a paragraph."""
    lines = None
    for problem in found:
        lines = lines or LineIndex(source.text)
        colour = colour_of(problem.severity)
        # A counterexample is read best right under its `prove`.
        refuted = problem.code == "refuted"
        title, label = ("this does not hold", problem.message) if refuted else (problem.message, "")
        own = Remark(
            line=problem.line,
            column=problem.column,
            end_line=problem.end_line,
            end_column=problem.end_column,
            message=label,
        )
        marks = [Mark(own, colour, "^"), *map(Mark, problem.related[-_MOST_RELATED:])]
        place = styled(f"{source.name}:{problem.line}:{problem.column}:", bold=True)
        kind = styled(f"{problem.severity}[{problem.code}]", colour, bold=True)
        rows = excerpt(lines, marks) if source.text else ()
        yield "\n".join([f"{place} {kind}: {plain(title)}", *rows, ""])


def excerpt(lines: LineIndex, marks: Iterable[Mark]) -> Iterator[str]:
    """The numbered lines that `marks` start on, each with its underlines."""
    ordered = sorted(marks, key=lambda mark: (mark.place.line, mark.place.column))
    width = len(str(ordered[-1].place.line)) + 1 if ordered else 0
    margin = styled(" " * width + " | ", dim=True)
    for number, group in groupby(ordered, key=lambda mark: mark.place.line):
        text = lines.line_text(number - 1)
        shown_from = None
        for place, colour, stroke in group:
            start = place.column - 1
            end = place.end_column - 1 if place.end_line == number else len(text.rstrip())
            left = max(start - _WIDTH // 4, 0) if end > _WIDTH and start > _WIDTH // 2 else 0
            right, lead = left + _WIDTH, "..." if left else ""
            if left != shown_from:
                shown = lead + text[left:right] + ("..." if len(text) > right else "")
                yield styled(f"{number:>{width}} | ", dim=True) + plain(shown)
                shown_from = left
            if stroke:
                underline = stroke * max(_cells(text[start : min(end, right)]), 1)
                words = styled(f"{underline} {place.message}".rstrip(), colour)
                yield margin + " " * _cells(lead + text[left:start]) + words


def _cells(text: str) -> int:
    """How wide `text` is on a terminal."""
    shown = plain(text)
    if shown.isascii():
        return len(shown)
    from rich.cells import cell_len

    return cell_len(shown)
