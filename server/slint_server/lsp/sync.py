"""Follows documents, and the files that they import, as they are opened, changed and closed."""

import asyncio
from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from slint_server.lsp.document import Document
from slint_server.lsp.publishing import publish_library_errors, publish_soon
from slint_server.lsp.server import Server, path_of
from slint_server.lsp.solving import solve

_KEYSTROKES = 0.02
"""Seconds to wait for more changes, or for a save, before the text is compiled."""
_PAUSE = 0.25
"""Seconds without a change before solving, where that is set to happen on change."""


def register(server: Server) -> None:
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(_opened)
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    server.feature(types.TEXT_DOCUMENT_DID_SAVE)(_saved)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)(_changed_on_disk)


async def watch_files(server: Server) -> None:
    """Asks the client to tell of changes on disk, if it can."""
    if server.supports("workspace.did_change_watched_files.dynamic_registration"):
        watchers = [types.FileSystemWatcher("**/*.slint")]
        options = types.DidChangeWatchedFilesRegistrationOptions(watchers)
        wish = types.Registration("imports", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        with suppress(JsonRpcException):
            await server.client_register_capability_async(types.RegistrationParams([wish]))


def _opened(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    forget(server, item.uri)
    document = Document(item.uri, item.version, server.snapshot(item.uri, item.text))
    server.documents[item.uri] = document
    _solve_unless_on_request(server, document)
    _saved_library(server, item.uri)
    asyncio.get_running_loop().call_soon(document.snapshot.prepare)


def _changed(server: Server, params: types.DidChangeTextDocumentParams) -> None:
    document = server.documents.get(params.text_document.uri)
    if document is None:
        return
    document.version = params.text_document.version
    for change in params.content_changes:
        old, text = document.snapshot, change.text
        if isinstance(change, types.TextDocumentContentChangePartial):
            start, end = old.span(change.range)
            text = old.text[:start] + text + old.text[end:]
        if text != old.text:
            document.snapshot = server.snapshot(document.uri, text)
    _outdate(server, document)
    for importer in _importers(server, document.uri):
        if server.refresh_imports(importer):
            _outdate(server, importer)


def _outdate(server: Server, document: Document) -> None:
    """Withdraws the answers that a change has overtaken."""
    if document.latest and not document.solution:
        document.latest.stop()
    publish_soon(server, document, _KEYSTROKES)
    document.cancel_timer("solve")
    if server.settings.solve_on == "change":
        document.timers["solve"] = asyncio.get_running_loop().call_later(
            _PAUSE, solve, server, document
        )


def _saved(server: Server, params: types.DidSaveTextDocumentParams) -> None:
    if document := server.documents.get(params.text_document.uri):
        _solve_unless_on_request(server, document)
        _saved_library(server, document.uri)


def _changed_on_disk(server: Server, params: types.DidChangeWatchedFilesParams) -> None:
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
    if document := forget(server, params.text_document.uri):
        cleared = types.PublishDiagnosticsParams(document.uri, [], document.version)
        server.text_document_publish_diagnostics(cleared)
        _saved_library(server, document.uri)
        publish_library_errors(server)


def forget(server: Server, uri: str) -> Document | None:
    """Ends all work on a document."""
    document = server.documents.pop(uri, None)
    if document is not None:
        for purpose in list(document.timers):
            document.cancel_timer(purpose)
        if document.latest:
            document.latest.stop()
        document.latest = None
    return document
