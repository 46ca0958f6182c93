"""The job that looks for the hints which take solving. It follows the verdicts."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from slint_engine.support.records import record
from slint_server.analysis.answering.findings import Findings, Question
from slint_server.analysis.answering.options import Options
from slint_server.analysis.jobs.base import ProgramJob

if TYPE_CHECKING:
    from slint_dsl.source.diagnostics import Diagnostic
    from slint_server.analysis.workbench import Loaded

_MOST_SECONDS = 2.0
_SHARE = 0.25
"""Of the time that the verdicts have left."""

_SUSPECT = re.compile(r"toLower|toUpper|trim|\\[bdswBDSW]|\$|/\w*i|\(\?\w*i")
"""Found in every text that Python would read differently, and in few others."""


@record
class FindHints(ProgramJob[None]):
    """Tells an `ascii-only` for each of the proved claims that Python's reading refutes."""

    proved: tuple[Question, ...]

    @classmethod
    def after(
        cls, findings: Findings, options: Options, *, spent: float | None = None
    ) -> FindHints | None:
        """The job for a text, unless it could find nothing.

        A report that waits for the hints gives the seconds `spent` on its verdicts.
        """
        proved = tuple(a.question for a in findings.in_order() if a.word == "proved")
        most = _MOST_SECONDS if spent is None else _MOST_SECONDS / 2
        seconds = min(most, (options.timeout - (spent or 0)) * _SHARE)
        if not (findings.outline and proved and seconds > 0):
            return None
        texts = filter(None, [findings.text, *findings.outline.files.values()])
        if not any(map(_SUSPECT.search, texts)):
            return None
        return cls(findings.sources, replace(options, timeout=seconds), proved)

    def work(self, loaded: Loaded, tell: Callable[[Diagnostic], None]) -> None:
        from slint_engine.support.budget import UndecidedError
        from slint_server.analysis.answering.ascii_only import hints_for

        with suppress(UndecidedError):
            for hint in hints_for(loaded.compilation, self.proved, loaded.cache):
                tell(hint)
