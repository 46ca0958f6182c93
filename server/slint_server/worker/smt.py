"""An SMT-LIB session that outlives its worker.

Each command runs in the worker, which is killed if it breaks the limit of time or memory. The
parent keeps the history of commands that have an effect, and a new worker is taken through it
before the next command.
"""

from dataclasses import replace

from slint_dsl.smtlib.escapes import Spelling
from slint_dsl.source.diagnostics import Diagnostic, Span
from slint_engine.terms.result import Result
from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt.jobs import Command, Record, Respond, Response, Restore
from slint_server.analysis.smt.settings import CHECKS, Settings
from slint_server.worker.process import JobFailedError, Worker


class RemoteSession:
    """The parent's side of a `Session`."""

    def __init__(self, worker: Worker, options: Options, spelling: Spelling) -> None:
        self.settings = Settings()
        self._worker = worker
        self._options = options
        self._spelling = spelling
        self._history: list[Record] = []
        self._last_answer: int | None = None
        self._is_in_step = False
        """Whether the worker's session, if it still has one, has seen all of the history."""

    def respond(self, name: str | None, command: Command) -> Response:
        """`name` is the first word of `command`."""
        options = self.settings.options_for(name, self._options)
        try:
            response = self._run(Respond(command, options))
        except JobFailedError as failure:
            return self._stopped(name, command, str(failure))
        self.settings = response.settings or self.settings
        is_query = name is not None and name.startswith(("get-", "echo"))
        if response.is_failure or command.stray or not is_query:
            self._record(Record(command, "refused" if response.error else "done", response.result))
        return response

    def _record(self, record: Record) -> None:
        if record.result is not None:
            # Only the last answer can be asked about, and witnesses may be large.
            if (at := self._last_answer) is not None:
                self._history[at] = replace(self._history[at], result=None)
            self._last_answer = len(self._history)
        self._history.append(record)

    def _run(self, job: Respond) -> Response:
        response = self._worker.run(job) if self._is_in_step else None
        if response is None:
            self._worker.run(Restore(self._spelling, tuple(self._history)))
            self._worker.keep_process()
            self._is_in_step = True
            response = self._worker.run(job)
        if response is None:
            raise JobFailedError("the solver's process ended unexpectedly")
        return response

    def _stopped(self, name: str | None, command: Command, reason: str) -> Response:
        self._is_in_step = False
        if name in CHECKS:
            result = Result(verdict="unknown", reason=reason)
            self._record(Record(command, "stopped", result))
            return Response("unknown")
        self._record(Record(command, "stopped"))
        span = Span(command.offset, command.offset + len(command.text))
        error = Diagnostic(span, "error", "limit", f"no response: {reason}")
        return Response(error=error, is_failure=True)
