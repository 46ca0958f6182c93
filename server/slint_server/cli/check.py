"""`sl-int check`: decides files, for people or as JSON."""

from __future__ import annotations

from collections import Counter
from contextlib import ExitStack, closing
from typing import TYPE_CHECKING

import click

from slint_server.analysis.answering.options import Engine, Escapes, Options
from slint_server.cli import batch, results, sources
from slint_server.cli.console import complain, say, say_python
from slint_server.cli.parameters import (
    claim_option,
    engine_option,
    escapes_option,
    json_option,
    python_option,
    refuse_claim,
    timeout_option,
)
from slint_server.cli.progress import Progress
from slint_server.worker.process import Worker

if TYPE_CHECKING:
    from slint_dsl.python.reading.environment import Environment


@click.command("check")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@json_option
@timeout_option
@engine_option
@click.option(
    "-j", "--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Files at a time."
)
@click.option("--strict", is_flag=True, help="Make warnings errors.")
@escapes_option
@python_option
@click.option("--python-files", is_flag=True, help="In folders, take .py files too.")
@claim_option
@click.pass_obj
def command(
    worker: Worker,
    paths: tuple[str, ...],
    as_json: bool,
    timeout: float,
    engine: Engine,
    jobs: int,
    strict: bool,
    escapes: Escapes,
    environment: Environment | None,
    python_files: bool,
    claim: str | None,
) -> None:
    """Decide .slint and .smt2 files, the claims in .py files, or folders of them.

    A PATH of - is .slint on standard input. The exit status is the first that applies: 2 an error,
    1 unsat or a refuted prove or claim, 3 unknown, else 0.
    """
    with ExitStack() as stack:
        suffixes = (sources.SLINT, sources.SMTLIB, *([sources.PYTHON] if python_files else []))
        advice = "" if python_files else "; --python-files takes .py files too"
        names = sources.files_in(paths, suffixes, advice)
        if len(names) > 1 or not sources.is_python(names[0]):
            refuse_claim(claim)
        more = range(min(jobs, len(names)) - 1)
        workers = [worker, *(stack.enter_context(closing(Worker())) for _ in more)]
        options = Options(timeout=timeout, engine=engine, escapes=escapes)
        statuses: Counter[int] = Counter()
        with Progress(len(names)) as progress:
            outcomes = batch.check_files(
                names,
                workers,
                options,
                strict=strict,
                environment=environment,
                claim=claim,
                unnamed={*names} - {*paths},
            )
            for outcome in outcomes:
                with progress.step():
                    if isinstance(outcome, click.UsageError):
                        complain(outcome.format_message())
                        statuses[results.ERROR] += 1
                        continue
                    source, report = outcome
                    statuses[results.status_of(report)] += 1
                    if as_json:
                        say(results.as_json(source.name, report))
                    elif len(names) == 1 or not results.has_no_claims(source, report):
                        write = say_python if sources.is_python(source.name) else say
                        write(results.for_people(source, report, in_full=len(names) == 1))
    if len(names) > 1 and not as_json:
        say(results.totals(statuses))
    raise SystemExit(results.worst(statuses))
