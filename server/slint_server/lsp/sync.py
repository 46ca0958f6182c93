"""Follows documents as they are opened, changed, saved and closed."""

import asyncio

from lsprotocol import types

from slint_server.lsp.document import Document
from slint_server.lsp.publishing import publish_soon
from slint_server.lsp.server import Server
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


def _opened(server: Server, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    forget(server, item.uri)
    document = Document(item.uri, item.version, server.snapshot(item.uri, item.text))
    server.documents[item.uri] = document
    _solve_unless_on_request(server, document)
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


def _solve_unless_on_request(server: Server, document: Document) -> None:
    if server.settings.solve_on == "request":
        publish_soon(server, document, 0)
    else:
        solve(server, document)


def _closed(server: Server, params: types.DidCloseTextDocumentParams) -> None:
    if document := forget(server, params.text_document.uri):
        cleared = types.PublishDiagnosticsParams(document.uri, [], document.version)
        server.text_document_publish_diagnostics(cleared)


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
