"""Follows Python files, and solves again just the claims that a change can affect."""

from lsprotocol import types

from slint_server.lsp.python.document import PythonDocument, PythonText
from slint_server.lsp.python.publishing import publish_soon
from slint_server.lsp.python.solving import review, solve
from slint_server.lsp.server import Server, path_of
from slint_server.lsp.solving import KEYSTROKES, PAUSE


def opened(server: Server, item: types.TextDocumentItem) -> None:
    text = PythonText(item.text, path_of(item.uri), server.encoding)
    server.python_documents[item.uri] = PythonDocument(item.uri, item.version, text)
    saved(server, item.uri)


def changed(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    if (document := server.python_documents.get(params.text_document.uri)) is None:
        return
    document.version = params.text_document.version
    for change in params.content_changes:
        old = document.snapshot
        if (text := old.changed(change)) != old.text:
            document.snapshot = PythonText(text, old.path, old.encoding)
    if document.latest and not document.solution:
        document.latest.stop()
    review(server, document)  # An undo brings back answers, and other files may have moved on.
    _outdate(server, document)
    for caller in _solved(server):
        if caller.reads(document.snapshot.path) and review(server, caller):
            _outdate(server, caller)


def _outdate(server: Server, document: PythonDocument) -> None:
    publish_soon(server, document, KEYSTROKES)
    document.cancel_timer("solve")
    if server.settings.solve_on == "change":
        document.schedule("solve", PAUSE, lambda: solve(server, document, again=()))


def saved(server: Server, uri: str) -> None:
    if document := server.python_documents.get(uri):
        follow_modules(server)
        if server.settings.solve_on == "request":
            publish_soon(server, document, 0)
        else:
            solve(server, document)


def follow_modules(server: Server) -> None:
    """Some file is now as it is on disk. That may also have mended an `error`."""
    for document in _solved(server):
        has_news = review(server, document)
        states = set(map(document.state_of, document.claims))
        if server.settings.solve_on != "request" and states & {"stale", "error"}:
            solve(server, document, again=("error",))
        elif has_news:
            publish_soon(server, document, 0)


def follow_settings(server: Server) -> None:
    settings = server.settings
    for document in server.python_documents.values():
        solution, latest = document.solution, document.latest
        if latest and latest.python != settings.python:
            latest.answers.clear()
            publish_soon(server, document, 0)
        if solution is None:
            if settings.solve_on == "change":
                solve(server, document)
        elif (solution.options, solution.python) != (settings.options, settings.python) and (
            solution.solving or settings.solve_on != "request"
        ):
            solve(server, document)


def _solved(server: Server) -> list[PythonDocument]:
    return [each for each in server.python_documents.values() if each.solution and each.claims]


def closed(server: Server, uri: str) -> None:
    if document := forget(server, uri):
        if document.is_announced:
            cleared = types.PublishDiagnosticsParams(uri, [], document.version)
            server.text_document_publish_diagnostics(cleared)
        follow_modules(server)


def forget(server: Server, uri: str) -> PythonDocument | None:
    """Ends all work on a document."""
    if document := server.python_documents.pop(uri, None):
        document.cancel_timers()
        if document.latest:
            document.latest.stop()
        document.latest = None
    return document
