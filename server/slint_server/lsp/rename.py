"""Renaming, refused where it would change what the file means."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from slint_dsl.slint.editing.symbols import Symbol, SymbolIndex
from slint_dsl.slint.syntax.lexer import MACHINE_WORDS, is_name
from slint_dsl.source.diagnostics import Edit
from slint_server.lsp.document import Document
from slint_server.lsp.navigation import occurrences, symbol_at
from slint_server.lsp.server import Server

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
    name = params.new_name
    if objection := _objection(document.snapshot.symbols, symbol, name):
        raise JsonRpcException(objection, types.LSPErrorCodes.RequestFailed)
    edits = document.snapshot.text_edits(Edit(span, name) for span in occurrences(symbol))
    return types.WorkspaceEdit({document.uri: edits})


def _objection(index: SymbolIndex, symbol: Symbol, name: str) -> str | None:
    if not is_name(name) or (symbol.kind == "state" and name in MACHINE_WORDS):
        return f"`{name}` is reserved, or not a name"
    if name == symbol.name:
        return None
    taken = any(other.name == name and _compete(symbol, other) for other in index.symbols)
    if taken or (symbol.kind in _CALLABLE and any(call.name == name for call in index.calls)):
        return f"`{name}` already names something else here"
    return None


def _compete(first: Symbol, second: Symbol) -> bool:
    """Whether some place could mean either."""
    kinds = first.kind, second.kind
    if any(kind in _CALLABLE for kind in kinds):
        return all(kind in _CALLABLE for kind in kinds)
    if "state" not in kinds and any(kind in _LANGUAGE for kind in kinds):
        return True  # A pattern may be a language or a string variable.
    return first.owner == second.owner and kinds.count("state") != 1
