"""An open document. What was found for one text is never reachable from another."""

import asyncio
from collections.abc import Mapping
from dataclasses import dataclass, field

from slint_dsl.source.diagnostics import Diagnostic
from slint_server.analysis.answering.carry_over import EarlierWitness
from slint_server.analysis.answering.findings import Answer, Findings, Outline, Question, Value
from slint_server.analysis.answering.goals import outline_with_imports
from slint_server.analysis.answering.options import Options
from slint_server.analysis.answering.verdicts import diagnostic_for
from slint_server.analysis.explaining.model import Explanation
from slint_server.lsp.snapshot import Snapshot


@dataclass(eq=False)
class Solution:
    """All that the worker has said of one text."""

    findings: Findings
    options: Options
    task: asyncio.Task[None] | None = None
    news: asyncio.Event = field(default_factory=asyncio.Event)
    """Set when an answer arrives, and when solving ends."""
    explanations: dict[Question, tuple[Explanation, float]] = field(default_factory=dict)
    """Each with the most seconds for which asking again would give no more."""
    highlighted: list[Explanation] = field(default_factory=list)
    seen: dict[Question, list[Mapping[str, Value]]] = field(default_factory=dict)
    """The witnesses that "next witness" has moved on from."""
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    """Held while looking for the next witness, so that two requests cannot find the same."""

    @property
    def solving(self) -> bool:
        return self.task is not None and not self.task.done()

    def stop(self) -> None:
        if self.task is not None:
            self.task.cancel()
            self.task = None
            self.news.set()


@dataclass(eq=False)
class Document:
    """A file that is open in the editor: its present text, and what is known of it."""

    uri: str
    version: int
    snapshot: Snapshot
    latest: Solution | None = None
    """The last solution that was begun, which may be for older text."""
    earlier: tuple[EarlierWitness, ...] = ()
    """The witnesses that the next solution should keep, where they still hold."""
    timers: dict[str, asyncio.TimerHandle] = field(default_factory=dict)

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

    def diagnostics(self) -> list[Diagnostic]:
        outline, lines = self.outline, self.snapshot.lines
        answers = filter(None, map(self.answers.get, outline.questions))
        found = (diagnostic_for(answer, outline, lines) for answer in answers)
        hints = self.solution.findings.hints.values() if self.solution else ()
        return [*outline.diagnostics, *filter(None, found), *hints]

    def cancel_timer(self, purpose: str) -> None:
        if timer := self.timers.pop(purpose, None):
            timer.cancel()
