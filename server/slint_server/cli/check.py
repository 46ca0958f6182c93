"""`sl-int check`: decides files, for people or as JSON."""

from collections import Counter
from contextlib import ExitStack, closing

import click

from slint_server.analysis.answering.options import Engine, Escapes, Options
from slint_server.cli import batch, results, sources
from slint_server.cli.console import complain, say
from slint_server.cli.parameters import engine_option, escapes_option, json_option, timeout_option
from slint_server.cli.progress import Progress
from slint_server.worker.process import Worker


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
) -> None:
    """Decide .slint and .smt2 files, or folders of them.

    A PATH of - is .slint on standard input. The exit status is the first that applies: 2 an error,
    1 unsat or a refuted prove, 3 unknown, else 0.
    """
    with ExitStack() as stack:
        names = sources.files_in(paths, (sources.SLINT, sources.SMTLIB))
        more = range(min(jobs, len(names)) - 1)
        workers = [worker, *(stack.enter_context(closing(Worker())) for _ in more)]
        options = Options(timeout=timeout, engine=engine, escapes=escapes)
        statuses: Counter[int] = Counter()
        with Progress(len(names)) as progress:
            for outcome in batch.check_files(names, workers, options, strict=strict):
                with progress.step():
                    if isinstance(outcome, click.UsageError):
                        complain(outcome.format_message())
                        statuses[results.ERROR] += 1
                        continue
                    source, report = outcome
                    statuses[results.status_of(report)] += 1
                    if as_json:
                        say(results.as_json(source.name, report))
                    else:
                        say(results.for_people(source, report, in_full=len(names) == 1))
    if len(names) > 1 and not as_json:
        say(results.totals(statuses))
    raise SystemExit(results.worst(statuses))
