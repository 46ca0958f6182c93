"""An open `.slint` document. What was found for one text is never reachable from another."""

import asyncio
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from slint_dsl.source.diagnostics import Diagnostic
from slint_server.analysis.answering.carry_over import EarlierWitness
from slint_server.analysis.answering.findings import Answer, Findings, Outline, Question, Run, Value
from slint_server.analysis.answering.goals import outline_with_imports
from slint_server.analysis.answering.verdicts import diagnostic_for
from slint_server.analysis.explaining.model import Explanation
from slint_server.lsp.bookmarks import Bookmarks
from slint_server.lsp.files import OpenFile, Solving
from slint_server.lsp.snapshot import Snapshot


class Chosen(NamedTuple):
    """The question whose run the user wants to see, by its place."""

    kind: str
    line: Bookmarks
    column: int


class Typed(NamedTuple):
    """The run of one text on an input that the user typed."""

    snapshot: Snapshot
    run: Run


@dataclass(eq=False)
class Solution(Solving):
    """All that the worker has said of one text."""

    findings: Findings
    explanations: dict[Question, tuple[Explanation, float]] = field(default_factory=dict)
    """Each with the most seconds for which asking again would give no more."""
    seen: dict[Question, list[Mapping[str, Value]]] = field(default_factory=dict)
    """The witnesses that "next witness" has moved on from."""


@dataclass(eq=False)
class Document(OpenFile):
    """Its present text, and what is known of it."""

    snapshot: Snapshot
    latest: Solution | None = None
    """The last solution that was begun, which may be for older text."""
    earlier: tuple[EarlierWitness, ...] = ()
    """The witnesses that the next solution should keep, where they still hold."""
    preparing: asyncio.Task[None] | None = None
    """The worker's compiling of a text that may be saved next."""
    choice: Chosen | Typed | None = None

    @property
    def solution(self) -> Solution | None:
        """The solution for the text and its imports as they are now."""
        latest, snapshot = self.latest, self.snapshot
        # The texts are compared first, since that takes no compiling.
        if latest is None or latest.findings.text != snapshot.text:
            return None
        return latest if latest.findings.sources == snapshot.sources else None

    @property
    def answers(self) -> Mapping[Question, Answer]:
        return solution.findings.answers if (solution := self.solution) else {}

    @property
    def outline(self) -> Outline:
        """The worker's if it has one, which saves compiling the text here too."""
        if (solution := self.solution) and solution.findings.outline:
            return solution.findings.outline
        compilation = self.snapshot.compilation
        return outline_with_imports(compilation)

    def text_of(self, file: str | None) -> Snapshot:
        """The text that a span with this `file` lies in."""
        return self.snapshot if file is None else self.snapshot.library(file)

    def diagnostics(self) -> list[Diagnostic]:
        outline, lines = self.outline, self.snapshot.lines
        answers = filter(None, map(self.answers.get, outline.questions))
        found = (diagnostic_for(answer, outline, lines) for answer in answers)
        hints = self.solution.findings.hints.values() if self.solution else ()
        return [*outline.diagnostics, *filter(None, found), *hints]
