"""What passes between a parent and its worker: pickles on the worker's standard streams."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterator
from typing import IO, TYPE_CHECKING, Any, Literal, NamedTuple, Protocol, TypeVar

if TYPE_CHECKING:
    from slint_server.analysis.answering.options import Options
    from slint_server.analysis.workbench import Workbench

R_co = TypeVar("R_co", covariant=True)


class Job(Protocol[R_co]):
    """A piece of work. It, its news and its result are plain data: terms stay in the worker."""

    @property
    def options(self) -> Options:
        """The job keeps to the time-out here. If it does not, the worker is killed."""

    def run(self, bench: Workbench, tell: Callable[[Any], None]) -> R_co:
        """Runs in the worker. `tell` sends news to the parent at once.

        If the class sets `tells_in_bursts`, news may wait a moment, and be lost in a crash.
        """


class Reply(NamedTuple):
    kind: Literal["begun", "news", "result", "failure"]
    content: Any = None
    """For news, a list."""


CANCEL = "cancel"
"""Sent instead of a job, to end the one that was sent last."""


def send(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    stream.flush()


def messages(stream: IO[bytes]) -> Iterator[Any]:
    """What arrives until the other side is gone."""
    try:
        while True:
            yield pickle.load(stream)
    except (EOFError, OSError, pickle.UnpicklingError):
        return
