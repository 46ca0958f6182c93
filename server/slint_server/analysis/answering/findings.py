"""Questions, runs and answers as plain data, which can pass between processes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from slint_engine.support.records import record
from slint_engine.terms.list_encoding import decoded
from slint_server.analysis.answering.options import Solver
from slint_server.analysis.wording.display import Shown

if TYPE_CHECKING:
    from slint_dsl.source.diagnostics import Diagnostic, Span
    from slint_dsl.source.sources import Sources

Value: TypeAlias = str | int | bool
"""As the engine has it: a list is encoded as a string."""


class OutlineStep(NamedTuple):
    """A step of a program, without its terms."""

    kind: Literal["assignment", "assert", "call", "prove", "branch"]
    span: Span
    reads: tuple[str, ...]
    name: str | None = None
    """The variable that an assignment sets."""


class Question(NamedTuple):
    """Is there an input that runs the file to its end, refutes a `prove`, or enters a branch?"""

    kind: Literal["file", "prove", "branch"]
    step: int
    """The index of its step; for the file, the number of steps."""
    span: Span
    """For the file: its last requirement, or the start of the text."""


class Run(NamedTuple):
    """What the interpreter made of one input."""

    inputs: Mapping[str, Value]
    outcomes: tuple[Value | None, ...]
    """For each step up to the stop: the value assigned, or whether its test held. `None` is a step
    in a block that was not entered, or one with a call that was given up."""
    stop: int | None
    """The requirement that failed."""
    lists: frozenset[str] = frozenset()
    """The inputs and variables whose values are encoded lists."""
    unreturned: frozenset[int] = frozenset()
    """The steps with a call that did not return. Only `replay.execute` works these out."""

    def shown(self, name: str, value: Value) -> Shown:
        """The value of an input or a variable, as users see it."""
        return decoded(str(value)) if name in self.lists else value

    @property
    def shown_inputs(self) -> dict[str, Shown]:
        return {name: self.shown(name, value) for name, value in self.inputs.items()}

    def outcome(self, step: int) -> Value | None:
        return self.outcomes[step] if step < len(self.outcomes) else None

    def answers(self, question: Question) -> bool:
        """Whether this is a witness for `question`."""
        if question.kind == "file":
            return self.stop is None
        return self.outcome(question.step) is (question.kind == "branch")


class Answer(NamedTuple):
    """The verdict on a question, with its evidence: a run for `sat`, a core for an `unsat` file."""

    question: Question
    verdict: Literal["sat", "unsat", "unknown"]
    engine: Solver = "cefa"
    seconds: float = 0.0
    run: Run | None = None
    relevant: frozenset[str] = frozenset()
    """With a run: the inputs that bear on the question."""
    stopped_call: Span | None = None
    """For a refuted `prove`: the call in it that stops, if that is what refutes it."""
    sides: tuple[tuple[Span, Shown], ...] = ()
    """For a refuted `prove`: the values that its failing comparison computes, by their places."""
    reason: str | None = None
    core: tuple[int, ...] = ()
    """For a file that is `unsat`: steps that cannot all be passed."""
    core_minimal: bool = False
    vacuous: bool = False
    """For a `prove` that holds: no input reaches it."""

    @property
    def word(self) -> Literal["proved", "refuted", "sat", "unsat", "unknown"]:
        """The verdict as users know it."""
        if self.question.kind != "prove" or self.verdict == "unknown":
            return self.verdict
        return "refuted" if self.verdict == "sat" else "proved"


@record
class Outline:
    """What is known of a text before any solving. A text with errors has no questions."""

    diagnostics: tuple[Diagnostic, ...] = ()
    inputs: Mapping[str, str] = field(default_factory=dict)
    """The type of each input."""
    steps: tuple[OutlineStep, ...] = ()
    questions: tuple[Question, ...] = ()
    """The file's own comes first."""
    imported_errors: tuple[Diagnostic, ...] = ()
    files: Mapping[str, str | None] = field(default_factory=dict)
    """The text of each imported file, for the spans that lie in one."""

    def values(self, run: Run) -> dict[str, Shown]:
        """The inputs, then each variable that `run` assigns."""
        assigned = {
            step.name: run.shown(step.name, outcome)
            for step, outcome in zip(self.steps, run.outcomes, strict=False)
            if step.name is not None and outcome is not None
        }
        return {**run.shown_inputs, **assigned}

    def behind(self, steps: Iterable[int], run: Run | None = None) -> list[int]:
        """The assignments that `steps` read, directly or not; with `run`, those that it made."""
        found: set[int] = set()
        pending = list(steps)
        while pending:
            for name in self.steps[pending.pop()].reads:
                for index in self.assignments.get(name, ()):
                    if index not in found and (run is None or run.outcome(index) is not None):
                        found.add(index)
                        pending.append(index)
        return sorted(found)

    @cached_property
    def assignments(self) -> Mapping[str, list[int]]:
        """The steps that assign each variable: more than one, if in different blocks."""
        found: dict[str, list[int]] = {}
        for index, step in enumerate(self.steps):
            if step.name is not None:
                found.setdefault(step.name, []).append(index)
        return found


@dataclass
class Findings:
    """The answers for one text, as they arrive. A later one replaces an earlier."""

    sources: Sources
    outline: Outline | None = None
    answers: dict[Question, Answer] = field(default_factory=dict)
    hints: dict[Span, Diagnostic] = field(default_factory=dict)
    """Those that take solving, by their places."""

    @property
    def text(self) -> str:
        return self.sources.text

    @property
    def questions(self) -> tuple[Question, ...]:
        return self.outline.questions if self.outline else ()

    @property
    def file_answer(self) -> Answer | None:
        return self.answers.get(self.questions[0]) if self.questions else None

    def question_on(self, line: Span) -> Question:
        """The last `prove` or opening of a block on a line; without one, the file's own.

        A line inside a block that no input enters belongs to the outermost such block.
        """
        *blocks, last = self.candidates_on(line)
        dead = (q for q in blocks if q in self.answers and self.answers[q].verdict == "unsat")
        return next(dead, last)

    def candidates_on(self, line: Span) -> list[Question]:
        """The questions that `question_on` chooses from, which is known before any is answered.

        That is the one on the line, or else the blocks around it, outermost first, and the file's.
        """
        whole, *inner = self.questions
        for question in reversed(inner):
            start, end = question.span
            if start <= line.end and line.start <= (end if question.kind == "prove" else start):
                return [question]
        blocks = (question for question in inner if question.kind == "branch")
        return [*(q for q in blocks if q.span.start < line.start < q.span.end), whole]

    def record(self, news: Outline | Answer) -> None:
        if isinstance(news, Outline):
            self.outline = news
        elif news.verdict != "unknown" or news.question not in self.answers:
            # Another check of this text may run out of time before it gets to a decided question.
            self.answers[news.question] = news

    def record_hint(self, hint: Diagnostic) -> None:
        self.hints[hint.span] = hint

    def give_up(self, reason: str) -> None:
        """Answers `unknown` to each question that is still open."""
        for question in self.questions:
            self.answers.setdefault(question, Answer(question, "unknown", reason=reason))

    def in_order(self) -> list[Answer]:
        return [self.answers[q] for q in self.questions if q in self.answers]

    def worth_explaining(self) -> list[Answer]:
        """All but the plain `sat` answers; if there are no others, the file's own."""
        whole, *inner = self.in_order()
        if whole.verdict == "unsat":
            # What stands after the clash is never reached, and needs no explanation of its own.
            inner = [answer for answer in inner if answer.question.step < max(whole.core)]
        return [answer for answer in (whole, *inner) if answer.word != "sat"] or [whole]
