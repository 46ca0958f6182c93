"""Code actions: quick fixes, checked repairs, and the commands for the question at the cursor."""

from collections.abc import Iterator
from contextlib import suppress

from lsprotocol import types

from slint_dsl.source.diagnostics import Diagnostic, Fix, Span
from slint_server.analysis.answering.findings import Question
from slint_server.analysis.wording.prose import printable
from slint_server.lsp import commands, fixing
from slint_server.lsp.document import Document
from slint_server.lsp.explaining import explanation_of
from slint_server.lsp.publishing import convert
from slint_server.lsp.runs import NamedRun, comes_by, named, shown_run, witness_at
from slint_server.lsp.server import ACTION_LITERALS, Server
from slint_server.lsp.snapshot import touch
from slint_server.worker.process import JobFailedError

_QUICK_FIX = types.CodeActionKind.QuickFix
_REPAIR_SECONDS = 4.0


def register(server: Server) -> None:
    options = types.CodeActionOptions(code_action_kinds=[_QUICK_FIX])
    server.on_document(types.TEXT_DOCUMENT_CODE_ACTION, _actions, options)


async def _actions(
    server: Server, document: Document, params: types.CodeActionParams
) -> list[types.CodeAction] | list[types.Command]:
    if params.context.only and not {"", _QUICK_FIX.value}.intersection(params.context.only):
        return []
    snapshot = document.snapshot
    start, end = snapshot.span(params.range)
    lines = Span(snapshot.line_at(start).start, snapshot.line_at(end).end)
    nearby = [found for found in document.diagnostics() if _concerns(found, lines)]
    fixes = [(fix, found) for found in nearby for fix in found.fixes]
    for found in nearby:
        if found.code in ("infeasible", "dead-branch"):
            fixes += [(repair, found) for repair in await _repairs(server, document, found)]
            if document.snapshot is not snapshot:
                return []
    others = [] if params.context.only else list(_commands(document, lines))
    if server.supports(ACTION_LITERALS):
        actions = [_fix_action(server, document, fix, found) for fix, found in fixes]
        return actions + [types.CodeAction(other.title, command=other) for other in others]
    if not server.supports("workspace.apply_edit"):
        return others
    return [_fix_command(document, fix) for fix, _ in fixes] + others


def _concerns(diagnostic: Diagnostic, lines: Span) -> bool:
    related = diagnostic.related if diagnostic.code in ("infeasible", "ascii-only") else ()
    return touch(diagnostic.span, lines) or any(
        touch(note.span, lines) for note in related if note.span.file is None
    )


def _fix_action(
    server: Server, document: Document, fix: Fix, diagnostic: Diagnostic
) -> types.CodeAction:
    takes_preferred = server.supports("text_document.code_action.is_preferred_support")
    return types.CodeAction(
        title=printable(fix.title),
        kind=_QUICK_FIX,
        diagnostics=[convert(server, document, diagnostic)],
        is_preferred=diagnostic.fixes == (fix,) if takes_preferred else None,
        edit=types.WorkspaceEdit({document.uri: document.snapshot.text_edits(fix.edits)}),
    )


def _fix_command(document: Document, fix: Fix) -> types.Command:
    arguments = [fixing.argument_for(document, fix)]
    return types.Command(
        title=printable(fix.title), command=commands.APPLY_FIX, arguments=arguments
    )


async def _repairs(server: Server, document: Document, diagnostic: Diagnostic) -> tuple[Fix, ...]:
    whole, *inner = document.outline.questions
    dead = (q for q in inner if diagnostic.code == "dead-branch" and q.span == diagnostic.span)
    if solution := document.solution:
        seconds = min(_REPAIR_SECONDS, server.settings.options.timeout)
        with suppress(JobFailedError):
            return (await explanation_of(server, solution, next(dead, whole), seconds)).repairs
    return ()


def _commands(document: Document, lines: Span) -> Iterator[types.Command]:
    def action(title: str, name: str, question: Question | None) -> types.Command:
        return commands.invocation(title, name, document, question)

    if not document.solution or not document.answers:
        return
    question = document.solution.findings.question_on(lines)
    answer = document.answers.get(question)
    if answer and (seconds := document.solution.longer_time(answer.reason)):
        yield action(f"Try for {seconds:g} s", commands.CHECK_LONGER, question)
    if answer and answer.verdict == "unsat":
        titles = {
            "file": "Explain why no input runs this file",
            "prove": "Explain why this holds",
            "branch": "Explain why no input enters this block",
        }
        yield action(titles[question.kind], commands.EXPLAIN, question)
        return
    shown = shown_run(document)
    here = named(document, answer) if question.kind != "file" else _run_by(document, lines, shown)
    if here and here.question:
        if here != shown:
            yield action(f"Show the values for {here.caption}", commands.SHOW_RUN, here.question)
        yield action("Next witness", commands.NEXT_WITNESS, here.question)
        yield action("Show the whole witness", commands.SHOW_WITNESS, here.question)


def _run_by(document: Document, lines: Span, shown: NamedRun | None) -> NamedRun | None:
    """For lines with a variable: the run that is shown, or else one that gets there."""
    if not _shows_a_value(document, lines):
        return None
    if shown and comes_by(shown.run, document.outline, lines.start):
        return shown
    return named(document, witness_at(document, lines.start))


def _shows_a_value(document: Document, lines: Span) -> bool:
    return any(
        touch(span, lines)
        for symbol in document.snapshot.symbols.symbols
        if symbol.kind in ("input", "variable") and not symbol.owner
        for span in symbol.definitions + symbol.uses
    )
