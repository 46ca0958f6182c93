"""How the time grows with a `.slint` program: `python -m benchmarks.growth`."""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import click

from benchmarks.measuring import ROOT, measure, table
from benchmarks.programs import SERIES


@click.command(context_settings={"show_default": True})
@click.argument("parts", nargs=-1, type=click.Choice([*SERIES, "cases"]))
@click.option("--engine", type=click.Choice(["auto", "cefa"]), default="cefa")
@click.option("--timeout", type=click.FloatRange(0, min_open=True), default=30.0, help="Seconds.")
def main(parts: tuple[str, ...], engine: str, timeout: float) -> None:
    """Times generated programs, and each file in tests/cases.

    Each program has a fresh process, so no cache helps it. Without arguments, all parts run.
    """
    with TemporaryDirectory() as folder:
        scratch = Path(folder, "generated.slint")
        for part in parts or (*SERIES, "cases"):
            if part == "cases":
                click.echo(_cases(engine, timeout))
            else:
                click.echo(_series(part, scratch, engine, timeout))
            click.echo()


def _series(name: str, scratch: Path, engine: str, timeout: float) -> str:
    generate, sizes = SERIES[name]
    rows, before = [], None
    for size in sizes:
        scratch.write_text(generate(size), encoding="utf-8")
        run = measure(engine, scratch, timeout)
        growth = f"{run.seconds / before:.1f}" if before else ""
        rows.append(
            [f"{size:,}", run.verdict, f"{run.seconds:.3f}", growth, f"{run.megabytes:.0f}"]
        )
        before = run.seconds
    return table([name, "verdict", "seconds", "× previous", "MB"], rows)


def _cases(engine: str, timeout: float) -> str:
    tables = []
    for folder in ("core", "programs", "real", "hard"):
        paths = sorted(Path(ROOT, "tests", "cases", folder).glob("*.slint"))
        runs = {path.stem: measure(engine, path, timeout) for path in paths}
        rows = [
            [name, run.verdict, f"{run.seconds:.3f}", f"{run.megabytes:.0f}"]
            for name, run in sorted(runs.items(), key=lambda item: -item[1].seconds)
        ]
        rows.append(["median", "", f"{median(run.seconds for run in runs.values()):.3f}", ""])
        tables.append(table([f"cases/{folder}", "verdict", "seconds", "MB"], rows))
    return "\n\n".join(tables)


if __name__ == "__main__":
    main()
