"""Has the claims of a Python file answered, although one of them may kill the worker.

They go to the worker together. If it is lost, those without an answer go to the next one at a time,
so that a second loss costs only the claim that causes it.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from time import monotonic
from typing import Any

from slint_dsl.python.claims import Claim, Found
from slint_server.analysis.python.findings import ClaimAnswer
from slint_server.analysis.python.jobs import CheckClaims
from slint_server.worker.jobs import WarmUp
from slint_server.worker.process import JobFailedError, WorkerLostError
from slint_server.worker.protocol import Job

_OVERTIME = 0.25
"""Of the time limit: the least that is left for the others, when one claim has used up all."""
_LEAST_SECONDS = 1.0


class Attempts:
    """Run each of `jobs` inside `guard`, with `take` for its news. Each claim gets an answer."""

    def __init__(
        self, job: CheckClaims, claims: Sequence[Claim], tell: Callable[[ClaimAnswer], None]
    ) -> None:
        self._job, self._tell = job, tell
        self._open = {claim.name: claim for claim in claims}
        self._failure: JobFailedError | None = None

    def take(self, news: Found | ClaimAnswer) -> None:
        if isinstance(news, ClaimAnswer):
            self._open.pop(news.claim.name, None)
            self._tell(news)

    @contextmanager
    def guard(self) -> Iterator[None]:
        self._failure = None
        try:
            yield
        except JobFailedError as failure:
            self._failure = failure

    def jobs(self) -> Iterator[Job[Any]]:
        options = self._job.options
        ends = monotonic() + options.timeout
        yield self._job
        reason = str(self._failure or options.out_of_time)
        if isinstance(self._failure, WorkerLostError) and len(self._open) > 1:
            yield from self._one_at_a_time(max(ends - monotonic(), options.timeout * _OVERTIME))
        for name in list(self._open):
            self._give_up(name, reason)

    def _one_at_a_time(self, seconds: float) -> Iterator[Job[Any]]:
        # Claims are taken in order, so the first without an answer is the likely cause.
        suspect, *waiting = self._open
        is_cleared = False
        while waiting and seconds > 0:
            yield WarmUp(python=True)
            if self._failure:
                return
            share = max(seconds / len(waiting), min(seconds, _LEAST_SECONDS))
            options = replace(self._job.options, timeout=round(share, 2) or share)
            name, started = waiting.pop(0), monotonic()
            yield replace(self._job, only=(name,), options=options)
            seconds -= monotonic() - started
            if name in self._open:
                self._give_up(name, str(self._failure or options.out_of_time))
            if self._failure and not is_cleared:
                is_cleared = True
                waiting.append(suspect)

    def _give_up(self, name: str, reason: str) -> None:
        self.take(ClaimAnswer(self._open[name], "unknown", reason=reason))
