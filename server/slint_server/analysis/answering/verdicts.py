"""Answers as diagnostics."""

import re

from slint_dsl.source.diagnostics import Diagnostic, Note, error, warning
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.answering.findings import Answer, Outline, Run
from slint_server.analysis.wording.display import (
    Shown,
    abbreviated,
    bindings,
    line_numbers,
    truncated,
)
from slint_server.analysis.wording.prose import code

_MOST_VALUES = 12
"""How many of the assignments that lead to a failure are shown: the last ones."""
_LONGEST_SIDE = 40

_OPEN_QUESTIONS = {
    "file": "whether any input runs the file to its end",
    "prove": "whether this holds",
    "branch": "whether any input enters this block",
}


def diagnostic_for(answer: Answer, outline: Outline, lines: LineIndex) -> Diagnostic | None:
    """What the user should be told of an answer; nothing if it is the good one."""
    kind, _, span = answer.question
    match kind, answer.verdict:
        case _, "unknown":
            return warning(span, "unknown", f"cannot tell {_OPEN_QUESTIONS[kind]}: {answer.reason}")
        case "file", "unsat":
            return _infeasible(answer, outline, lines)
        case "branch", "unsat":
            return warning(span, "dead-branch", "no input enters this block")
        case "prove", "unsat" if answer.vacuous:
            return warning(span, "vacuous", "no input reaches this `prove`, so it says nothing")
        case "prove", "sat" if answer.run is not None:
            return _refuted(answer, answer.run, outline, lines)
    return None


def summary_of(answer: Answer, lines: LineIndex) -> str:
    """One sentence on an answer that has no explanation: it has a witness, or is unknown."""
    kind, _, span = answer.question
    line = f"line {lines.line(span.start) + 1}"
    subject = {
        "file": "The file",
        "prove": f"The `prove` on {line}",
        "branch": f"The block on {line}",
    }
    if answer.verdict == "unknown":
        return f"{subject[kind]} is undecided: {answer.reason}."
    happens = {"file": "runs to its end", "prove": "is refuted", "branch": "is entered"}
    inputs = relevant_inputs(answer)
    example = f", for example with {code(bindings(inputs))}" if inputs else ""
    cause = ", because a call in it stops" if answer.stopped_call else ""
    return f"{subject[kind]} {happens[kind]}{example}{cause}."


def relevant_inputs(answer: Answer) -> dict[str, Shown]:
    inputs = answer.run.shown_inputs if answer.run else {}
    return {name: value for name, value in inputs.items() if name in answer.relevant}


def trail(answer: Answer, outline: Outline) -> list[tuple[int, str, Shown]]:
    """The step, name and value of each assignment that leads to a question, in its witness."""
    if (run := answer.run) is None:
        return []
    whole = answer.question.kind == "file"
    steps = range(len(run.outcomes)) if whole else outline.behind([answer.question.step], run)
    return [
        (step, name, run.shown(name, value))
        for step in steps
        if (name := outline.steps[step].name) and (value := run.outcome(step)) is not None
    ]


def _refuted(answer: Answer, run: Run, outline: Outline, lines: LineIndex) -> Diagnostic:
    inputs = relevant_inputs(answer)
    message = f"this fails for {bindings(inputs)}" if inputs else "this fails for every input"
    notes = [
        Note(outline.steps[step].span, f"{name} = {abbreviated(value)}")
        for step, name, value in trail(answer, outline)[-_MOST_VALUES:]
    ]
    for span, value in answer.sides:
        text = truncated(re.sub(r"\s*[\r\n]\s*", " ", lines.text[slice(*span)]), _LONGEST_SIDE)
        notes.append(Note(span, f"{text} = {abbreviated(value)}"))
    if answer.stopped_call:
        message += ", because a call in it stops"
        notes.append(Note(answer.stopped_call, "this call stops"))
    return error(answer.question.span, "refuted", message, *notes)


def _infeasible(answer: Answer, outline: Outline, lines: LineIndex) -> Diagnostic:
    kinds = {outline.steps[step].span: outline.steps[step].kind for step in answer.core}
    *others, last = sorted(kinds)
    message = "no input gets past this " + ("call" if kinds[last] == "call" else "`assert`")
    elsewhere = {lines.line(span.start) + 1 for span in others} - {lines.line(last.start) + 1}
    if elsewhere:
        message += f": it clashes with {line_numbers(elsewhere)}"
    if not answer.core_minimal and others:
        message += " (perhaps not all of them are needed)"
    notes = (
        Note(span, "this call must not stop" if kinds[span] == "call" else "this must hold too")
        for span in others
    )
    return error(last, "infeasible", message, *notes)
