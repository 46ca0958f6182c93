"""Gets a new worker ready for one `.slint` text, with the loading shared between two processes.

Most of a small check is loading. textX and its grammar are a quarter of the worker's, and the
parent would be idle meanwhile. So the parent has textX read the statements, and passes that on.
"""

from contextlib import suppress
from threading import Thread

from slint_server.worker.jobs import LearnShapes, WarmUp
from slint_server.worker.process import Worker

_LONGEST_TEXT = 20_000
"""Characters. A longer text is left to the worker, where time and memory are limited."""
_PATIENCE = 1.0
"""Seconds for which a worker that is ready waits for the parent."""


def warm_up_for(text: str, worker: Worker) -> None:
    """Raises `JobFailedError`. The worker can still load textX, should it meet another shape."""
    if len(text) > _LONGEST_TEXT or "import" in text:
        worker.run(WarmUp())
        return
    jobs: list[LearnShapes] = []

    def read() -> None:
        from slint_dsl.slint.parsing.ahead import readings_for

        with suppress(Exception):  # The worker will meet the same fault, and report it.
            jobs.append(LearnShapes(readings_for(text)))

    reader = Thread(target=read, daemon=True)
    reader.start()
    worker.run(WarmUp(grammar=False))
    reader.join(_PATIENCE)
    worker.run(jobs[0] if jobs else WarmUp())
