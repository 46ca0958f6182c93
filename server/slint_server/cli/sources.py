"""Finds and reads the files that a command is given."""

import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from slint_dsl.source import encoding, limits
from slint_dsl.source.diagnostics import Diagnostic
from slint_dsl.source.sources import Sources
from slint_engine.support.records import record

STDIN = "-"
SLINT = ".slint"
SMTLIB = ".smt2"
PYTHON = ".py"

_MAX_SMTLIB_BYTES = 50_000_000
_INSTALLED = frozenset({"site-packages", "dist-packages", "node_modules"})


@record
class Source:
    """A file that a command was given, as it was read."""

    name: str
    decoded: encoding.Decoded

    @property
    def text(self) -> str:
        return self.decoded.text

    @property
    def sources(self) -> Sources:
        """What a job compiles. Every other file comes from disk."""
        return Sources.of(self.text, None if self.name == STDIN else self.name)

    def name_of(self, file: str | None) -> str:
        """What to call the file of a span: an imported one by its path from here, if below."""
        if file is None:
            return self.name
        path, here = Path(file), Path.cwd()
        return str(path.relative_to(here)) if path.is_relative_to(here) else file

    def text_of(self, file: str | None) -> str:
        """The text of the file of a span; empty if that has gone meanwhile."""
        if file is not None and is_python(self.name):
            from slint_dsl.python.reading.files import text_of

            return text_of(self.sources, file) or ""
        try:
            return self.text if file is None else self.sources.read(file).text
        except OSError:
            return ""

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """What there is to say about the encoding and the size."""
        return (self.decoded.diagnostic,) if self.decoded.diagnostic else ()


def is_smtlib(name: str) -> bool:
    return name.lower().endswith(SMTLIB)


def is_python(name: str) -> bool:
    return name.lower().endswith(PYTHON)


def read_source(name: str) -> Source:
    """Reads a file, or standard input for `-`. Raises `click.UsageError` if it cannot."""
    most = _MAX_SMTLIB_BYTES if is_smtlib(name) else limits.MAX_FILE_BYTES
    try:
        if is_python(name):
            from slint_dsl.python.limits import MAX_FILE_BYTES
            from slint_dsl.python.reading.files import decode

            with Path(name).open("rb") as stream:
                return Source(name, decode(stream.read(MAX_FILE_BYTES + 1)))
        if name != STDIN:
            with Path(name).open("rb") as stream:
                return Source(name, encoding.read(stream, max_bytes=most))
        if sys.stdin is None:
            raise click.UsageError("there is no standard input to read")
        # A reader of our own: one that is blocked in `sys.stdin` would hold up the exit.
        with open(sys.stdin.fileno(), "rb", closefd=False) as stream:
            return Source(name, encoding.read(stream, max_bytes=most))
    except OSError as error:
        raise click.UsageError(f"cannot read {name}: {error.strerror or error}") from error


def files_in(paths: Iterable[str], suffixes: tuple[str, ...], advice: str = "") -> list[str]:
    """The paths, with each folder replaced by its files that have one of `suffixes`.

    `advice` ends the message for a folder that has none.
    """
    names: list[str] = []
    for path in paths:
        if path == STDIN or not os.path.isdir(path):  # noqa: PTH112 (`Path` takes "" for ".")
            names.append(path)
        elif found := list(_walk(path, suffixes)):
            names += found
        else:
            raise click.UsageError(f"there are no {' or '.join(suffixes)} files in {path}{advice}")
    return list(dict.fromkeys(names))


def _walk(root: str, suffixes: tuple[str, ...]) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise click.UsageError(f"cannot read {error.filename}: {error.strerror}")

    installed: set[Path] = set()
    for folder, subfolders, files in os.walk(root, onerror=refuse):
        here = Path(folder)
        is_foreign = "pyvenv.cfg" in files or here.name in _INSTALLED or here.parent in installed
        if is_foreign and folder != root:
            installed.add(here)
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        for name in sorted(files):
            if here in installed and is_python(name):
                continue  # What a virtual environment holds is not the user's own code.
            if name.lower().endswith(suffixes) and not name.startswith("."):
                yield str(here / name)
