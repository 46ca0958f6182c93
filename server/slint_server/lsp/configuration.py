"""Takes settings from the client, and applies them at once."""

from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from slint_server.lsp.publishing import refresh_views
from slint_server.lsp.server import Server
from slint_server.lsp.settings import SECTION
from slint_server.lsp.solving import solve


def register(server: Server) -> None:
    server.feature(types.INITIALIZE)(_initialize)
    server.feature(types.INITIALIZED)(_initialized)
    server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)(_changed)


def _initialize(server: Server, params: types.InitializeParams) -> None:
    options = params.initialization_options
    server.wants_status = isinstance(options, dict) and options.get("status") is True
    _take(server, options)


def _initialized(server: Server, params: types.InitializedParams) -> None:
    server.spawn(_fetch(server))


def _changed(server: Server, params: types.DidChangeConfigurationParams) -> None:
    _apply(server, params.settings)
    # Some clients only say that something has changed.
    if not (isinstance(params.settings, dict) and SECTION in params.settings):
        server.spawn(_fetch(server))


async def _fetch(server: Server) -> None:
    if server.supports("workspace.configuration"):
        asked = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
        with suppress(JsonRpcException):
            for section in await server.workspace_configuration_async(asked) or ():
                _apply(server, section)


def _take(server: Server, given: object) -> None:
    server.settings, complaints = server.settings.updated(given)
    for complaint in complaints:
        server.notify_user(complaint, types.MessageType.Warning)


def _apply(server: Server, given: object) -> None:
    before = server.settings
    _take(server, given)
    after = server.settings
    if after == before:
        return
    refresh_views(server)
    for document in server.documents.values():
        solution = document.solution
        if solution is None:
            if after.solve_on == "change":
                solve(server, document)
        elif solution.options != after.options and (
            solution.solving or after.solve_on != "request"
        ):
            solve(server, document)
