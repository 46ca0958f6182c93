"""A clock that moves only when a test says so, and a question that takes all the time it gets."""

import sys
import time
from importlib import import_module

from slint_engine.incremental.cache import OUT_OF_TIME, Cache
from slint_engine.support import budget

ENDLESS = "input endless: int\nprove endless != 1\n"
"""Under a `StillClock`, the solver spends on this `prove` whatever time it is allowed."""

_IMPORTED_LATE = (
    "slint_server.analysis.answering.answerer",
    "slint_server.analysis.explaining.explain",
    "slint_server.analysis.jobs.checking",
)


class StillClock:
    """Stands in for `monotonic` in this process, so that no load can make a question time out."""

    def __init__(self, monkeypatch):
        self.now = 0.0
        for name in _IMPORTED_LATE:
            import_module(name)
        for name, module in list(sys.modules.items()):
            if name.startswith("slint_") and vars(module).get("monotonic") is time.monotonic:
                monkeypatch.setattr(module, "monotonic", lambda: self.now)
        decide = Cache.decide

        def decide_or_spend(cache, part, *rest):
            if "endless" not in part.names:
                return decide(cache, part, *rest)
            self.now += budget.remaining()
            return OUT_OF_TIME

        monkeypatch.setattr(Cache, "decide", decide_or_spend)
