"""The outline of a document, and its folds."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from lsprotocol import types

from slint_dsl.slint.symbols import Symbol
from slint_dsl.source.diagnostics import Span
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import Snapshot

_Kinds: TypeAlias = Mapping[str, types.SymbolKind]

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


def _symbols(
    server: Server, document: Document, params: object
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    kinds = dict(_KINDS)
    if not server.supports("text_document.document_symbol.symbol_kind.value_set"):
        kinds["state"] = types.SymbolKind.Field  # The protocol's first version has no `EnumMember`.
    nested = _nested(document, kinds)
    if server.supports("text_document.document_symbol.hierarchical_document_symbol_support"):
        return nested
    return list(_flattened(document.uri, nested, None))


def _flattened(
    uri: str, entries: Iterable[types.DocumentSymbol], container: str | None
) -> Iterator[types.SymbolInformation]:
    for entry in entries:
        place = types.Location(uri, entry.range)
        yield types.SymbolInformation(place, entry.name, entry.kind, container_name=container)
        yield from _flattened(uri, entry.children or (), entry.name)


def _nested(document: Document, kinds: _Kinds) -> list[types.DocumentSymbol]:
    symbols = [symbol for symbol in document.snapshot.symbols.symbols if not symbol.of_lambda]
    members: dict[str | None, list[Symbol]] = {}
    for symbol in symbols:
        members.setdefault(symbol.owner, []).append(symbol)

    def inside(owner: Symbol) -> list[Symbol]:
        start, end = owner.extent
        return [s for s in members.get(owner.name, ()) if start <= s.extent.start < end]

    return [_entry(document.snapshot, kinds, each, inside(each)) for each in members.get(None, ())]


def _entry(
    snapshot: Snapshot, kinds: _Kinds, symbol: Symbol, members: list[Symbol]
) -> types.DocumentSymbol:
    name = (symbol.definitions or symbol.uses)[0]
    # Clients refuse a symbol whose name lies outside its range.
    extent = Span(min(name.start, symbol.extent.start), max(name.end, symbol.extent.end))
    return types.DocumentSymbol(
        name=symbol.name,
        kind=kinds.get(symbol.kind, types.SymbolKind.Variable),
        detail=symbol.sort.value if symbol.sort else symbol.kind,
        range=snapshot.range(extent),
        selection_range=snapshot.range(name),
        children=[_entry(snapshot, kinds, member, []) for member in members] or None,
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
