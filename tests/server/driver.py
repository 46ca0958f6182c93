"""Runs the `sl-int` command as a user does."""

import json
import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "slint_server"]


def sl_int(*arguments, stdin="", env=None, encoding="utf-8"):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding=encoding,
        env=os.environ | {"PYTHONIOENCODING": encoding} | (env or {}),
        timeout=120,
    )
    assert "Traceback" not in done.stderr
    return done


def json_lines(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def write(folder, **files):
    """Writes each text to `NAME.slint`, and gives the paths."""
    paths = [folder / f"{name}.slint" for name in files]
    for path, text in zip(paths, files.values(), strict=True):
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return paths
