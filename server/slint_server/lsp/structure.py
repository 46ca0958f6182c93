"""The outline of a document, and its folds."""

from lsprotocol import types

from slint_dsl.slint.editing.symbols import Symbol
from slint_dsl.source.diagnostics import Span
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import Snapshot

_KINDS = {
    "function": types.SymbolKind.Function,
    "transducer": types.SymbolKind.Function,
    "regex": types.SymbolKind.Constant,
    "automaton": types.SymbolKind.Constant,
    "state": types.SymbolKind.EnumMember,
}


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, _symbols)
    server.on_document(types.TEXT_DOCUMENT_FOLDING_RANGE, _folds)


def _symbols(server: Server, document: Document, params: object) -> list[types.DocumentSymbol]:
    symbols = document.snapshot.symbols.symbols
    members: dict[str | None, list[Symbol]] = {}
    for symbol in symbols:
        members.setdefault(symbol.owner, []).append(symbol)

    def inside(owner: Symbol) -> list[Symbol]:
        start, end = owner.extent
        return [s for s in members.get(owner.name, ()) if start <= s.extent.start < end]

    return [_entry(document.snapshot, symbol, inside(symbol)) for symbol in members.get(None, ())]


def _entry(snapshot: Snapshot, symbol: Symbol, members: list[Symbol]) -> types.DocumentSymbol:
    name = (symbol.definitions or symbol.uses)[0]
    # Clients refuse a symbol whose name lies outside its range.
    extent = Span(min(name.start, symbol.extent.start), max(name.end, symbol.extent.end))
    return types.DocumentSymbol(
        name=symbol.name,
        kind=_KINDS.get(symbol.kind, types.SymbolKind.Variable),
        detail=symbol.sort.value if symbol.sort else symbol.kind,
        range=snapshot.range(extent),
        selection_range=snapshot.range(name),
        children=[_entry(snapshot, member, []) for member in members] or None,
    )


def _folds(server: Server, document: Document, params: object) -> list[types.FoldingRange]:
    lines, ranges = document.snapshot.lines, []
    for fold in document.snapshot.symbols.folds:
        first, last = map(lines.line, fold.span)
        if fold.kind == "comment":
            ranges.append(types.FoldingRange(first, last, kind=types.FoldingRangeKind.Comment))
        elif last - 1 > first:
            # The closing brace stays in sight, with any `else` that follows it.
            ranges.append(types.FoldingRange(first, last - 1))
    return ranges
