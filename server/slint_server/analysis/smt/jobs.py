"""The jobs behind `sl-int smt`, and the plain data that they take and give.

The session lives in the worker from one job to the next. The parent imports this module only to
name a job, so the solver is imported where a job runs.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from time import monotonic
from typing import TYPE_CHECKING, Literal

from slint_server.analysis.answering.options import Options

if TYPE_CHECKING:
    from slint_dsl.smtlib.escapes import Spelling
    from slint_dsl.source.diagnostics import Diagnostic
    from slint_engine.terms.result import Result
    from slint_server.analysis.smt.session import Session
    from slint_server.analysis.smt.settings import Settings

_BATCH_SECONDS = 0.1

_session: Session | None = None
"""That of this process, if it is a worker."""


@dataclass(frozen=True)
class Command:
    """One command of a script, as text."""

    name: str
    """Its first word, if it starts with one."""
    text: str
    offset: int
    stray: str = ""
    """What stands between the command before and this one, unless that is blank or a comment."""


@dataclass(frozen=True)
class Response:
    text: str | None = None
    error: Diagnostic | None = None
    is_failure: bool = False
    """An error that asks for a model or core where there is none is no failure: scripts do that."""
    warning: Diagnostic | None = None
    """About the script so far."""
    settings: Settings | None = None
    """If they have changed."""
    result: Result | None = None
    """Of a `check-sat`."""
    remarks: tuple[Diagnostic, ...] = ()
    """For a person: which assertions made a `check-sat` meet a limit, and what to try."""


@dataclass(frozen=True)
class Record:
    """A past command and how it went: enough to repeat its effect without solving."""

    command: Command
    outcome: Literal["done", "refused", "stopped"]
    """It is `stopped` if it met a limit of time or memory, or a fault."""
    result: Result | None = None


@dataclass(frozen=True)
class Restore:
    """Starts a session and takes it through `history`.

    That needs no time limit, since each command that is repeated has ended once before.
    """

    spelling: Spelling
    history: tuple[Record, ...]
    options: Options = field(default_factory=lambda: Options(timeout=math.inf))

    def run(self, bench: object, tell: object) -> None:
        from slint_server.analysis.smt.session import Session

        global _session
        _session = None
        session = Session(self.spelling)
        for record in self.history:
            session.repeat(record)
        _session = session


@dataclass(frozen=True)
class Respond:
    """Tells the response to one command after another, and at least to the first.

    It starts none after a moment has passed, so that each has the whole of the job's time-out. The
    result is false if this process has no session yet.
    """

    commands: tuple[Command, ...]
    options: Options

    def run(self, bench: object, tell: Callable[[Response], None]) -> bool:
        global _session
        # A fault may leave the session half changed, so it is put back only at the end.
        session, _session = _session, None
        if session is None:
            return False
        last_start = monotonic() + _BATCH_SECONDS
        for command in self.commands:
            tell(session.respond(command, self.options))
            if monotonic() > last_start:
                break
        _session = session
        return True
