"""Time and size limits. The solver's loops call `check`, so that a search can end anywhere."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from time import monotonic

MAX_STRING_LENGTH = 10_000_000
"""The longest string that is ever built, as a witness or as a value on the way."""

MAX_STATES = 400_000
"""The largest automaton that is ever built. It keeps the solver below about 1 GB."""


class UndecidedError(Exception):
    """The solver gives up. The message is the reason that users read."""


class OutOfTimeError(UndecidedError):
    def __init__(self) -> None:
        super().__init__("the time limit was reached")


@dataclass
class Deadline:
    at: float
    outer: "Deadline | None" = None
    interrupts: list[Callable[[], None]] = field(default_factory=list)

    def expire(self) -> None:
        """Ends the work under this deadline at its next check. Any thread may call this."""
        self.at = -math.inf
        for interrupt in list(self.interrupts):
            interrupt()

    def remaining(self) -> float:
        own = self.at - monotonic()
        return own if self.outer is None else min(own, self.outer.remaining())


_current: ContextVar[Deadline | None] = ContextVar("deadline", default=None)


@contextmanager
def time_limit(seconds: float | None) -> Iterator[Deadline]:
    """Limits the enclosed work. An enclosing limit stays in force."""
    deadline = Deadline(math.inf if seconds is None else monotonic() + seconds, _current.get())
    token = _current.set(deadline)
    try:
        yield deadline
    finally:
        _current.reset(token)


@contextmanager
def interrupted_by(interrupt: Callable[[], None]) -> Iterator[None]:
    """For foreign code that never calls `check`: expiring a deadline calls `interrupt`."""
    deadlines = []
    deadline = _current.get()
    while deadline is not None:
        deadline.interrupts.append(interrupt)
        deadlines.append(deadline)
        deadline = deadline.outer
    try:
        yield
    finally:
        for deadline in deadlines:
            deadline.interrupts.remove(interrupt)


def remaining() -> float:
    """Seconds left: infinite without a limit, and 0 once it is over, which can happen any time."""
    deadline = _current.get()
    return math.inf if deadline is None else max(deadline.remaining(), 0.0)


@dataclass
class _SideJob:
    turn: Callable[[], float]
    due: float


_side_job: ContextVar[_SideJob | None] = ContextVar("side_job", default=None)


@contextmanager
def meanwhile(turn: Callable[[], float], due: float) -> Iterator[None]:
    """The enclosed work calls `turn` at its first `check` after the time `due`.

    `turn` returns when it is next due. This needs no thread, from which terms could not be built.
    """
    token = _side_job.set(_SideJob(turn, due))
    try:
        yield
    finally:
        _side_job.reset(token)


def check() -> None:
    if (job := _side_job.get()) and monotonic() >= job.due:
        job.due = math.inf
        job.due = job.turn()
    if remaining() <= 0:
        raise OutOfTimeError


_most_states: ContextVar[int] = ContextVar("most_states", default=MAX_STATES)


@contextmanager
def state_limit(states: int) -> Iterator[None]:
    """For work that is only worth doing if its automata stay small."""
    token = _most_states.set(min(states, _most_states.get()))
    try:
        yield
    finally:
        _most_states.reset(token)


def most_states() -> int:
    return _most_states.get()


def check_length(length: int) -> None:
    if length > MAX_STRING_LENGTH:
        raise UndecidedError(
            f"it takes a string of more than {MAX_STRING_LENGTH:,} characters, "
            "which is too long to build"
        )
