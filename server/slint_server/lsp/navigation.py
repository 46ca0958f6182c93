"""Definitions, references and highlights."""

from contextlib import suppress
from pathlib import Path

from lsprotocol import types

from slint_dsl.slint.symbols import Symbol
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.sources import canonical
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server
from slint_server.lsp.sharing import Sighting, sightings


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_DEFINITION, _definition)
    server.on_document(types.TEXT_DOCUMENT_REFERENCES, _references)
    server.on_document(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, _highlights)


def symbol_at(document: Document, position: types.Position) -> Symbol | None:
    found = document.snapshot.symbols.symbol_at(document.snapshot.offset(position))
    return found[0] if found else None


def _definition(
    server: Server, document: Document, params: types.DefinitionParams
) -> list[types.Location] | None:
    if symbol := symbol_at(document, params.position):
        return [server.location(document, span) for span in symbol.definitions or symbol.uses[:1]]
    library = _library_at(document, document.snapshot.offset(params.position))
    return [server.location(document, Span(0, 0).in_file(library))] if library else None


def _library_at(document: Document, offset: int) -> str | None:
    """The file that the `import` under the cursor has read."""
    snapshot = document.snapshot
    for node in snapshot.compilation.tree.statements:
        if isinstance(node, tree.Import) and node.span.start <= offset <= node.span.end:
            with suppress(ValueError):  # No file has such a name.
                path = canonical(Path(snapshot.path or "").parent / str(node.path.value))
                return path if snapshot.files.get(path) is not None else None
    return None


def _references(
    server: Server, document: Document, params: types.ReferenceParams
) -> list[types.Location] | None:
    if (symbol := symbol_at(document, params.position)) is None:
        return None
    return [
        types.Location(seen.uri, seen.snapshot.range(span))
        for seen in sightings(server, document, symbol)
        for span in seen.occurrences(definitions=params.context.include_declaration)
    ]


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
        for span in Sighting(document.uri, document.snapshot, symbol).occurrences()
    ]
