"""Diagnostics for people: the lines they speak of, underlined."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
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


def show_diagnostics(
    source: Source, found: Iterable[Diagnostic], files: Mapping[str, str | None] | None = None
) -> None:
    """Prints diagnostics to standard error. `files` has the texts that `source` imports."""
    for text in describe(source, problems(source.text, found, files)):
        say(text, err=True)


def describe(source: Source, found: Sequence[Problem]) -> Iterator[str]:
    """Each problem as a paragraph."""
    lines = cache(lambda file: LineIndex(source.text_of(file)))
    # The error at an `import` line repeats those of the library as its notes.
    imported = {(each.file, each.line, each.column, each.message) for each in found if each.file}
    for problem in found:
        colour = colour_of(problem.severity)
        # A counterexample is read best right under its `prove`.
        refuted = problem.code == "refuted"
        title, label = ("this does not hold", problem.message) if refuted else (problem.message, "")
        marks = {problem.file: [Mark(replace(problem, message=label), colour, "^")]}
        for note in problem.related[-_MOST_RELATED:]:
            if (note.file, note.line, note.column, note.message) not in imported:
                marks.setdefault(note.file, []).append(Mark(note))
        kind = styled(f"{problem.severity}[{problem.code}]", colour, bold=True)
        rows = [f"{_heading(source, problem)} {kind}: {plain(title)}"]
        for file, group in marks.items():
            if file != problem.file:
                rows.append(f"  in {_heading(source, group[0].place)}")
            rows += excerpt(lines(file), group) if source.text else ()
        yield "\n".join([*rows, ""])


def _heading(source: Source, place: Remark) -> str:
    return styled(f"{source.name_of(place.file)}:{place.line}:{place.column}:", bold=True)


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
