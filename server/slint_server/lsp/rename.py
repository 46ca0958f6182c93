"""Renaming, refused where it would change what a file means."""

from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from slint_dsl.slint.symbols import Symbol, SymbolIndex
from slint_dsl.source.diagnostics import Edit
from slint_dsl.source.lexer import MACHINE_WORDS, is_name
from slint_server.lsp.document import Document
from slint_server.lsp.navigation import symbol_at
from slint_server.lsp.server import Server
from slint_server.lsp.sharing import sightings

_CALLABLE = ("function", "transducer")
_LANGUAGE = ("regex", "automaton")


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_PREPARE_RENAME, _prepare)
    server.on_document(types.TEXT_DOCUMENT_RENAME, _rename)


def _prepare(
    server: Server, document: Document, params: types.PrepareRenameParams
) -> types.Range | None:
    snapshot = document.snapshot
    found = snapshot.symbols.symbol_at(snapshot.offset(params.position))
    return snapshot.range(found[1]) if found else None


def _rename(
    server: Server, document: Document, params: types.RenameParams
) -> types.WorkspaceEdit | None:
    if (symbol := symbol_at(document, params.position)) is None:
        return None
    name, changes = params.new_name, {}
    for seen in sightings(server, document, symbol):
        place = "here" if seen.uri == document.uri else f"in {Path(seen.snapshot.path or '').name}"
        if objection := _objection(seen.snapshot.symbols, seen.symbol, name, place):
            raise JsonRpcException(objection, types.LSPErrorCodes.RequestFailed)
        if spans := seen.occurrences():
            changes[seen.uri] = seen.snapshot.text_edits(Edit(span, name) for span in spans)
    return types.WorkspaceEdit(changes)


def _objection(index: SymbolIndex, symbol: Symbol, name: str, place: str) -> str | None:
    if not is_name(name) or (symbol.kind == "state" and name in MACHINE_WORDS):
        return f"`{name}` is reserved, or not a name"
    if name == symbol.name:
        return None
    others = (*index.symbols, *index.imported)
    taken = any(other.name == name and _compete(symbol, other) for other in others)
    if taken or (symbol.kind in _CALLABLE and any(call.name == name for call in index.calls)):
        return f"`{name}` already names something else {place}"
    return None


def _compete(first: Symbol, second: Symbol) -> bool:
    """Whether some place could mean either."""
    kinds = first.kind, second.kind
    if any(kind in _CALLABLE for kind in kinds):
        return all(kind in _CALLABLE for kind in kinds)
    if "state" not in kinds and any(kind in _LANGUAGE for kind in kinds):
        return True  # A pattern may be a language or a string variable.
    if first.of_lambda or second.of_lambda:
        return _captures(first, second) or _captures(second, first)
    return first.owner == second.owner and kinds.count("state") != 1


def _captures(parameter: Symbol, other: Symbol) -> bool:
    return parameter.of_lambda and any(map(parameter.scope.holds, other.uses))
