"""The parent's side of a worker: starts it, gives it jobs, and enforces time and memory.

The engine watches its own deadline, so a job normally ends by itself and the cache lives on.
Killing the process is the backstop, and costs only the job that was running.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from time import monotonic
from typing import IO, TYPE_CHECKING, Any, TypeVar

from slint_server.analysis.wording.faults import killed_for_memory, killed_for_time
from slint_server.worker.launching import launch
from slint_server.worker.protocol import CANCEL, Job, Reply, messages, send

if TYPE_CHECKING:
    import psutil

R = TypeVar("R")

MEMORY_LIMIT = 1_500_000_000
"""Bytes of resident memory, for a worker and its descendants together."""

GRACE = 1.0
"""Seconds that a job has to end by itself, after its time-out or a cancellation."""

CANCELLED = "solving was cancelled"

_START_SECONDS = 60.0
_WATCH_SECONDS = 0.1
_FIRST_WATCH_SECONDS = 0.5


class JobFailedError(Exception):
    """A job gave no result. The message is the reason that users read."""


class WorkerLostError(JobFailedError):
    """The process is gone: it broke a limit and was killed, or it died."""


class WorkerDiedError(WorkerLostError):
    """The process ended without being told to."""


class _NotBegunError(WorkerDiedError):
    """It ended before it took the job, so the job is not to blame."""


class _Process:
    """One worker process, and the queues of messages to it and from it."""

    def __init__(self, popen: subprocess.Popen[bytes]) -> None:
        self.popen = popen
        self.ready = False
        self.replies: SimpleQueue[Reply | None] = SimpleQueue()
        self.requests: SimpleQueue[object] = SimpleQueue()
        # Pipes block, and the thread that watches the limits must not.
        threading.Thread(target=self._read, args=(self.popen.stdout,), daemon=True).start()
        threading.Thread(target=self._write, args=(self.popen.stdin,), daemon=True).start()

    def _read(self, stream: IO[bytes]) -> None:
        try:
            with stream:
                for reply in messages(stream):
                    self.replies.put(reply)
        finally:
            self.replies.put(None)

    def _write(self, stream: IO[bytes]) -> None:
        with suppress(OSError), stream:
            for request in iter(self.requests.get, None):
                send(stream, request)

    def memory(self) -> int:
        """Its own and its descendants'.

        Other solvers run as its children. In a virtual environment on Windows so does the worker
        itself, since `python.exe` there is only a launcher.
        """
        import psutil

        total = 0
        for member in self._family():
            with suppress(psutil.Error):
                total += member.memory_info().rss
        return total

    def _family(self) -> "list[psutil.Process]":
        import psutil

        try:
            head = psutil.Process(self.popen.pid)
            return [head, *head.children(recursive=True)]
        except psutil.Error:
            return []

    def kill(self) -> None:
        # Once the process has been waited for, its id may be another's.
        if self.popen.returncode is None:
            self._kill_descendants()
        self.popen.kill()
        self.requests.put(None)
        self.popen.wait()

    def _kill_descendants(self) -> None:
        if sys.platform == "win32":
            import psutil

            for member in self._family():
                with suppress(psutil.Error):
                    member.kill()
        else:
            with suppress(OSError):  # It leads a process group of its own.
                os.killpg(self.popen.pid, signal.SIGKILL)


class Worker:
    """One thread runs jobs; any other may `close`. A lost process is replaced at the next job."""

    def __init__(
        self, *, memory_limit: int = MEMORY_LIMIT, launched: subprocess.Popen[bytes] | None = None
    ) -> None:
        """`launched` is a process that was started ahead, so that its imports overlap ours."""
        self._memory_limit = memory_limit
        self._lock = threading.Lock()
        self._closed = False
        self._process: _Process | None = _Process(launched) if launched else None
        self._next_watch = monotonic() + _FIRST_WATCH_SECONDS
        self._swollen = False

    def start(self) -> _Process:
        """Starts the process ahead of the next job, so that its imports overlap the caller's."""
        with self._lock:
            if self._closed:
                raise JobFailedError(CANCELLED)
            # What earlier jobs left in memory must not be held against the next one.
            if self._process and (self._swollen or self._process.popen.poll() is not None):
                self._process.kill()
                self._process = None
            if self._process is None:
                try:
                    self._process = _Process(launch())
                except OSError as error:
                    raise JobFailedError(f"the solver could not be started: {error}") from error
                self._swollen = False
                self._next_watch = monotonic() + _FIRST_WATCH_SECONDS
            return self._process

    def keep_process(self) -> None:
        """The next job needs what the last one left in memory, however much that is."""
        self._swollen = False

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._process:
                self._process.kill()

    def run(
        self,
        job: Job[R],
        on_news: Callable[[Any], None] = lambda news: None,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> R:
        """Waits for `job`. Raises `JobFailedError` if it fails, is cancelled or breaks a limit."""
        try:
            kind, content = self._attempt(job, on_news, cancelled)
        except _NotBegunError:
            kind, content = self._attempt(job, on_news, cancelled)
        if kind == "failure":
            raise JobFailedError(content)
        result: R = content
        return result

    def _attempt(
        self, job: Job[R], on_news: Callable[[Any], None], cancelled: Callable[[], bool]
    ) -> Reply:
        process = self.start()
        process.requests.put(job)
        try:
            return self._await(process, job, on_news, cancelled)
        except BaseException:
            process.kill()
            raise

    def _await(
        self,
        process: _Process,
        job: Job[R],
        on_news: Callable[[Any], None],
        cancelled: Callable[[], bool],
    ) -> Reply:
        allowed = job.options.timeout + GRACE
        kill_at = monotonic() + (allowed if process.ready else _START_SECONDS)
        begun = told_to_end = False
        while True:
            try:
                reply = process.replies.get(timeout=0.01)
            except Empty:
                pass
            else:
                if reply is None:
                    died = WorkerDiedError if begun else _NotBegunError
                    raise died("the solver's process ended unexpectedly")
                if reply.kind == "begun":
                    begun = process.ready = True
                    kill_at = monotonic() + (GRACE if told_to_end else allowed)
                elif reply.kind == "news":
                    for news in reply.content:
                        on_news(news)
                else:
                    return Reply("failure", CANCELLED) if told_to_end else reply
            if not told_to_end and cancelled():
                told_to_end = True
                process.requests.put(CANCEL)
                if process.ready:
                    kill_at = min(kill_at, monotonic() + GRACE)
            if monotonic() > kill_at and process.replies.empty():
                if told_to_end:
                    raise JobFailedError(CANCELLED)
                raise WorkerLostError(killed_for_time(job.options.out_of_time))
            self._watch_memory(process)

    def _watch_memory(self, process: _Process) -> None:
        if monotonic() > self._next_watch:
            self._next_watch = monotonic() + _WATCH_SECONDS
            used = process.memory()
            self._swollen = used > self._memory_limit / 3
            if used > self._memory_limit:
                raise WorkerLostError(killed_for_memory(self._memory_limit))
