"""Asks the client to tell of changes on disk, if it can."""

from contextlib import suppress

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from slint_server.lsp.server import Server


def watch(server: Server, pattern: str) -> None:
    if pattern not in server.watched:
        server.watched.add(pattern)
        server.spawn(_register(server, pattern))


async def _register(server: Server, pattern: str) -> None:
    if server.supports("workspace.did_change_watched_files.dynamic_registration"):
        options = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher(pattern)])
        wish = types.Registration(pattern, types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        with suppress(JsonRpcException):
            await server.client_register_capability_async(types.RegistrationParams([wish]))
