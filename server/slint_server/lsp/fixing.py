"""The command `sl-int.applyFix`: a quick fix for a client whose code actions cannot carry edits."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from slint_dsl.source.diagnostics import Edit, Fix, Span
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server
from slint_server.lsp.solving import outdated
from slint_server.lsp.targets import Target


def argument_for(document: Document, fix: Fix) -> dict[str, Any]:
    edits = [[edit.span.start, edit.span.end, edit.text] for edit in fix.edits]
    return {"uri": document.uri, "version": document.version, "edits": edits}


async def apply_fix(server: Server, target: Target) -> None:
    document, given = target.document, target.argument.get("edits")
    if not isinstance(given, list):
        raise JsonRpcInvalidParams("expected the argument of a code action")
    if target.argument.get("version") != document.version:
        raise outdated()
    edit = types.WorkspaceEdit({document.uri: document.snapshot.text_edits(map(_edit, given))})
    await server.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit))


def _edit(given: object) -> Edit:
    match given:
        case [int(start), int(end), str(text)] if 0 <= start <= end:
            return Edit(Span(start, end), text)
    raise JsonRpcInvalidParams("an edit is [start, end, text]")
