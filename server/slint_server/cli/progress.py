"""A progress bar on standard error, where that is a terminal."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    import rich.progress

_PATIENCE = 0.6
"""Seconds before the bar appears. Quick checks never load the library that draws it."""


class Progress:
    """Counts files as they are done. A thread draws the bar while the context is open."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._lock = threading.Lock()
        self._bar: rich.progress.Progress | None = None
        self._ended = threading.Event()

    def __enter__(self) -> Self:
        if sys.stderr.isatty():
            threading.Thread(target=self._draw, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._ended.set()
            self._hide()

    @contextmanager
    def step(self) -> Iterator[None]:
        """Counts one more as done, and keeps the bar out of the way of what is printed."""
        with self._lock:
            self._done += 1
            if sys.stdout.isatty():
                self._hide()
            yield

    def _hide(self) -> None:
        if self._bar is not None and self._bar.live.is_started:
            self._bar.stop()

    def _draw(self) -> None:
        if self._ended.wait(_PATIENCE):
            return
        from rich import progress
        from rich.console import Console

        bar = self._bar = progress.Progress(
            "checking",
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        task = bar.add_task("", total=self._total)
        while not self._ended.wait(0.1):
            with self._lock:
                if not self._ended.is_set():
                    bar.start()
                    bar.update(task, completed=self._done, refresh=True)
