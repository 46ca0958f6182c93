"""The two requests of the VS Code panel. vscode-extension/src/protocol.ts gives their types."""

from typing import Any

from slint_server.lsp.panel import calls, claims, trying, viewing
from slint_server.lsp.panel.shapes import Json
from slint_server.lsp.server import Server


def register(server: Server) -> None:
    server.feature("sl-int/view")(_view)
    server.feature("sl-int/try")(_try)


async def _view(server: Server, params: Any) -> Json:
    if document := server.python_documents.get(params.uri):
        return claims.view(server, document, params)
    return await viewing.view(server, params)


async def _try(server: Server, params: Any) -> Json:
    if document := server.python_documents.get(params.uri):
        return await calls.try_arguments(server, document, params)
    return await trying.try_inputs(server, params)
