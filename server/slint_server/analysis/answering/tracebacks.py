"""Logs the traceback of a fault, without the cost of loading `logging` on every start."""

import sys


def log_fault(message: str) -> None:
    """Call it while the exception is handled."""
    # Until somebody has imported the module, nobody can have asked for its messages.
    if logging := sys.modules.get("logging"):
        logging.getLogger("slint_server").debug(message, exc_info=True)
