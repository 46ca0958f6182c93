"""Shows long work in the client, with a button that cancels it."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar
from uuid import uuid4

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from slint_server.lsp.server import Server
from slint_server.worker.protocol import Job

R = TypeVar("R")

_INTERVAL = 0.1
"""Seconds before the first report, and between two."""


class Progress:
    """How many questions are answered, of how many. The work writes it, and a task reports it."""

    def __init__(self) -> None:
        self.count = 0, 0

    def update(self, done: int, total: int) -> None:
        self.count = done, total


@contextmanager
def reported(server: Server, title: str, on_cancel: Callable[[], object]) -> Iterator[Progress]:
    progress = Progress()
    wanted = server.supports("window.work_done_progress")
    task = server.spawn(_report(server, title, progress, on_cancel)) if wanted else None
    try:
        yield progress
    finally:
        if task is not None:
            task.cancel()


async def run_reported(server: Server, title: str, job: Job[R]) -> R:
    """Runs a job for a request. The progress's button cancels that request."""
    request = asyncio.current_task()
    with reported(server, title, lambda: request and request.cancel()):
        return await server.scheduler.run(job)


async def _report(
    server: Server, title: str, progress: Progress, on_cancel: Callable[[], object]
) -> None:
    await asyncio.sleep(_INTERVAL)
    client, token = server.work_done_progress, str(uuid4())
    try:
        await client.create_async(token)
    except JsonRpcException:
        return
    client.tokens[token].add_done_callback(lambda cancelled: on_cancel())
    client.begin(token, types.WorkDoneProgressBegin(title, cancellable=True, percentage=0))
    try:
        shown = 0, 0
        while True:
            if progress.count != shown:
                done, total = shown = progress.count
                message, percentage = f"{done} of {total} questions", 100 * done // total
                client.report(
                    token, types.WorkDoneProgressReport(message=message, percentage=percentage)
                )
            await asyncio.sleep(_INTERVAL)
    finally:
        if not server.was_shut_down:
            client.end(token, types.WorkDoneProgressEnd())
