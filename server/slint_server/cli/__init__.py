"""The `sl-int` command. Each subcommand is a module, imported only when it is called."""

import gc
import sys
from contextlib import closing, suppress

from slint_server.worker.launching import launch

_SOLVING = ("check", "explain", "run", "witnesses", "smt", "lsp")


def main() -> None:
    """Ends with `SystemExit`."""
    # Nearly all that a short command makes lives to its end, so collecting seldom finds anything.
    gc.set_threshold(50_000, 20, 20)
    try:
        launched = None
        # Most of a quick check is the worker's imports, so they begin before any of our own.
        if sys.argv[1:2] and sys.argv[1] in _SOLVING:
            with suppress(OSError):  # The first job will try again, and report it.
                launched = launch()
        from slint_server.worker.process import Worker

        with closing(Worker(launched=launched)) as worker:
            from slint_server.cli.group import dispatch

            status = dispatch(worker)
    except KeyboardInterrupt:
        status = 130
    finally:
        gc.freeze()  # Or Python would look every object over on its way out.
    raise SystemExit(status)
