"""`sl-int witnesses`: different inputs, for the user's own tests."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

import click

from slint_dsl.source.literals import to_literal
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.answering.findings import Outline, Question, Run
from slint_server.analysis.answering.options import Engine, Options
from slint_server.analysis.jobs.running import Counterexamples, Sample
from slint_server.analysis.wording.display import counted, line_numbers
from slint_server.cli.console import plain, say, styled, verdict
from slint_server.cli.parameters import (
    claim_option,
    engine_option,
    json_option,
    python_option,
    refuse_claim,
    timeout_option,
)
from slint_server.cli.programs import give_up, open_program
from slint_server.cli.results import FAILED
from slint_server.cli.sources import is_python
from slint_server.worker.process import Worker

if TYPE_CHECKING:
    from slint_dsl.python.reading.environment import Environment


@click.command("witnesses")
@click.argument("file")
@click.option(
    "-n",
    "count",
    type=click.IntRange(min=1),
    default=10,
    metavar="N",
    show_default=True,
    help="How many, at most.",
)
@click.option(
    "--line",
    type=click.IntRange(min=1),
    metavar="L",
    help="Print counterexamples to the `prove` on this line instead.",
)
@json_option
@timeout_option
@engine_option
@python_option
@claim_option
@click.pass_obj
def command(
    worker: Worker,
    file: str,
    count: int,
    line: int | None,
    as_json: bool,
    timeout: float,
    engine: Engine,
    environment: Environment | None,
    claim: str | None,
) -> None:
    """Print different inputs that run a file.

    The first cover every live branch, and make each replacement and cut do something. Boundary
    lengths and varied characters follow.
    """
    options = Options(timeout=timeout, engine=engine)
    if is_python(file):
        from slint_server.cli.python.witnesses import witnesses

        witnesses(worker, file, claim, line, count, options, environment, as_json=as_json)
    refuse_claim(claim)
    shown = 0
    with open_program(worker, file, options) as (source, outline):
        lines = LineIndex(source.text)

        def show(run: Run) -> None:
            nonlocal shown
            shown += 1
            inputs = run.shown_inputs
            if as_json:
                say(json.dumps(inputs))
                return
            row = plain(", ".join(f"{name} = {to_literal(v)}" for name, v in inputs.items()))
            if run.stop is not None and line is None:
                stop = lines.line(outline.steps[run.stop].span.start) + 1
                row += styled(f"  // covers a branch, then stops at line {stop}", dim=True)
            say(row or "(no inputs)")

        if line is None:
            doubt = worker.run(Sample(source.sources, options, count), show)
        else:
            question = _claim_on(line, outline, lines)
            doubt = worker.run(Counterexamples(source.sources, options, question, count), show)
    if doubt:
        raise give_up(file, f"some inputs may be missing: {doubt}")
    if not shown and line is not None:
        say(
            f"{plain(file)}: line {line} is {verdict('proved')}: it has no counterexample", err=True
        )
        raise SystemExit(FAILED)
    if not shown:
        say(f"{plain(file)}: {verdict('unsat')}: no input runs it; try `sl-int explain`", err=True)
        raise SystemExit(FAILED)
    if shown < count and not as_json:
        noun = "input" if line is None else "counterexample"
        say(f"{plain(file)}: only {counted(shown, noun)} in all", err=True)


def _claim_on(line: int, outline: Outline, lines: LineIndex) -> Question:
    """The last `prove` on a line."""
    claims = {
        lines.line(question.span.start) + 1: question
        for question in outline.questions
        if question.kind == "prove"
    }
    if line not in claims:
        others = f"try {line_numbers(claims)}" if claims else "the file has none"
        raise click.BadParameter(f"no `prove` starts on line {line}; {others}", param_hint="--line")
    return claims[line]
