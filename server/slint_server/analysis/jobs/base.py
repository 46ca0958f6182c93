"""What the jobs on a source file share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from slint_dsl.source.sources import Sources
from slint_engine.support.records import record
from slint_server.analysis.answering.options import Options

if TYPE_CHECKING:
    from slint_server.analysis.workbench import Loaded, Workbench

R = TypeVar("R")

Tell: TypeAlias = Callable[[Any], None]
"""Passes news to whoever waits for the job, ahead of its result."""


@record
class SourceJob:
    """Work on sources, which may have errors."""

    sources: Sources
    options: Options


@record
class ProgramJob(SourceJob, ABC, Generic[R]):
    """Work on sources that are known to have no errors. A subclass writes only `work`."""

    @abstractmethod
    def work(self, loaded: Loaded, tell: Tell) -> R:
        """Runs under the time limit of `options`."""

    def run(self, bench: Workbench, tell: Tell) -> R:
        from slint_engine.support import budget

        # Compiling has limits of its own. Under ours, its errors would depend on the time-out.
        loaded = bench.load(self.sources, self.options.engine)
        with budget.time_limit(self.options.timeout):
            return self.work(loaded, tell)
