"""The one run whose values the editor shows: at the ends of lines, in hovers and in the panel.

It is the run that the user chose, for as long as there is one. Otherwise it is the counterexample
to the first refuted claim, and if none is refuted, the file's own witness. After an edit, a
counterexample also goes before a chosen run that is none: what has just broken matters more.
"""

from typing import NamedTuple

from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Answer, Outline, Question, Run
from slint_server.analysis.wording.display import Shown, truncated
from slint_server.lsp.bookmarks import Bookmarks
from slint_server.lsp.document import Chosen, Document, Typed
from slint_server.lsp.snapshot import touch

_LONGEST_SIDE = 40


class NamedRun(NamedTuple):
    run: Run
    question: Question | None
    """The one that it is a witness for. An input that the user typed has none."""
    caption: str
    """What to call it, as in "the counterexample to line 7"."""


def named(document: Document, answer: Answer | None) -> NamedRun | None:
    """The witness of an answer, if it has one."""
    if answer is None or answer.run is None:
        return None
    line = document.snapshot.lines.line(answer.question.span.start) + 1
    captions = {
        "file": "an input that runs to the end",
        "prove": f"the counterexample to line {line}",
        "branch": f"an input that enters the block on line {line}",
    }
    return NamedRun(answer.run, answer.question, captions[answer.question.kind])


def shown_run(document: Document) -> NamedRun | None:
    choice, answers = document.choice, document.answers
    if isinstance(choice, Typed) and choice.snapshot is document.snapshot:
        return NamedRun(choice.run, None, "the input that you typed")
    if not answers:
        return None
    first, question = next(iter(runs_of(document)), None), chosen_question(document)
    if not (question and isinstance(choice, Chosen)):
        return first
    fails = first is not None and first.question is not None and first.question.kind == "prove"
    if fails and question.kind != "prove" and choice.line.text != document.snapshot.text:
        return first
    return named(document, answers.get(question)) or first


def runs_of(document: Document) -> list[NamedRun]:
    """All that there are to choose from: counterexamples, the file's own, and those of blocks."""
    order = ("prove", "file", "branch")
    questions = sorted(document.outline.questions, key=lambda each: order.index(each.kind))
    answers = document.answers
    return [run for each in questions if (run := named(document, answers.get(each)))]


def choose(document: Document, question: Question) -> None:
    snapshot = document.snapshot
    line, column = snapshot.lines.position(question.span.start)
    document.choice = Chosen(question.kind, Bookmarks(snapshot.text, [line]), column)


def chosen_question(document: Document) -> Question | None:
    """The question whose run the user chose, wherever edits have moved it since."""
    choice, questions = document.choice, document.outline.questions
    if not isinstance(choice, Chosen) or not questions:
        return None
    if choice.kind == "file":
        return questions[0]
    lines = document.snapshot.lines
    for line in map(lines.line_span, choice.line.lines_in(lines.text)):
        starts = {q: q.span.start - line.start for q in questions if q.kind == choice.kind}
        if here := [q for q, column in starts.items() if 0 <= column <= line.end - line.start]:
            return min(here, key=lambda question: abs(starts[question] - choice.column))
    return None


def refutation_on(document: Document, line: Span, offset: int) -> Answer | None:
    """The refuted `prove` on a line; of several, the one at `offset`."""
    refuted = [
        a for a in document.answers.values() if a.word == "refuted" and touch(a.question.span, line)
    ]
    here = (a for a in refuted if touch(a.question.span, Span(offset, offset)))
    return next(here, refuted[0] if refuted else None)


def witness_at(document: Document, offset: int) -> Answer | None:
    """The file's own witness if it comes by `offset`; else the one that enters that block."""
    answers, chosen = document.answers, None
    for question in document.outline.questions if answers else ():
        inside = question.kind == "branch" and question.span.start <= offset < question.span.end
        if question.kind == "file" or (inside and not _enters(chosen, question)):
            chosen = answers.get(question)
    return chosen if chosen and chosen.run else None


def _enters(answer: Answer | None, branch: Question) -> bool:
    return answer is not None and answer.run is not None and answer.run.answers(branch)


def sides_of(document: Document, shown: NamedRun) -> dict[str, Shown]:
    """For a counterexample: what the comparison that fails compares, by the text of each side."""

    def written(span: Span) -> str:
        return " ".join(map(str.strip, document.text_of(span.file).text[slice(*span)].split("\n")))

    answer = document.answers.get(shown.question) if shown.question else None
    return {
        truncated(written(span), _LONGEST_SIDE): value
        for span, value in (answer.sides if answer else ())
    }


def comes_by(run: Run, outline: Outline, offset: int) -> bool:
    """Whether a run enters each block around `offset`, and does not stop before it."""
    if run.stop is not None and outline.steps[run.stop].span.end < offset:
        return False
    blocks = (q for q in outline.questions if q.kind == "branch")
    return all(run.answers(q) for q in blocks if q.span.start <= offset < q.span.end)


def value_in(run: Run, outline: Outline, name: str) -> Shown | None:
    """The value of an input or a variable; `None` if the run does not assign it."""
    outcomes = map(run.outcome, outline.assignments.get(name, ()))
    value = run.inputs.get(name, next((each for each in outcomes if each is not None), None))
    return None if value is None else run.shown(name, value)
