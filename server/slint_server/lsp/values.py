"""Which witness speaks for a place in the text."""

from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Answer, Outline, Question, Shown
from slint_server.lsp.document import Document
from slint_server.lsp.snapshot import touch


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


def value_in(answer: Answer, outline: Outline, name: str) -> Shown | None:
    """The value of an input or a variable; `None` if the witness does not assign it."""
    if (run := answer.run) is None:
        return None
    outcomes = map(run.outcome, outline.assignments.get(name, ()))
    value = run.inputs.get(name, next((each for each in outcomes if each is not None), None))
    return None if value is None else run.shown(name, value)
