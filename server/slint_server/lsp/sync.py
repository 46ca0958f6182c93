"""Follows documents, and the files that they import, as they are opened, changed and closed."""

import asyncio

from lsprotocol import types

from slint_server.lsp.document import Document
from slint_server.lsp.publishing import publish_library_errors, publish_soon
from slint_server.lsp.python import sync as python
from slint_server.lsp.server import Server, path_of
from slint_server.lsp.solving import KEYSTROKES, PAUSE, prepare, solve


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(_opened)
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    server.feature(types.TEXT_DOCUMENT_DID_SAVE)(_saved)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(_changed_on_disk)


def _opened(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    forget(server, item.uri)
    python.forget(server, item.uri)
    if item.language_id == "python":
        python.opened(server, item)
        return
    document = Document(item.uri, item.version, server.snapshot(item.uri, item.text))
    server.documents[item.uri] = document
    _solve_unless_on_request(server, document)
    _saved_library(server, item.uri)
    asyncio.get_running_loop().call_soon(document.snapshot.prepare)


def _changed(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    python.changed(server, params)
    document = server.documents.get(params.text_document.uri)
    if document is None:
        return
    document.version = params.text_document.version
    for change in params.content_changes:
        if (text := document.snapshot.changed(change)) != document.snapshot.text:
            document.snapshot = server.snapshot(document.uri, text)
    _outdate(server, document)
    for importer in _importers(server, document.uri):
        if server.refresh_imports(importer):
            _outdate(server, importer)


def _outdate(server: Server, document: Document) -> None:
    """Withdraws the answers that a change has overtaken."""
    if document.latest and not document.solution:
        document.latest.stop()
    publish_soon(server, document, KEYSTROKES)
    document.cancel_timer("solve")
    if server.settings.solve_on == "change":
        document.schedule("solve", PAUSE, lambda: solve(server, document))
    else:
        document.schedule("solve", PAUSE, lambda: prepare(server, document))


def _saved(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    python.saved(server, params.text_document.uri)
    if document := server.documents.get(params.text_document.uri):
        _solve_unless_on_request(server, document)
        _saved_library(server, document.uri)


def _changed_on_disk(server: Server, params: types.DidChangeWatchedFilesParams) -> None:
    python.follow_modules(server)
    # A whole folder may have moved, so every importer is asked, whichever files are named.
    for document in server.documents.values():
        if server.refresh_imports(document):
            _outdate(server, document)
            _solve_unless_on_request(server, document)


def _saved_library(server: Server, uri: str) -> None:
    """Solves again the importers of a file whose text is now that on disk."""
    for importer in _importers(server, uri):
        if server.refresh_imports(importer):
            _outdate(server, importer)
        if importer.solution is None:
            _solve_unless_on_request(server, importer)


def _importers(server: Server, uri: str) -> list[Document]:
    """The open documents that import a file, directly or not."""
    path = path_of(uri)
    return [d for d in server.documents.values() if d.uri != uri and path in d.snapshot.files]


def _solve_unless_on_request(server: Server, document: Document) -> None:
    if server.settings.solve_on == "request":
        publish_soon(server, document, 0)
    else:
        solve(server, document)


def _closed(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    python.closed(server, params.text_document.uri)
    if document := forget(server, params.text_document.uri):
        cleared = types.PublishDiagnosticsParams(document.uri, [], document.version)
        server.text_document_publish_diagnostics(cleared)
        _saved_library(server, document.uri)
        publish_library_errors(server)


def forget(server: Server, uri: str) -> Document | None:
    """Ends all work on a document."""
    document = server.documents.pop(uri, None)
    if document is not None:
        document.cancel_timers()
        if document.latest:
            document.latest.stop()
        document.latest = None
    return document
