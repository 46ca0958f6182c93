"""Shares one worker among the jobs of an editor, so that a long job never holds up a short one.

The job with the least allowance runs. When it has used that up and another is waiting, it is
cancelled and queued again with more. Starting over costs little, since the worker's cache keeps
whatever was decided.
"""

import asyncio
import math
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from time import monotonic
from typing import Any, TypeVar

from slint_server.analysis.wording.faults import describe_fault
from slint_server.worker.jobs import WarmUp
from slint_server.worker.process import CANCELLED, JobFailedError, Worker
from slint_server.worker.protocol import Job

R = TypeVar("R")

_FIRST_ALLOWANCE = 1.0
_GROWTH = 4


@dataclass(eq=False)
class _Ticket:
    """A job in the queue, and the way back to whoever waits for it."""

    job: Job[Any]
    on_news: Callable[[Any], None]
    future: asyncio.Future[Any]
    allowance: float
    """Seconds. It is infinite for a job that only fills idle time, and is not queued again."""
    started: float = 0.0
    displaced: bool = False
    _mail: deque[tuple[Callable[[Any], None], object]] = field(default_factory=deque)
    _is_called: bool = False
    """Whether the event loop is yet to come for the mail. Waking it once for each item is slow."""

    def post(self, callback: Callable[[Any], None], content: object) -> None:
        """Calls back in the event loop, unless nobody waits any more."""
        self._mail.append((callback, content))
        if not self._is_called:
            self._is_called = True
            with suppress(RuntimeError):  # The loop has ended.
                self.future.get_loop().call_soon_threadsafe(self._deliver)

    def _deliver(self) -> None:
        self._is_called = False
        while self._mail and not self.future.done():
            # Each is a callback of its own, so that one that fails harms no other.
            self.future.get_loop().call_soon(self._hand_over, *self._mail.popleft())

    def _hand_over(self, callback: Callable[[Any], None], content: object) -> None:
        if not self.future.done():
            callback(content)


class Scheduler:
    """Takes jobs from the event loop, and feeds them to the worker from a thread of its own."""

    def __init__(self, worker: Worker) -> None:
        self._worker = worker
        self._waiting: list[_Ticket] = []
        self._changed = threading.Condition()
        threading.Thread(target=self._serve, daemon=True).start()

    async def run(
        self, job: Job[R], on_news: Callable[[Any], None] = lambda news: None, *, idle: bool = False
    ) -> R:
        """The result of `job`, whose news may repeat. Cancelling the caller cancels the job.

        Raises `JobFailedError`, also when an `idle` job has to make way.
        """
        future: asyncio.Future[R] = asyncio.get_running_loop().create_future()
        self._queue(_Ticket(job, on_news, future, math.inf if idle else _FIRST_ALLOWANCE))
        return await future

    def _queue(self, ticket: _Ticket) -> None:
        with self._changed:
            self._waiting.append(ticket)
            self._changed.notify()

    def _serve(self) -> None:
        with suppress(JobFailedError):
            self._worker.run(WarmUp())
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting)
                ticket = min(self._waiting, key=lambda ticket: ticket.allowance)
                self._waiting.remove(ticket)
            if not ticket.future.done():
                self._carry_out(ticket)

    def _carry_out(self, ticket: _Ticket) -> None:
        ticket.started, ticket.displaced = monotonic(), False
        try:
            result = self._worker.run(
                ticket.job,
                lambda news: ticket.post(ticket.on_news, news),
                lambda: self._must_end(ticket),
            )
        except JobFailedError as failure:
            if ticket.displaced and str(failure) == CANCELLED and ticket.allowance < math.inf:
                while ticket.allowance < monotonic() - ticket.started:
                    ticket.allowance *= _GROWTH
                self._queue(ticket)
            else:
                ticket.post(ticket.future.set_exception, failure)
        except Exception as error:
            ticket.post(ticket.future.set_exception, JobFailedError(describe_fault(error)))
        else:
            ticket.post(ticket.future.set_result, result)

    def _must_end(self, ticket: _Ticket) -> bool:
        used_up = monotonic() - ticket.started > ticket.allowance
        with self._changed:
            others = [other.allowance for other in self._waiting if not other.future.done()]
        least = min(others, default=math.inf)
        ticket.displaced = least < ticket.allowance or (least == ticket.allowance and used_up)
        return ticket.displaced or ticket.future.done()
