"""Marked Python claims, given to SL_int, Hypothesis and CrossHair in turn.

`python -m benchmarks.claims [PATH]...`. A claim's `def` line ends in `# proved` or `# refuted`.
Each tool gets each claim in a fresh process, and its counterexample is then run in CPython.
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import click

from benchmarks.claim_tools import TOOLS
from benchmarks.measuring import ROOT, table
from slint_dsl.python.claims import find_claims

_START_SECONDS = 10
"""For a process to start and end, beyond the tool's own limit."""


class Result(NamedTuple):
    mark: str
    verdict: str
    """`proved`, `refuted`, `unknown`, `crash`, `not applicable`, or `wrong`."""
    seconds: float


def _run(action: str, path: Path, name: str, seconds: float, given: str = "") -> dict[str, Any]:
    command = [sys.executable, "-m", "benchmarks.claim_tools", action, path, name, str(seconds)]
    limit = seconds + _START_SECONDS
    try:
        done = subprocess.run(
            command, cwd=ROOT, input=given, capture_output=True, text=True, timeout=limit
        )
    except subprocess.TimeoutExpired:
        return {"verdict": "unknown", "seconds": seconds}
    if done.returncode:
        click.echo(f"{action}, {name}: {done.stderr.strip()[-200:]}", err=True)
        return {"verdict": "crash", "seconds": seconds}
    return json.loads(done.stdout.splitlines()[-1])


def measure(tool: str, path: Path, name: str, mark: str, seconds: float) -> Result:
    found = _run(tool, path, name, seconds)
    verdict = found["verdict"]
    if verdict == "refuted":
        real = _run("cpython", path, name, seconds, json.dumps(found["arguments"]))
        verdict = "refuted" if real["verdict"] == "refuted" else "wrong"
    elif verdict == "proved" and mark == "refuted":
        verdict = "wrong"
    return Result(mark, verdict, found["seconds"])


def _row(label: str, results: list[Result]) -> list[str]:
    def share(mark: str) -> str:
        marked = [each for each in results if each.mark == mark]
        return f"{sum(each.verdict == mark for each in marked)} of {len(marked)}"

    others = [sum(x.verdict == word for x in results) for word in ("wrong", "crash")]
    time = f"{median(each.seconds for each in results):.2f}"
    return [label, share("refuted"), share("proved"), *map(str, others), time]


@click.command(context_settings={"show_default": True})
@click.argument("paths", nargs=-1, type=click.Path(exists=True, resolve_path=True, path_type=Path))
@click.option("--tool", "tools", multiple=True, type=click.Choice(list(TOOLS)), default=list(TOOLS))
@click.option("--seconds", default=10.0, help="The time limit for each tool on each claim.")
def main(paths: tuple[Path, ...], tools: tuple[str, ...], seconds: float) -> None:
    """Prints each result, and then a table by tool and by the prefix of the files' names."""
    paths = paths or (ROOT / "tests/cases/python",)
    groups: dict[tuple[str, str], list[Result]] = defaultdict(list)
    for path in (x for each in paths for x in (sorted(each.glob("*.py")) or [each])):
        text = path.read_text(encoding="utf-8")
        for claim in find_claims(text).claims:
            if mark := re.search(r"# (proved|refuted)$", text.split("\n")[claim.line - 1]):
                for tool in tools:
                    result = measure(tool, path, claim.name, mark[1], seconds)
                    note = "" if result.verdict == mark[1] else f", marked {mark[1]}"
                    click.echo(f"{path.name} {claim.name} {tool}: {result.verdict}{note}")
                    for group in ("all", path.stem.partition("_")[0]):
                        groups[tool, group].append(result)
    header = ["tool, files", "bugs found", "proved", "wrong", "crashed", "median s"]
    click.echo(table(header, [_row(", ".join(key), groups[key]) for key in sorted(groups)]))


if __name__ == "__main__":
    main()
