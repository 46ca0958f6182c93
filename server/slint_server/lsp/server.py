"""The state of the language server, which every feature is handed."""

import asyncio
import json
import logging
import re
from collections.abc import Callable, Coroutine, Iterable
from contextlib import ExitStack
from importlib.metadata import version
from inspect import isawaitable, iscoroutinefunction
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams, JsonRpcParseError
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path

from slint_dsl.source.diagnostics import Span
from slint_dsl.source.sources import Sources, canonical
from slint_server.analysis.wording.blocks import (
    Block,
    as_markdown,
    as_plain_text,
)
from slint_server.lsp.document import Document
from slint_server.lsp.protocol import Protocol
from slint_server.lsp.python.document import PythonDocument
from slint_server.lsp.settings import GivenSettings, Settings
from slint_server.lsp.snapshot import Snapshot
from slint_server.worker.scheduler import Scheduler

ACTION_LITERALS = "text_document.code_action.code_action_literal_support"

_OUR_OWN = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.WORKSPACE_EXECUTE_COMMAND,
)
"""pygls' handlers for these keep a future for each message, and pass no cancellation on."""

_LINK = re.compile(r"(\]\((?:https?|command|file)):", re.IGNORECASE)
_UNREADABLE = (json.JSONDecodeError, UnicodeDecodeError, RecursionError)

_log = logging.getLogger(__name__)


def path_of(uri: str) -> str | None:
    """`None` for a document that is no file, such as one that has never been saved."""
    try:
        return canonical(path) if (path := to_fs_path(uri)) else None
    except ValueError:  # No file has such a name.
        return None


class Server(LanguageServer):
    """The open documents, the settings, and the way to the worker and to the client."""

    protocol: Protocol

    def __init__(self, scheduler: Scheduler) -> None:
        full = types.TextDocumentSyncKind.Full
        super().__init__("sl-int", version("sl-int"), full, protocol_cls=Protocol)
        for method in _OUR_OWN:
            del self.protocol.fm.builtin_features[method]
        self.scheduler = scheduler
        self.given_settings = GivenSettings()
        self.settings = Settings()
        self.documents: dict[str, Document] = {}
        self.python_documents: dict[str, PythonDocument] = {}
        """With claims or without, since a claim may call any of them."""
        self.document_features: set[str] = set()
        self.python_features: dict[str, Callable[[Server, PythonDocument, Any], Any]] = {}
        """The few of `document_features` that are answered for Python too."""
        self.watched: set[str] = set()
        """The patterns of the files whose changes the client has been asked to tell of."""
        self.library_errors: dict[str, list[types.Diagnostic]] = {}
        """What was last published for each imported file that is not open, by its URI."""
        self.requested: set[str] = set()
        """The features that the client has used."""
        self.wants_status = False
        self.was_shut_down = False
        self.resources = ExitStack()
        """What is to be cleared away when the server ends."""
        self._tasks: set[asyncio.Task[None]] = set()

    def document(self, uri: object) -> Document:
        """An open document, for a request that cannot do without one."""
        if not isinstance(uri, str) or uri not in self.documents:
            raise JsonRpcInvalidParams(f"{uri} is not open")
        return self.documents[uri]

    @property
    def encoding(self) -> str:
        return types.PositionEncodingKind(self.workspace.position_encoding).value

    def snapshot(self, uri: str, text: str) -> Snapshot:
        """`text` as the content of `uri`, beside the present texts of the other open files."""
        earlier = self.documents[uri].snapshot if uri in self.documents else None
        return Snapshot(self._sources(uri, text), self.encoding, earlier)

    def _sources(self, uri: str, text: str) -> Sources:
        others = (each.snapshot for each in self.documents.values() if each.uri != uri)
        return Sources.of(
            text, path_of(uri), {each.path: each.text for each in others if each.path}
        )

    def refresh_imports(self, document: Document) -> bool:
        """Gives a document a new snapshot if a file that it imports has changed, and says so."""
        uri, old = document.uri, document.snapshot
        if not old.files or self._sources(uri, old.text).still_has(old.files):
            return False
        document.snapshot = self.snapshot(uri, old.text)
        return True

    def document_at(self, path: str) -> Document | None:
        """The open document with a canonical path."""
        return next((each for each in self.documents.values() if each.snapshot.path == path), None)

    def uri_of(self, path: str) -> str:
        """As the client spells it, if the file is open."""
        files = (*self.documents.values(), *self.python_documents.values())
        uris = (each.uri for each in files if each.snapshot.path == path)
        return next(uris, None) or from_fs_path(path) or path

    def location(self, document: Document | PythonDocument, span: Span) -> types.Location:
        """A place in a document, or in a file that it imports."""
        uri = document.uri if span.file is None else self.uri_of(span.file)
        return types.Location(uri, document.text_of(span.file).range(span))

    def on_document(
        self, method: str, handler: Callable[["Server", Document, Any], Any], options: object = None
    ) -> None:
        """Registers a request about a document. For one that is not open, the answer is null."""

        def handle(params: Any) -> Any:
            self.requested.add(method)
            uri = params.text_document.uri
            if (python := self.python_documents.get(uri)) and method in self.python_features:
                return self.python_features[method](self, python, params)
            document = self.documents.get(uri)
            return handler(self, document, params) if document else None

        async def handle_later(params: Any) -> Any:
            return await result if isawaitable(result := handle(params)) else result

        self.document_features.add(method)
        self.feature(method, options)(handle_later if iscoroutinefunction(handler) else handle)

    def supports(self, capability: str) -> Any:
        """A capability of the client, by its dotted path; `None` if it is not stated."""
        found: object = self.client_capabilities
        for name in capability.split("."):
            found = getattr(found, name, None)
        return found

    def markup(self, blocks: Iterable[Block], formats: str) -> types.MarkupContent:
        """`blocks` in the form that the client prefers, by the capability named `formats`."""
        preferred, *_ = self.supports(formats) or [types.MarkupKind.PlainText]
        if preferred == types.MarkupKind.Markdown:
            return types.MarkupContent(types.MarkupKind.Markdown, as_markdown(blocks))
        return types.MarkupContent(types.MarkupKind.PlainText, as_plain_text(blocks))

    def spawn(self, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Runs `work` by itself. Its failure is logged, and harms nothing else."""
        task = asyncio.ensure_future(work)
        self._tasks.add(task)
        task.add_done_callback(self._forget)
        return task

    def _forget(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and task.exception():
            _log.error("a background task failed", exc_info=task.exception())

    def notify_user(self, message: str, kind: types.MessageType = types.MessageType.Info) -> None:
        """Shows plain text."""
        # A witness may hold what VS Code makes a link of. An escape keeps its literal's value.
        message = _LINK.sub(r"\1\\x3A", message)
        self.window_show_message(types.ShowMessageParams(kind, message))

    def report_server_error(self, error: Exception, source: Any) -> None:
        # pygls names this source only for what goes wrong while it reads a message.
        if source is JsonRpcException and isinstance(error, _UNREADABLE):
            self.protocol.refuse(None, JsonRpcParseError(f"this is not JSON: {error}"))
        else:
            super().report_server_error(error, source)
