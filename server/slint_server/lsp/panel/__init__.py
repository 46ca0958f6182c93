"""The two requests of the VS Code panel. vscode-extension/src/protocol.ts gives their types."""

from slint_server.lsp.panel import trying, viewing
from slint_server.lsp.server import Server


def register(server: Server) -> None:
    server.feature("sl-int/view")(viewing.view)
    server.feature("sl-int/try")(trying.try_inputs)
