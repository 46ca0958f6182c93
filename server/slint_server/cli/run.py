"""`sl-int run`: runs a file on given inputs."""

import json
from collections.abc import Iterator, Sequence

import click

from slint_dsl.source.literals import to_literal
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.answering.findings import Outline, Run, Value
from slint_server.analysis.answering.options import Options
from slint_server.analysis.answering.typed_values import WrongTypeError, typed_value
from slint_server.analysis.jobs.running import Execute
from slint_server.cli.console import plain, say, styled
from slint_server.cli.parameters import json_option, timeout_option
from slint_server.cli.programs import open_program
from slint_server.cli.results import FAILED, PASSED
from slint_server.worker.process import Worker


@click.command("run")
@click.argument("file")
@click.argument("assignments", nargs=-1, metavar="[NAME=VALUE]...")
@click.option("--literals", is_flag=True, help="Read strings as literals, as in 's=\"a\\n\"'.")
@json_option
@timeout_option
@click.pass_obj
def command(
    worker: Worker,
    file: str,
    assignments: tuple[str, ...],
    literals: bool,
    as_json: bool,
    timeout: float,
) -> None:
    """Run a file on given inputs and show every value.

    A list is given as a literal, as in 'parts=["a", "b"]'.
    The exit status is 1 if a line stops the run or a prove fails for these inputs.
    """
    options = Options(timeout=timeout)
    with open_program(worker, file, options) as (source, outline):
        run = worker.run(Execute(source.sources, options, _inputs(assignments, outline, literals)))
    lines = LineIndex(source.text)
    numbers = [lines.line(step.span.start) + 1 for step in outline.steps]
    failed = [q.step for q in outline.questions if q.kind == "prove" and run.answers(q)]
    if as_json:
        stop = None if run.stop is None else numbers[run.stop]
        entry: dict[str, object] = {"values": outline.values(run), "stop": stop}
        entry["refuted"] = [numbers[step] for step in failed]
        if run.unreturned:
            entry["unreturned"] = [numbers[step] for step in sorted(run.unreturned)]
        say(json.dumps(entry))
    else:
        say("\n".join(_trace(source.text, outline, run, numbers)))
    raise SystemExit(FAILED if failed or run.stop is not None else PASSED)


def _inputs(assignments: Sequence[str], outline: Outline, literals: bool) -> dict[str, Value]:
    inputs: dict[str, Value] = {}
    for assignment in assignments:
        name, equals, text = assignment.partition("=")
        if not equals:
            raise click.UsageError(f"expected NAME=VALUE, not {assignment!r}")
        if name not in outline.inputs:
            known = ", ".join(outline.inputs) or "none"
            raise click.UsageError(f"`{name}` is not an input of this file; its inputs: {known}")
        if name in inputs:
            raise click.UsageError(f"`{name}` is given twice")
        try:
            inputs[name] = typed_value(text, outline.inputs[name], literals=literals)
        except WrongTypeError as error:
            raise click.UsageError(f"`{name}` takes {error.wanted}, not {text!r}") from None
        except ValueError as error:
            raise click.UsageError(f"in the value of `{name}`: {error}") from None
    if missing := [name for name in outline.inputs if name not in inputs]:
        raise click.UsageError(f"no value for {', '.join(missing)}; add {missing[0]}=VALUE")
    return inputs


def _trace(text: str, outline: Outline, run: Run, numbers: Sequence[int]) -> Iterator[str]:
    width = len(f"line {max(numbers, default=1)}")

    def row(label: str, words: str) -> str:
        return f"{styled(label.ljust(width), dim=True)}  {words}"

    def quoted(index: int) -> str:
        return plain(" ".join(text[slice(*outline.steps[index].span)].split()))

    for name, value in run.shown_inputs.items():
        yield row("input", plain(f"{name} = {to_literal(value)}"))
    for index, (step, outcome) in enumerate(zip(outline.steps, run.outcomes, strict=False)):
        label = f"line {numbers[index]}"
        if index in run.unreturned and step.kind == "prove":
            yield row(label, f"{styled('a call did not return', 'yellow')}: {quoted(index)}")
        elif outcome is None:
            continue
        elif step.name:
            yield row(label, plain(f"{step.name} = {to_literal(run.shown(step.name, outcome))}"))
        elif step.kind == "branch":
            yield row(label, "enters the block")
        elif step.kind == "prove":
            word = styled("holds", "green") if outcome else styled("fails", "red", bold=True)
            yield row(label, f"{word}: {quoted(index)}")
    if run.stop is None:
        yield styled("runs to the end", "green", bold=True)
    else:
        what = "a call did not return on" if run.stop in run.unreturned else "stops at"
        stopped = styled(f"{what} line {numbers[run.stop]}", "red", bold=True)
        yield f"{stopped}: {quoted(run.stop)}"
