"""An SMT-LIB session that outlives its worker.

Each command runs in the worker, which is killed if it breaks the limit of time or memory. The
parent keeps the history of commands that have an effect, and a new worker is taken through it
before the next command.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, takewhile

from slint_dsl.smtlib.escapes import Spelling
from slint_dsl.source.diagnostics import Diagnostic, Span
from slint_engine.terms.result import Result
from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt.jobs import Command, Record, Respond, Response, Restore
from slint_server.analysis.smt.settings import CHECKS, Settings
from slint_server.worker.process import JobFailedError, Worker

_BATCH_SIZE = 200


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

    def responses(self, commands: Iterable[Command]) -> Iterator[Response]:
        """One for each command. `settings` are those after the last that was given."""
        waiting = deque(commands)
        while waiting:
            # A job for each assertion would take longer than reading it.
            batch = tuple(takewhile(_is_quick, islice(waiting, _BATCH_SIZE))) or (waiting[0],)
            job = Respond(batch, self.settings.options_for(batch[0].name, self._options))
            told: list[Response] = []
            reason = self._run(job, told)
            for response in told:
                self._note(waiting.popleft(), response)
                yield response
            if reason is not None and len(told) < len(batch):
                yield self._stopped(waiting.popleft(), reason)

    def _note(self, command: Command, response: Response) -> None:
        self.settings = response.settings or self.settings
        if response.is_failure or command.stray or not command.name.startswith(("get-", "echo")):
            self._record(Record(command, "refused" if response.error else "done", response.result))

    def _record(self, record: Record) -> None:
        if record.result is not None:
            # Only the last answer can be asked about, and witnesses may be large.
            if (at := self._last_answer) is not None:
                self._history[at] = replace(self._history[at], result=None)
            self._last_answer = len(self._history)
        self._history.append(record)

    def _run(self, job: Respond, told: list[Response]) -> str | None:
        """Gives the reason if the job fails."""
        try:
            if not (self._is_in_step and self._worker.run(job, told.append)):
                self._worker.run(Restore(self._spelling, tuple(self._history)))
                self._worker.keep_process()
                self._is_in_step = True
                self._worker.run(job, told.append)
        except JobFailedError as failure:
            self._is_in_step = False
            return str(failure)
        return None

    def _stopped(self, command: Command, reason: str) -> Response:
        span = Span(command.offset, command.offset + len(command.text))
        if command.name in CHECKS:
            result = Result(verdict="unknown", reason=reason)
            self._record(Record(command, "stopped", result))
            remark = Diagnostic(span, "warning", "unknown", reason)
            return Response("unknown", remarks=() if self.settings.prints_success else (remark,))
        self._record(Record(command, "stopped"))
        error = Diagnostic(span, "error", "limit", f"no response: {reason}")
        return Response(error=error, is_failure=True)


def _is_quick(command: Command) -> bool:
    return command.name.startswith(("assert", "declare-", "define-", "set-info"))
