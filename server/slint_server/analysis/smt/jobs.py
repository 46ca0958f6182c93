"""The jobs behind `sl-int smt`, and the plain data that they take and give.

The session lives in the worker from one job to the next. The parent imports this module only to
name a job, so the solver is imported where a job runs.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from slint_server.analysis.answering.options import Options

if TYPE_CHECKING:
    from slint_dsl.smtlib.escapes import Spelling
    from slint_dsl.source.diagnostics import Diagnostic
    from slint_engine.terms.result import Result
    from slint_server.analysis.smt.session import Session
    from slint_server.analysis.smt.settings import Settings

_session: Session | None = None
"""That of this process, if it is a worker."""


@dataclass(frozen=True)
class Command:
    """One command of a script, as text."""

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
    """Carries out a command. The result is `None` if this process has no session yet."""

    command: Command
    options: Options

    def run(self, bench: object, tell: object) -> Response | None:
        global _session
        # A fault may leave the session half changed, so it is put back only after a response.
        session, _session = _session, None
        if session is None:
            return None
        response = session.respond(self.command, self.options)
        _session = session
        return response
