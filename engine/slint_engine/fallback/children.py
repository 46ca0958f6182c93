"""Starts a Python process that imports what this one does, and talks to it in pickles."""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any


class Child:
    """A process that takes one request, and is expected to end when its input closes.

    The input stays open after the request, so it also closes if this process is killed.
    """

    def __init__(self, *arguments: str) -> None:
        self.process = subprocess.Popen(
            # -P keeps the working directory, which may be anyone's, off the module path.
            [sys.executable, "-P", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def send(self, pickled: bytes) -> None:
        """A process that has died is not an error here: it just has no replies."""
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.write(pickled)
            self.process.stdin.flush()

    def replies(self) -> Iterator[Any]:
        """What the process writes, until it ends."""
        assert self.process.stdout
        with suppress(OSError, EOFError, MemoryError, pickle.UnpicklingError), self.process.stdout:
            while True:
                yield pickle.load(self.process.stdout)

    def close(self) -> None:
        """Closes the input, and waits for the process to end."""
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.close()
        self.process.wait()
