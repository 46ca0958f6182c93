"""What open files, and the solving of them, have in common in both languages."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field

from slint_server.analysis.answering.options import Options
from slint_server.lsp.bookmarks import Bookmarks
from slint_server.lsp.text import Text

LONGER = 4
"""By how much "try longer" multiplies the time."""


@dataclass(eq=False, kw_only=True)
class Solving:
    """The worker's work on one text, which may be under way."""

    options: Options
    task: asyncio.Task[None] | None = None
    news: asyncio.Event = field(default_factory=asyncio.Event)
    """Set when an answer arrives, and when solving ends."""
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    """Held while looking for the next witness, so that two requests cannot find the same."""

    @property
    def solving(self) -> bool:
        return self.task is not None and not self.task.done()

    async def until(self, suffices: Callable[[], bool]) -> None:
        """Returns also if solving ends before."""
        while self.solving and not suffices():
            self.news.clear()
            await self.news.wait()

    def longer_time(self, reason: str | None) -> float | None:
        """The seconds to offer, if the reason for an `unknown` is want of time."""
        ran_out = reason is not None and self.options.out_of_time in reason
        return self.options.timeout * LONGER if ran_out else None

    def stop(self) -> None:
        if self.task is not None:
            self.task.cancel()
            self.task = None
            self.news.set()


@dataclass(eq=False)
class OpenFile:
    """A file that is open in the editor."""

    uri: str
    version: int
    snapshot: Text
    lensed: Bookmarks = field(default_factory=Bookmarks)
    """The lines that had a code lens when the text last had no errors."""
    timers: dict[str, asyncio.TimerHandle] = field(default_factory=dict)

    def schedule(self, purpose: str, delay: float, work: Callable[[], object]) -> None:
        """Does nothing while something is planned for that purpose."""

        def fire() -> None:
            del self.timers[purpose]
            work()

        if purpose not in self.timers:
            self.timers[purpose] = asyncio.get_running_loop().call_later(delay, fire)

    def cancel_timer(self, purpose: str) -> None:
        if timer := self.timers.pop(purpose, None):
            timer.cancel()

    def cancel_timers(self) -> None:
        for purpose in list(self.timers):
            self.cancel_timer(purpose)
