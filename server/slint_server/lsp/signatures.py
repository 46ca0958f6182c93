"""Signature help, also in a call that is not closed yet."""

from collections.abc import Sequence
from typing import NamedTuple

from lsprotocol import types

from slint_dsl.slint.builtins import Builtin, overloads
from slint_dsl.slint.symbols import CallSite, Symbol
from slint_dsl.source.diagnostics import Span
from slint_server.analysis.wording.blocks import Paragraph
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import Snapshot

_FORMATS = "text_document.signature_help.signature_information.documentation_format"
_OF_FIRST_CHARACTER = {'"': "string", "'": "string", "/": "regex", "[": "list"}
_OF_FIRST_CHARACTER |= dict.fromkeys("-0123456789", "int")


class _Signature(NamedTuple):
    label: str
    parameters: Sequence[str]
    documentation: str


def register(server: Server) -> None:
    options = types.SignatureHelpOptions(trigger_characters=["(", ","])
    server.on_document(types.TEXT_DOCUMENT_SIGNATURE_HELP, _help, options)


def _help(
    server: Server, document: Document, params: types.SignatureHelpParams
) -> types.SignatureHelp | None:
    offset = document.snapshot.offset(params.position)
    call = document.snapshot.symbols.call_at(offset)
    if call is None:
        return None
    if call.callee:
        signatures, chosen = [_declared(call.callee)], 0
    elif builtins := list(overloads(call.name)):
        signatures = [_Signature(b.signature, b.labels, b.documentation) for b in builtins]
        chosen = _best_fit(document.snapshot, call, builtins)
    else:
        return None
    active = sum(comma < offset for comma in call.commas)
    information = [
        types.SignatureInformation(
            label=label,
            documentation=server.markup([Paragraph(doc)], _FORMATS) if doc else None,
            parameters=[types.ParameterInformation(parameter) for parameter in parameters],
            # Left out, it would be sent as null, which clients read as "highlight nothing".
            active_parameter=active,
        )
        for label, parameters, doc in signatures
    ]
    return types.SignatureHelp(information, active_signature=chosen, active_parameter=active)


def _declared(callee: Symbol) -> _Signature:
    if callee.kind == "transducer":
        return _Signature(f"{callee.name}(s: string): string", ["s: string"], callee.doc)
    labels = [f"{name}: {written}" for name, written in callee.parameters]
    return _Signature(callee.signature, labels, callee.doc)


def _best_fit(snapshot: Snapshot, call: CallSite, builtins: list[Builtin]) -> int:
    """The first overload that the most arguments seem to fit."""
    given = [_apparent_type(snapshot, argument) for argument in call.arguments]
    fits = [
        sum(p.type == kind for p, kind in zip(builtin.parameters, given, strict=False))
        for builtin in builtins
    ]
    return fits.index(max(fits))


def _apparent_type(snapshot: Snapshot, argument: Span) -> str | None:
    """Judged by how it begins, since a half-typed call has not been checked."""
    start, index = argument.start, snapshot.symbols
    if start == argument.end:
        return None
    if kind := _OF_FIRST_CHARACTER.get(snapshot.text[start]):
        return kind
    if found := index.symbol_at(start):
        symbol, name = found
        if snapshot.text.startswith("[", name.end):
            return "string"
        return symbol.sort.value if symbol.sort else None
    inner = (call.name for call in index.calls if call.span.start == start)
    results = {builtin.result for name in inner for builtin in overloads(name)}
    return results.pop() if len(results) == 1 else None
