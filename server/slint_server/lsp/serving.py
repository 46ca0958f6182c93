"""Puts the features together and serves them on standard input and output."""

import gc
import logging
import signal
import sys

from lsprotocol import types

from slint_server.lsp import (
    actions,
    commands,
    completion,
    configuration,
    formatting,
    hover,
    inlay_hints,
    lenses,
    navigation,
    panel,
    rename,
    semantic_tokens,
    signatures,
    structure,
    sync,
)
from slint_server.lsp.python import features as python_features
from slint_server.lsp.python import sync as python_sync
from slint_server.lsp.server import Server
from slint_server.worker.scheduler import Scheduler

_FEATURES = (
    *(actions, commands, completion, configuration, formatting, hover, inlay_hints, lenses),
    *(navigation, panel, python_features, rename, semantic_tokens, signatures, structure, sync),
)


def serve(scheduler: Scheduler) -> None:
    logging.basicConfig(format="%(levelname)s %(name)s: %(message)s")
    # pygls logs a traceback even for the errors that a handler raises on purpose.
    logging.getLogger("pygls").addHandler(logging.NullHandler())
    logging.getLogger("pygls").propagate = False

    server = Server(scheduler)
    _clean_up_on_signals(server)
    for feature in _FEATURES:
        feature.register(server)

    @server.feature(types.SHUTDOWN)
    def shut_down(params: None) -> None:
        server.was_shut_down = True
        for uri in list(server.documents):
            sync.forget(server, uri)
        for uri in list(server.python_documents):
            python_sync.forget(server, uri)

    # The protocol's thousands of types would otherwise be walked by every full collection.
    gc.freeze()
    channel, sys.stdout = sys.stdout, sys.stderr
    with server.resources:
        server.start_io(sys.stdin.buffer, channel.buffer)
    raise SystemExit(0 if server.was_shut_down else 1)


def _clean_up_on_signals(server: Server) -> None:
    def end(number: int, frame: object) -> None:
        server.resources.close()
        # An exception would wait for the thread that reads messages, which cannot be interrupted.
        # The worker ends when this process does.
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if number := getattr(signal, name, None):  # Windows has no SIGHUP.
            signal.signal(number, end)
