"""Shows a text in an editor that has no extension of ours."""

import tempfile
from functools import cache
from pathlib import Path

from lsprotocol import types

from slint_server.lsp.server import Server

_LONGEST_MESSAGE = 4_000


def present(server: Server, file_name: str, text: str, *, message: str) -> None:
    """Opens `text` as a file where the client can, and shows the plain `message` otherwise."""
    can_open = server.supports("window.show_document.support")
    if not can_open and len(message) <= _LONGEST_MESSAGE:
        server.notify_user(message)
        return
    path = _folder(server) / file_name
    path.write_text(text + "\n", encoding="utf-8", errors="replace")
    if can_open:
        server.window_show_document(types.ShowDocumentParams(path.as_uri(), take_focus=True))
    else:
        server.notify_user(f"SL_int: it is too long to show here; see {path}")


@cache
def _folder(server: Server) -> Path:
    return Path(server.resources.enter_context(tempfile.TemporaryDirectory(prefix="sl-int-")))
