"""How many programs that look like real code are answered whole, and soon.

`python -m benchmarks.everyday`; `--show SEED` prints one of the programs.
"""

from statistics import median
from time import perf_counter

import click

from benchmarks.lookalikes import program, programs
from benchmarks.measuring import table
from slint_server import check_source


@click.command(context_settings={"show_default": True})
@click.option("--count", type=click.IntRange(1), default=300)
@click.option("--seed", default=0, help="That of the first program.")
@click.option("--seconds", default=2.0, help="The time-out for each.")
@click.option("--show", type=int, metavar="SEED", help="Print this program, and solve nothing.")
def main(count: int, seed: int, seconds: float, show: int | None) -> None:
    """Checks random programs with the engine `cefa`, and lists those that it leaves open."""
    if show is not None:
        click.echo(program(show), nl=False)
        return
    check_source(program(seed - 1), engine="cefa", timeout=seconds)
    times, whole = [], 0
    for number, text in programs(count, seed):
        started = perf_counter()
        report = check_source(text, engine="cefa", timeout=seconds)
        times.append(perf_counter() - started)
        if report.verdict not in ("sat", "unknown"):
            raise click.ClickException(
                f"program {number} has a planted input, but is {report.verdict}"
            )
        lines = [each.line for each in report.diagnostics if each.code == "unknown"]
        whole += not lines
        if lines:
            click.echo(f"{number}: unknown on lines {', '.join(map(str, lines))}")
    row = [str(count), f"{whole} ({whole / count:.1%})", f"{median(times) * 1000:.0f}"]
    click.echo(table(["programs", f"answered whole in {seconds:g} s", "median ms"], [row]))


if __name__ == "__main__":
    main()
