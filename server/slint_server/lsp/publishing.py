"""Tells the client the state of a document. Only its current version is ever spoken of."""

from typing import Any

from lsprotocol import types

from slint_dsl.source.diagnostics import Diagnostic
from slint_server.analysis.answering.findings import Question
from slint_server.analysis.wording.prose import printable
from slint_server.lsp.document import Document, Typed
from slint_server.lsp.python.document import PythonDocument
from slint_server.lsp.runs import shown_run
from slint_server.lsp.server import Server

STATUS = "sl-int/status"

_SOURCE = "sl-int"
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "hint": types.DiagnosticSeverity.Hint,
}
_MOST_RELATED = 50
_PATIENCE = 0.25
"""Seconds after which a text is compiled for other requests, although it is still being solved."""
_VIEWS = {
    types.TEXT_DOCUMENT_CODE_LENS: (
        "workspace.code_lens.refresh_support",
        types.WORKSPACE_CODE_LENS_REFRESH,
    ),
    types.TEXT_DOCUMENT_INLAY_HINT: (
        "workspace.inlay_hint.refresh_support",
        types.WORKSPACE_INLAY_HINT_REFRESH,
    ),
}


def publish_soon(server: Server, document: Document, delay: float) -> None:
    """Publishes after `delay` seconds, or with a publication that is already planned."""
    document.schedule("publish", delay, lambda: publish(server, document))


def publish(server: Server, document: Document) -> None:
    document.cancel_timer("publish")
    if server.documents.get(document.uri) is not document:
        return
    found = [convert(server, document, diagnostic) for diagnostic in document.diagnostics()]
    params = types.PublishDiagnosticsParams(document.uri, found, document.version)
    publish_library_errors(server)
    server.text_document_publish_diagnostics(params)
    if server.wants_status:
        server.protocol.notify_plainly(STATUS, status_of(document))
    if document.solution or isinstance(document.choice, Typed):
        refresh_views(server)
    if document.solution and document.solution.solving:
        # The last answers may be about to come, and would have to wait for the compiler.
        document.schedule("index", _PATIENCE, lambda: document.snapshot.prepare())
    else:
        document.snapshot.prepare()


def publish_library_errors(server: Server) -> None:
    """Reports the errors of imported files in those files. One that is open reports its own."""
    found: dict[str, list[types.Diagnostic]] = {}
    for document in server.documents.values():
        snapshot = document.snapshot
        for error in snapshot.compilation.imported_errors if snapshot.files else ():
            if (path := error.span.file) and server.document_at(path) is None:
                known = found.setdefault(server.uri_of(path), [])
                if (converted := convert(server, document, error)) not in known:
                    known.append(converted)
    before, server.library_errors = server.library_errors, found
    for uri in before | found:
        if before.get(uri) != found.get(uri):
            params = types.PublishDiagnosticsParams(uri, found.get(uri, []))
            server.text_document_publish_diagnostics(params)


def refresh_views(server: Server) -> None:
    """Has the client ask again for what it draws from answers."""
    for view, (capability, method) in _VIEWS.items():
        if view in server.requested and server.supports(capability):
            server.protocol.send_request(method)


def convert(
    server: Server, document: Document | PythonDocument, diagnostic: Diagnostic
) -> types.Diagnostic:
    """With only those parts that the client has said it takes."""
    takes_related = server.supports("text_document.publish_diagnostics.related_information")
    takes_tags = server.supports("text_document.publish_diagnostics.tag_support")
    is_dead = diagnostic.code == "dead-branch"
    related = [
        types.DiagnosticRelatedInformation(server.location(document, n.span), printable(n.message))
        for n in diagnostic.related[-_MOST_RELATED:]
    ]
    return types.Diagnostic(
        range=server.location(document, diagnostic.span).range,
        severity=_SEVERITIES[diagnostic.severity],
        code=diagnostic.code,
        source=_SOURCE,
        message=printable(diagnostic.message),
        related_information=related if related and takes_related else None,
        tags=[types.DiagnosticTag.Unnecessary] if is_dead and takes_tags else None,
    )


def state_of(document: Document, question: Question) -> str:
    """The verdict, or why there is none."""
    if answer := document.answers.get(question):
        return answer.word
    return "solving" if document.solution and document.solution.solving else "stale"


def status_of(document: Document) -> dict[str, Any]:
    questions, shown, answers = [], shown_run(document), document.answers
    for question in document.outline.questions:
        entry: dict[str, Any] = {
            "kind": question.kind,
            "range": document.snapshot.plain_range(question.span),
            "state": state_of(document, question),
        }
        if answer := answers.get(question):
            entry |= {"seconds": answer.seconds, "engine": answer.engine, "reason": answer.reason}
            entry["vacuous"] = answer.vacuous
            if shown and shown.question == question:
                entry["shown"] = True
            if answer.core:
                last = max(document.outline.steps[step].span for step in answer.core)
                entry["range"] = document.snapshot.plain_range(last)
        questions.append(entry)
    states = {entry["state"] for entry in questions}
    state = next((s for s in ("solving", "stale") if s in states), "done") if states else "error"
    return {
        "uri": document.uri,
        "version": document.version,
        "state": state,
        "questions": questions,
    }
