"""Definitions, references and highlights."""

from collections.abc import Iterable

from lsprotocol import types

from slint_dsl.slint.editing.symbols import Symbol
from slint_dsl.source.diagnostics import Span
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_DEFINITION, _definition)
    server.on_document(types.TEXT_DOCUMENT_REFERENCES, _references)
    server.on_document(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, _highlights)


def symbol_at(document: Document, position: types.Position) -> Symbol | None:
    found = document.snapshot.symbols.symbol_at(document.snapshot.offset(position))
    return found[0] if found else None


def occurrences(symbol: Symbol) -> list[Span]:
    return sorted({*symbol.definitions, *symbol.uses})


def _locations(document: Document, spans: Iterable[Span]) -> list[types.Location]:
    return [types.Location(document.uri, document.snapshot.range(span)) for span in spans]


def _definition(
    server: Server, document: Document, params: types.DefinitionParams
) -> list[types.Location] | None:
    symbol = symbol_at(document, params.position)
    return _locations(document, symbol.definitions or symbol.uses[:1]) if symbol else None


def _references(
    server: Server, document: Document, params: types.ReferenceParams
) -> list[types.Location] | None:
    if (symbol := symbol_at(document, params.position)) is None:
        return None
    spans = occurrences(symbol) if params.context.include_declaration else symbol.uses
    return _locations(document, spans)


def _highlights(
    server: Server, document: Document, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    if (symbol := symbol_at(document, params.position)) is None:
        return None
    kind = types.DocumentHighlightKind
    return [
        types.DocumentHighlight(
            document.snapshot.range(span), kind.Write if span in symbol.definitions else kind.Read
        )
        for span in occurrences(symbol)
    ]
