"""Formatting of a whole document."""

from lsprotocol import types

from slint_dsl.slint.editing.formatting import format_source
from slint_dsl.source.diagnostics import Edit, Span
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_FORMATTING, _format)


def _format(server: Server, document: Document, params: object) -> list[types.TextEdit]:
    snapshot = document.snapshot
    formatted = format_source(snapshot.text)
    whole = Edit(Span(0, len(snapshot.text)), formatted)
    return [] if formatted == snapshot.text else snapshot.text_edits([whole])
