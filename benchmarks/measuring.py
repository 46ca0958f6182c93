"""Runs one solver on one file in a fresh process, and measures it from outside."""

import os
import signal
import subprocess
import sys
import threading
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

import click

ROOT = Path(__file__).resolve().parent.parent

BASELINE = " (baseline)"
"""Ends the name of an engine of another checkout."""

_SOURCES = ("engine", "dsl", "server")


def _checkout(context: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
    # Otherwise the installed packages would be measured in its name.
    if path and not all((path / name).is_dir() for name in (*_SOURCES, "benchmarks")):
        raise click.BadParameter(f"{path} is not a checkout of this project")
    return path


baseline_option = click.option(
    "--baseline",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    callback=_checkout,
    help="Another checkout, to measure in turns with this one.",
)


def environment(checkout: Path) -> dict[str, str]:
    """For a process that imports the product from `checkout`, whichever is installed."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(str(checkout / name) for name in _SOURCES)}


@dataclass(frozen=True)
class Measurement:
    verdict: str
    """`sat`, `unsat`, `unknown`, `timeout`, `error` (a refused file) or `crash`."""
    seconds: float
    """The wall time that the file takes, once the process has started and warmed up."""
    megabytes: float
    """The peak resident size of the largest process; 0 where the system does not tell."""

    @property
    def is_answer(self) -> bool:
        return self.verdict in ("sat", "unsat")


def measure(solver: str, path: Path, timeout: float, checkout: Path = ROOT) -> Measurement:
    """The process is killed at the time-out, whatever the solver's own limit does."""
    arguments = ["-m", "benchmarks.solvers", solver, str(path.resolve()), str(timeout)]
    with subprocess.Popen(
        [sys.executable, *arguments],
        cwd=checkout,
        env=environment(checkout),
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        assert process.stdout
        if process.stdout.readline() != "ready\n":
            raise SystemExit(f"{solver} did not start; try `pip install '.[benchmarks]'`")
        started = perf_counter()
        killer = threading.Timer(timeout, _kill, [process])
        killer.start()
        try:
            verdict = process.stdout.readline().strip() or "crash"
            seconds = perf_counter() - started
        finally:
            killer.cancel()
            killer.join()
        megabytes = _end(process)
    return Measurement("timeout" if seconds >= timeout else verdict, seconds, megabytes)


def _kill(process: subprocess.Popen[str]) -> None:
    if sys.platform == "win32":
        process.kill()
    else:
        # `Popen.kill` may reap the process, and its resource usage would go with it.
        os.kill(process.pid, signal.SIGKILL)


def _end(process: subprocess.Popen[str]) -> float:
    _kill(process)
    if sys.platform == "win32":
        return 0
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def table(header: list[str], rows: list[list[str]]) -> str:
    """Markdown, with the first column set left and the others right."""
    widths = [max(3, *map(len, column)) for column in zip(header, *rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    lines = []
    for first, *others in (header, rule, *rows):
        cells = [first.ljust(widths[0]), *map(str.rjust, others, widths[1:])]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)
