"""Takes settings from the client, and applies them at once."""

from contextlib import suppress
from dataclasses import replace

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from slint_server.lsp.publishing import refresh_views
from slint_server.lsp.python.sync import follow_settings
from slint_server.lsp.server import ACTION_LITERALS, Server
from slint_server.lsp.settings import SECTION, GivenSettings
from slint_server.lsp.solving import solve
from slint_server.lsp.watching import watch


def register(server: Server) -> None:
    server.feature(types.INITIALIZE)(_initialize)
    server.feature(types.INITIALIZED)(_initialized)
    server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)(_changed)


def _initialize(server: Server, params: types.InitializeParams) -> None:
    options = params.initialization_options
    server.wants_status = isinstance(options, dict) and options.get("status") is True
    _take(server, GivenSettings(initial=options))
    if not server.supports(ACTION_LITERALS):
        # Such a client may be told only that there are code actions, and not of which kinds.
        del server.protocol.fm.feature_options[types.TEXT_DOCUMENT_CODE_ACTION]
    if isinstance(options, dict) and options.get("claimsOnly") is True:
        # A server that is attached to Python files must not seem to format or complete them.
        for method in server.document_features - server.python_features.keys():
            del server.protocol.fm.features[method]


def _initialized(server: Server, params: types.InitializedParams) -> None:
    server.spawn(_subscribe(server))
    watch(server, "**/*.slint")
    server.spawn(_fetch(server))


async def _subscribe(server: Server) -> None:
    """Some clients, VS Code among them, tell of a change only if they have been asked to."""
    if server.supports("workspace.did_change_configuration.dynamic_registration"):
        wish = types.Registration(SECTION, types.WORKSPACE_DID_CHANGE_CONFIGURATION)
        with suppress(JsonRpcException):
            await server.client_register_capability_async(types.RegistrationParams([wish]))


def _changed(server: Server, params: types.DidChangeConfigurationParams) -> None:
    pushed = params.settings
    is_whole = isinstance(pushed, dict) and SECTION in pushed
    if not is_whole and server.supports("workspace.configuration"):
        # The client may only be saying that something has changed.
        server.spawn(_fetch(server, pushed=pushed))
    elif pushed is not None:
        _apply(server, replace(server.given_settings, pushed=pushed, pulled=None))


async def _fetch(server: Server, **also: object) -> None:
    """Asks for the section, and applies it in one step with what has `also` been given."""
    if server.supports("workspace.configuration"):
        asked = types.ConfigurationParams([types.ConfigurationItem(section=SECTION)])
        pulled = None
        with suppress(JsonRpcException):
            pulled, *_ = await server.workspace_configuration_async(asked) or [None]
        _apply(server, replace(server.given_settings, pulled=pulled, **also))


def _take(server: Server, given: GivenSettings) -> None:
    _, known = server.given_settings.settings()
    server.given_settings = given
    server.settings, complaints = given.settings()
    for complaint in complaints:
        if complaint not in known:
            server.notify_user(complaint, types.MessageType.Warning)


def _apply(server: Server, given: GivenSettings) -> None:
    before = server.settings
    _take(server, given)
    after = server.settings
    if after == before:
        return
    refresh_views(server)
    follow_settings(server)
    for document in server.documents.values():
        solution = document.solution
        if solution is None:
            if after.solve_on == "change":
                solve(server, document)
        elif solution.options != after.options and (
            solution.solving or after.solve_on != "request"
        ):
            solve(server, document)
