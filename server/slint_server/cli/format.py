"""`sl-int format`: lays files out, keeping their encoding and line ends."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import click

from slint_server.cli.console import complain, plain, say
from slint_server.cli.excerpts import show_diagnostics
from slint_server.cli.results import ERROR, FAILED, PASSED, worst
from slint_server.cli.sources import SLINT, STDIN, files_in, is_smtlib, read_source

_UNREADABLE = ("syntax", "encoding", "limit")


@click.command("format")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option("--check", is_flag=True, help="Change nothing; exit with 1 if a file would change.")
def command(paths: tuple[str, ...], check: bool) -> None:
    """Format .slint files in place, or folders of them.

    A PATH of - formats standard input to standard output.
    """
    statuses = set()
    for name in files_in(paths, (SLINT,)):
        try:
            statuses.add(_format(name, check))
        except click.UsageError as error:
            complain(error.format_message())
            statuses.add(ERROR)
    raise SystemExit(worst(statuses))


def _format(name: str, check: bool) -> int:
    from slint_dsl.slint.compiler import compile_source
    from slint_dsl.slint.editing.formatting import format_source

    if is_smtlib(name):
        raise click.UsageError(f"{name} is SMT-LIB; only {SLINT} files can be formatted")
    source = read_source(name)
    show_diagnostics(source, source.diagnostics)
    if source.decoded.failed:
        return ERROR
    # The layout around a syntax error would be a guess.
    if mistakes := [d for d in compile_source(source.sources).diagnostics if d.code in _UNREADABLE]:
        show_diagnostics(source, mistakes)
        return ERROR
    text = format_source(source.text)
    if name == STDIN and not check:
        sys.stdout.buffer.write(source.decoded.encode(text))
    elif text != source.text and check:
        say(f"would format {plain(name)}")
        return FAILED
    elif text != source.text:
        try:
            _replace(Path(name).resolve(), source.decoded.encode(text))
        except OSError as error:
            raise click.UsageError(f"cannot write {name}: {error.strerror}") from error
        say(f"formatted {plain(name)}")
    return PASSED


def _replace(path: Path, content: bytes) -> None:
    """Whatever happens, `path` holds either all of its old content or all of the new."""
    # Renaming asks only the folder for permission, but a read-only file must stay as it is.
    path.open("r+b").close()
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=".sl-int-", suffix=".tmp")
    draft = Path(name)
    try:
        with os.fdopen(handle, "wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(handle)
        shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
