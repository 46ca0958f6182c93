"""Starts a worker's process. The command does this first of all, so little is imported here."""

import os
import subprocess
import sys


def launch() -> subprocess.Popen[bytes]:
    """Raises `OSError`."""
    return subprocess.Popen(
        # -P keeps the working directory, which may be anyone's, off the module path.
        [sys.executable, "-P", "-m", "slint_server.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # The same witnesses on every run.
        env={**os.environ, "PYTHONHASHSEED": "0"},
        # Ctrl-C is the parent's to handle.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
