"""What the commands on a single `.slint` file begin with."""

from collections.abc import Iterator
from contextlib import contextmanager

import click

from slint_server.analysis.answering.findings import Outline
from slint_server.analysis.answering.options import Options
from slint_server.analysis.jobs.checking import Compile
from slint_server.cli.console import plain, say, verdict
from slint_server.cli.excerpts import show_diagnostics
from slint_server.cli.results import ERROR, UNKNOWN
from slint_server.cli.sources import Source, is_python, is_smtlib, read_source
from slint_server.worker.process import JobFailedError, Worker


@contextmanager
def open_program(worker: Worker, name: str, options: Options) -> Iterator[tuple[Source, Outline]]:
    """A file without errors. Its errors, or a job that fails meanwhile, end the command."""
    if is_smtlib(name):
        raise click.UsageError(f"{name} is SMT-LIB; translate it with `sl-int convert --to slint`")
    if is_python(name):
        raise click.UsageError(f"{name} is Python; call its claims there, or try `sl-int check`")
    source = read_source(name)
    try:
        outline = (
            Outline() if source.decoded.failed else worker.run(Compile(source.sources, options))
        )
        found = source.diagnostics + outline.diagnostics + outline.imported_errors
        show_diagnostics(source, found, outline.files)
        if not outline.questions:
            raise SystemExit(ERROR)
        yield source, outline
    except JobFailedError as failure:
        raise give_up(name, str(failure)) from None


def give_up(name: str, reason: str) -> SystemExit:
    say(f"{plain(name)}: {verdict('unknown')}: {plain(reason)}", err=True)
    return SystemExit(UNKNOWN)
