"""Compares the campaign's verdicts between two checkouts: `python -m tests.campaign.verdicts`.

`record` may run inside another checkout, even one that lacks this file, so it uses nothing of the
campaign but `schedule`, `trials` and `CHECKS`.
"""

import csv
import os
import subprocess
import sys
from collections import Counter
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

import click

_EXISTING = click.Path(exists=True, dir_okay=False, path_type=Path)
_UNSETTLED = {"unknown", "a lone unsat", "unconfirmed", "disputed"}
"""Outcomes that may come and go with a time limit, ours or a peer's."""


@contextmanager
def recording(path):
    """Gives a function that adds a trial. Rows are written at once, in case the run is killed."""
    with path.open("w", newline="", encoding="utf-8", buffering=1) as stream:
        rows = csv.writer(stream)
        rows.writerow(["check", "seed", "outcome"])
        yield lambda trial: rows.writerow([trial.check, trial.seed, trial.outcome])


def write(path, trials):
    with recording(path) as add:
        for trial in trials:
            add(trial)


def _read(path):
    with path.open(newline="", encoding="utf-8-sig") as stream:
        try:
            return {(x["check"], int(x["seed"])): x["outcome"] for x in csv.DictReader(stream)}
        except (KeyError, TypeError, ValueError):
            raise click.UsageError(f"{path} needs the columns check, seed and outcome") from None


@click.group()
def main():
    """Compares the campaign's verdicts between two checkouts."""


@main.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--checkout",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help="Run the campaign and the product of this checkout.",
)
@click.option("--count", type=click.IntRange(1), required=True, help="How many problems.")
@click.option("--seed", default=0, show_default=True, help="Of each check's first problem.")
@click.option("--jobs", type=click.IntRange(1), default=1, show_default=True)
def record(file, checkout, count, seed, jobs):
    """Runs every check, and writes the check, seed and outcome of each problem to FILE."""
    if checkout:
        if not (checkout / "tests" / "campaign").is_dir():
            raise click.UsageError(f"{checkout} has no tests/campaign")
        roots = os.pathsep.join(str(checkout / name) for name in ("", "engine", "dsl", "server"))
        options = [f"--count={count}", f"--seed={seed}", f"--jobs={jobs}"]
        command = [sys.executable, "-P", __file__, "record", *options, file.resolve()]
        sys.exit(subprocess.call(command, cwd=checkout, env=os.environ | {"PYTHONPATH": roots}))
    from tests.campaign.running import schedule, trials
    from tests.campaign.trials import CHECKS

    problems = islice(schedule(list(CHECKS), seed), count)
    write(file, trials(problems, jobs=jobs, shrinking_seconds=0))


@main.command()
@click.argument("before", type=_EXISTING)
@click.argument("after", type=_EXISTING)
def compare(before, after):
    """Lists the problems of both records whose outcomes differ.

    Exits with 1 if an outcome changed, other than to or from one that a time limit can cause.
    """
    old, new = _read(before), _read(after)
    shared = sorted(old.keys() & new.keys())
    if not shared:
        raise click.UsageError("the two records have no problem in common")
    tally = Counter(_change(old[problem], new[problem]) for problem in shared)
    for check, seed in shared:
        if old[check, seed] != new[check, seed]:
            click.echo(f"{check} --seed {seed}: {old[check, seed]} -> {new[check, seed]}")
    counts = (f"{tally[word]} {word}" for word in ("same", "gained", "lost", "changed"))
    click.echo(f"{len(shared)} problems in both: {', '.join(counts)}")
    sys.exit(bool(tally["changed"]))


def _change(old, new):
    if old == new or {old, new} <= _UNSETTLED:
        return "same"
    if new in _UNSETTLED:
        return "lost"
    return "gained" if old in _UNSETTLED and new != "FAULT" else "changed"


if __name__ == "__main__":
    main()
