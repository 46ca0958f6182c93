"""Code actions: quick fixes, checked repairs, and the commands for the question at the cursor."""

from collections.abc import Iterator
from contextlib import suppress

from lsprotocol import types

from slint_dsl.source.diagnostics import Diagnostic, Fix, Span
from slint_server.analysis.answering.findings import Answer
from slint_server.lsp import commands
from slint_server.lsp.document import Document
from slint_server.lsp.explaining import explanation_of
from slint_server.lsp.publishing import convert
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import touch
from slint_server.lsp.values import witness_at
from slint_server.worker.process import JobFailedError

_QUICK_FIX = types.CodeActionKind.QuickFix
_REPAIR_SECONDS = 4.0


def register(server: Server) -> None:
    options = types.CodeActionOptions(code_action_kinds=[_QUICK_FIX])
    server.on_document(types.TEXT_DOCUMENT_CODE_ACTION, _actions, options)


async def _actions(
    server: Server, document: Document, params: types.CodeActionParams
) -> list[types.CodeAction]:
    if params.context.only and not {"", _QUICK_FIX.value}.intersection(params.context.only):
        return []
    snapshot = document.snapshot
    start, end = snapshot.span(params.range)
    lines = Span(snapshot.line_at(start).start, snapshot.line_at(end).end)
    nearby = [found for found in document.diagnostics() if _concerns(found, lines)]
    actions = [_fix(document, fix, found) for found in nearby for fix in found.fixes]
    for found in nearby:
        if found.code in ("infeasible", "dead-branch"):
            repairs = await _repairs(server, document, found)
            if document.snapshot is not snapshot:
                return []
            actions += [_fix(document, repair, found) for repair in repairs]
    return actions if params.context.only else [*actions, *_commands(document, lines)]


def _concerns(diagnostic: Diagnostic, lines: Span) -> bool:
    related = diagnostic.related if diagnostic.code == "infeasible" else ()
    return touch(diagnostic.span, lines) or any(touch(note.span, lines) for note in related)


def _fix(document: Document, fix: Fix, diagnostic: Diagnostic) -> types.CodeAction:
    return types.CodeAction(
        title=fix.title,
        kind=_QUICK_FIX,
        diagnostics=[convert(document, diagnostic)],
        is_preferred=diagnostic.fixes == (fix,),
        edit=types.WorkspaceEdit({document.uri: document.snapshot.text_edits(fix.edits)}),
    )


async def _repairs(server: Server, document: Document, diagnostic: Diagnostic) -> tuple[Fix, ...]:
    whole, *inner = document.outline.questions
    dead = (q for q in inner if diagnostic.code == "dead-branch" and q.span == diagnostic.span)
    if solution := document.solution:
        seconds = min(_REPAIR_SECONDS, server.settings.options.timeout)
        with suppress(JobFailedError):
            return (await explanation_of(server, solution, next(dead, whole), seconds)).repairs
    return ()


def _commands(document: Document, lines: Span) -> Iterator[types.CodeAction]:
    def action(title: str, name: str, answer: Answer) -> types.CodeAction:
        command = commands.invocation(title, name, document, answer.question)
        return types.CodeAction(title=title, command=command)

    if not document.solution or not document.answers:
        return
    question = document.solution.findings.question_on(lines)
    answer = document.answers.get(question)
    if answer and answer.verdict == "unsat":
        titles = {
            "file": "Explain why no input runs this file",
            "prove": "Explain why this holds",
            "branch": "Explain why no input enters this block",
        }
        yield action(titles[question.kind], commands.EXPLAIN, answer)
        return
    if question.kind == "file":
        answer = witness_at(document, lines.start) if _shows_a_value(document, lines) else None
    if answer and answer.run:
        yield action("Next witness", commands.NEXT_WITNESS, answer)
        yield action("Show the whole witness", commands.SHOW_WITNESS, answer)


def _shows_a_value(document: Document, lines: Span) -> bool:
    return any(
        touch(span, lines)
        for symbol in document.snapshot.symbols.symbols
        if symbol.kind in ("input", "variable") and not symbol.owner
        for span in symbol.definitions + symbol.uses
    )
