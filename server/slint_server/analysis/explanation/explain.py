"""Builds the explanation for a question whose answer is `unsat`."""

from dataclasses import dataclass

from slint_dsl.compiler import Compilation
from slint_dsl.diagnostics import Note, Span
from slint_dsl.positions import LineIndex
from slint_dsl.program import Program
from slint_engine.explain.cores import Solve
from slint_server.analysis.clashes import core_of
from slint_server.analysis.display import line_numbers
from slint_server.analysis.explanation.model import Explanation
from slint_server.analysis.findings import Outline
from slint_server.analysis.goals import Goal


@dataclass(frozen=True, kw_only=True)
class Subject:
    """What is to be explained, and the means to do it."""

    compilation: Compilation
    program: Program
    outline: Outline
    lines: LineIndex
    goal: Goal
    """It is known to be `unsat`."""
    solve: Solve
    """Cached, and limited by the enclosing time limit."""


def explain(subject: Subject) -> Explanation:
    """Gives what it has when time runs out, and never raises for that."""
    outline, lines, question = subject.outline, subject.lines, subject.goal.question
    core = core_of(subject.goal, subject.program, lines, subject.solve)
    notes = {outline.steps[step].span: "required" for step in core.indices}
    where = line_numbers(lines.line(span.start) + 1 for span in notes) if notes else ""
    own = f"line {lines.line(question.span.start) + 1}"
    steps = list(core.indices)
    if question.kind == "file":
        headline = f"No input gets past {where}"
    else:
        steps.append(question.step)
        if question.kind == "prove":
            notes[question.span] = "so this holds"
            headline = f"The `prove` on {own} holds"
        else:
            notes[Span(question.span.start, question.span.start + 1)] = "never entered"
            headline = f"No input enters the block on {own}"
        headline += f", because of {where}" if where else ", whatever the input"
    return Explanation(
        question=question,
        headline=headline + ("." if core.minimal else " (perhaps not all of these are needed)."),
        core=tuple(Note(span, notes[span]) for span in sorted(notes)),
        links=tuple(Note(outline.steps[step].span, "") for step in outline.behind(steps)),
    )
