"""Which question the panel is about, and how the cursor changes the run that is shown."""

from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Question
from slint_server.lsp.choosing import show
from slint_server.lsp.document import Document
from slint_server.lsp.publishing import state_of
from slint_server.lsp.runs import (
    choose,
    chosen_question,
    comes_by,
    shown_run,
    witness_at,
)
from slint_server.lsp.server import Server


def follow_cursor(server: Server, document: Document, here: Question, line: Span) -> None:
    """A refuted claim brings up its counterexample, and only another such claim displaces that."""
    shown = shown_run(document)
    if shown is None:
        return
    wanted = document.answers.get(here)
    if here.kind != "prove":
        is_kept = shown.question is None or shown.question.kind == "prove"
        is_kept |= document.solution is not None and document.solution.solving  # One may come.
        offset = here.span.start if here.kind == "branch" else line.start
        if is_kept or comes_by(shown.run, document.outline, offset):
            return
        wanted = witness_at(document, offset)
    if wanted and wanted.run and wanted.question != shown.question:
        show(server, document, wanted.question)
    elif wanted and wanted.run:
        choose(document, wanted.question)


def subject_at(document: Document, here: Question) -> Question:
    """The question at the cursor if it has no run; else the claim whose counterexample is shown."""
    state, shown = state_of(document, here), shown_run(document)
    has_own_story = state == "unsat" or (here.kind != "file" and state not in ("sat", "refuted"))
    if not has_own_story and shown and shown.question and shown.question.kind == "prove":
        return shown.question
    return here


def pinned_subject(document: Document, *, anew: bool) -> Question:
    """That of the run which was shown at the pinning. It stays so when an edit has repaired it."""
    if anew and (shown := shown_run(document)) and shown.question:
        choose(document, shown.question)
    return chosen_question(document) or document.outline.questions[0]
