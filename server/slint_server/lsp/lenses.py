"""Code lenses: each verdict with its time, and the command that goes with it."""

from lsprotocol import types

from slint_server.analysis.answering.findings import Answer, Question
from slint_server.analysis.wording.display import duration
from slint_server.lsp import commands
from slint_server.lsp.document import Document
from slint_server.lsp.publishing import state_of
from slint_server.lsp.server import Server


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_CODE_LENS, _lenses)


def _lenses(server: Server, document: Document, params: object) -> list[types.CodeLens]:
    lenses = []
    for question in document.outline.questions:
        title, name = _title_and_command(document, question)
        whole = question.kind == "file"
        start = document.snapshot.position(0 if whole else question.span.start)
        command = commands.invocation(
            f"file: {title}" if whole else title, name, document, question
        )
        lenses.append(types.CodeLens(types.Range(start, start), command))
    return lenses


def _title_and_command(document: Document, question: Question) -> tuple[str, str]:
    answer = document.answers.get(question)
    if answer is None:
        if state_of(document, question) == "solving":
            return "solving… · cancel", commands.CANCEL
        return f"{'out of date' if document.latest else 'not checked'} · check", commands.CHECK
    if answer.verdict == "unknown":
        return "unknown · check again", commands.CHECK
    title = f"{_verdict(answer)} in {duration(answer.seconds)}"
    if answer.engine != "cefa":
        title += f" by {answer.engine}"
    if answer.verdict == "unsat":
        return f"{title} · explain", commands.EXPLAIN
    return f"{title} · next witness", commands.NEXT_WITNESS


def _verdict(answer: Answer) -> str:
    if answer.question.kind == "branch":
        return "live (sat)" if answer.verdict == "sat" else "dead (unsat)"
    return "proved (vacuous)" if answer.vacuous else answer.word
