"""Signature help, also in a call that is not closed yet."""

from collections.abc import Sequence

from lsprotocol import types

from slint_dsl.slint.builtins import BUILTINS
from slint_server.analysis.wording.blocks import (
    Paragraph,
)
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server

_FORMATS = "text_document.signature_help.signature_information.documentation_format"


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
    labels: Sequence[str]
    if (own := call.callee) and own.kind == "function":
        labels = [f"{name}: {sort}" for name, sort in own.parameters]
        signature, doc = own.signature, own.doc
    elif own:
        labels, signature, doc = ["s: string"], f"{own.name}(s: string): string", own.doc
    elif builtin := BUILTINS.get(call.name):
        labels, signature, doc = builtin.labels, builtin.signature, builtin.documentation
    else:
        return None
    active = sum(comma < offset for comma in call.commas)
    information = types.SignatureInformation(
        label=signature,
        documentation=server.markup([Paragraph(doc)], _FORMATS) if doc else None,
        parameters=[types.ParameterInformation(label) for label in labels],
        # Left out, it would be sent as null, which clients read as "highlight nothing".
        active_parameter=active,
    )
    return types.SignatureHelp([information], active_signature=0, active_parameter=active)
