"""Runs SL_int, z3 and cvc5 side by side: `python -m benchmarks.compare FOLDER`."""

import csv
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import click
from rich.console import Console
from rich.progress import track

from benchmarks.measuring import BASELINE, Measurement, baseline_option, measure
from benchmarks.solvers import PEERS, SOLVERS
from benchmarks.startup import start_up
from benchmarks.summary import Comparison, family_of

_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command(context_settings={"show_default": True})
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--answers",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A CSV table with the columns `file` (below FOLDER) and `answer`.",
)
@click.option(
    "--solver",
    "solvers",
    type=click.Choice(list(SOLVERS)),
    multiple=True,
    default=["auto", *PEERS],
    help="May be repeated. `auto` and `cefa` are our two engines.",
)
@baseline_option
@click.option("--family", "families", multiple=True, help="A subfolder to run. May be repeated.")
@click.option("--limit", type=click.IntRange(1), help="Run only the first files of each family.")
@click.option("--timeout", type=click.FloatRange(0, min_open=True), default=10.0, help="Seconds.")
@click.option("--jobs", type=click.IntRange(1), default=1, help="Runs at once.")
@click.option("--csv", "record", type=_FILE, help="Write each run here as it ends.")
@click.option("--plot", type=_FILE, default="cactus.svg", help="Where the cactus plot goes.")
def main(
    folder: Path,
    answers: Path | None,
    solvers: tuple[str, ...],
    baseline: Path | None,
    families: tuple[str, ...],
    limit: int | None,
    timeout: float,
    jobs: int,
    record: Path | None,
    plot: Path,
) -> None:
    """Solved, wrong and time for each family (subfolder) of .smt2 files in FOLDER.

    Each run has a fresh process and is killed at the time-out. In `total s`, a file that is not
    solved counts as twice the time-out. The exit status is 1 if an answer of ours is wrong.

    With `--baseline`, each of our engines also runs from that checkout, and start-up is compared.
    """

    def run_one(solver: str, file: str) -> Measurement:
        if baseline and solver.endswith(BASELINE):
            return measure(solver.removesuffix(BASELINE), folder / file, timeout, baseline)
        return measure(solver, folder / file, timeout)

    ours = [solver for solver in solvers if solver not in PEERS]
    if baseline:
        solvers += tuple(solver + BASELINE for solver in ours)
    files = _chosen(folder, families, limit)
    expected = _expected(answers) if answers else {}
    tasks = [(solver, file) for file in files for solver in solvers]
    runs: dict[str, dict[str, Measurement]] = {solver: {} for solver in solvers}
    console = Console(stderr=True)
    with (
        ThreadPoolExecutor(jobs) as pool,
        Path(record or os.devnull).open("w", newline="", buffering=1) as stream,
    ):
        rows = csv.writer(stream)
        rows.writerow(["file", "solver", "verdict", "seconds", "megabytes"])
        results = pool.map(lambda task: run_one(*task), tasks)
        for solver, file in track(tasks, console=console, disable=not console.is_terminal):
            run = runs[solver][file] = next(results)
            rows.writerow([file, solver, run.verdict, f"{run.seconds:.4f}", f"{run.megabytes:.0f}"])
    comparison = Comparison(runs, expected, timeout)
    parts = [comparison.by_family(), comparison.against_peers()]
    if baseline:
        parts += [comparison.against_baseline(), start_up(baseline)]
    parts.append("\n".join(comparison.faults()))
    click.echo("\n\n".join(filter(None, parts)))
    comparison.plot(plot)
    if any(solver in ours and comparison.is_wrong(solver, file) for solver, file in tasks):
        raise SystemExit(1)


def _chosen(folder: Path, families: tuple[str, ...], limit: int | None) -> list[str]:
    groups: dict[str, list[str]] = {}
    for path in sorted(folder.rglob("*.smt2")):
        file = path.relative_to(folder).as_posix()
        groups.setdefault(family_of(file), []).append(file)
    if not groups:
        raise click.UsageError(f"there is no .smt2 file in {folder}")
    if missing := [family for family in families if family not in groups]:
        raise click.UsageError(f"no family {missing[0]}; there are {', '.join(groups)}")
    return [file for family in families or groups for file in groups[family][:limit]]


def _expected(answers: Path) -> dict[str, str]:
    with answers.open(newline="", encoding="utf-8-sig") as stream:
        rows = csv.DictReader(stream)
        if not {"file", "answer"} <= set(rows.fieldnames or ()):
            raise click.UsageError(f"{answers} needs the columns `file` and `answer`")
        return {row["file"]: row["answer"] for row in rows}


if __name__ == "__main__":
    main()
