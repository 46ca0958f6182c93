"""Records what the time went into, so that an `unknown` can say which automata were growing."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic

from slint_engine.support.budget import UndecidedError

_NOTICEABLE_SECONDS = 0.005
_SHARE_OF_THE_SLOWEST = 0.25


class Growth:
    """The time that was spent on each thing. The search names terms."""

    def __init__(self) -> None:
        self._seconds: dict[Hashable, float] = {}

    def charge(self, things: Iterable[Hashable], seconds: float) -> None:
        for thing in dict.fromkeys(things):
            self._seconds[thing] = self._seconds.get(thing, 0) + seconds

    def culprits(self) -> list[Hashable]:
        """What took a good share of the time, the slowest first."""
        least = _SHARE_OF_THE_SLOWEST * max(self._seconds.values(), default=0)
        slow = [thing for thing, seconds in self._seconds.items() if seconds >= least]
        return sorted(slow, key=self._seconds.__getitem__, reverse=True)


_watchers: ContextVar[tuple[Growth, ...]] = ContextVar("watchers", default=())


@contextmanager
def watched() -> Iterator[Growth]:
    """Records the enclosed work. An enclosing record gets it too."""
    growth = Growth()
    token = _watchers.set((*_watchers.get(), growth))
    try:
        yield growth
    finally:
        _watchers.reset(token)


@contextmanager
def charged_to(things: Callable[[], Iterable[Hashable]]) -> Iterator[None]:
    """Charges the enclosed work to `things`, if it is slow or meets a limit."""
    start, met_a_limit = monotonic(), False
    try:
        yield
    except (UndecidedError, MemoryError):
        met_a_limit = True
        raise
    finally:
        seconds = monotonic() - start
        if met_a_limit or seconds > _NOTICEABLE_SECONDS:
            for growth in _watchers.get():
                growth.charge(things(), seconds)
