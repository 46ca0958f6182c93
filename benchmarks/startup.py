"""Times `sl-int check` on a small file as a whole process: `python -m benchmarks.startup`."""

import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import click

from benchmarks.measuring import ROOT, baseline_option, environment, table

RUNS = 20

_PROGRAM = b'input s: string\nprove not contains(replaceAll(s, "<", "&lt;"), "<")\n'


def start_up(baseline: Path | None, runs: int = RUNS) -> str:
    """A table of median times. The checkouts take turns, so that they meet the same load."""
    checkouts = {"this checkout": ROOT} | ({"baseline": baseline} if baseline else {})
    with TemporaryDirectory() as folder:
        # An installed package has its bytecode. The first round writes it, and does not count.
        cached = {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        settings = [environment(checkout) | cached for checkout in checkouts.values()]
        _, *rounds = [list(map(_once, settings)) for _ in range(runs + 1)]
    rows = []
    for name, times in zip(checkouts, zip(*rounds, strict=True), strict=True):
        wall, cpu = zip(*times, strict=True)
        # The system counts CPU time in ticks of 10 ms, which a mean evens out.
        rows.append([name, f"{median(wall) * 1000:.0f}", f"{sum(cpu) / runs * 1000:.0f}"])
    return table(["start-up", "median ms", "mean CPU ms"], rows)


def _once(variables: dict[str, str]) -> tuple[float, float]:
    """Wall and CPU seconds. Windows does not tell the second."""
    before, started = os.times(), perf_counter()
    subprocess.run(
        [sys.executable, "-P", "-m", "slint_server", "check", "-"],
        input=_PROGRAM,
        stdout=subprocess.DEVNULL,
        env=variables,
        check=True,
    )
    wall, after = perf_counter() - started, os.times()
    cpu = [times.children_user + times.children_system for times in (before, after)]
    return wall, cpu[1] - cpu[0]


@click.command(context_settings={"show_default": True})
@baseline_option
@click.option("--runs", type=click.IntRange(1), default=RUNS, help="For each checkout.")
def main(baseline: Path | None, runs: int) -> None:
    """The time from starting `sl-int check` on a small file to its exit."""
    click.echo(start_up(baseline, runs))


if __name__ == "__main__":
    main()
