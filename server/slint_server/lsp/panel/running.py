"""Does the panel's work at once where that is quick, and else in the worker.

The panel asks at every move of the cursor. A job for the worker makes a long solve start over, so
only the rare slow one may go there.
"""

from typing import TypeVar

from slint_engine.support import budget
from slint_server.analysis.jobs.panel import PanelJob
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import Snapshot
from slint_server.worker.process import JobFailedError

R = TypeVar("R")

_MOMENT = 0.1


async def carry_out(server: Server, snapshot: Snapshot, job: PanelJob[R]) -> R:
    """Raises `JobFailedError`."""
    compilation = snapshot.compilation
    try:
        with budget.time_limit(_MOMENT):
            return job.on(compilation)
    except budget.OutOfTimeError:
        pass
    except budget.UndecidedError as failure:
        raise JobFailedError(str(failure)) from None
    return await server.scheduler.run(job)
