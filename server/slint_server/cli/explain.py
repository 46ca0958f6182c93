"""`sl-int explain`: why a file is `unsat`, why each `prove` holds, and why a branch is dead."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from time import monotonic
from typing import TYPE_CHECKING

import click

from slint_dsl.source.diagnostics import Span
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.answering.findings import Answer, Findings
from slint_server.analysis.answering.options import Engine, Options
from slint_server.analysis.answering.verdicts import summary_of
from slint_server.analysis.api.reporting import remark
from slint_server.analysis.explaining.model import Explanation
from slint_server.analysis.jobs.checking import Check
from slint_server.analysis.jobs.explaining import Explain
from slint_server.cli.console import plain, say, styled
from slint_server.cli.excerpts import Mark, excerpt
from slint_server.cli.parameters import (
    claim_option,
    engine_option,
    python_option,
    refuse_claim,
    timeout_option,
)
from slint_server.cli.programs import open_program
from slint_server.cli.results import PASSED, UNKNOWN
from slint_server.cli.sources import is_python
from slint_server.worker.process import JobFailedError, Worker

if TYPE_CHECKING:
    from slint_dsl.python.reading.environment import Environment

_LEAST_SECONDS = 0.5


@click.command("explain")
@click.argument("file")
@click.option(
    "--line", type=click.IntRange(min=1), metavar="N", help="Solve and explain this line only."
)
@timeout_option
@engine_option
@python_option
@claim_option
@click.pass_obj
def command(
    worker: Worker,
    file: str,
    line: int | None,
    timeout: float,
    engine: Engine,
    environment: Environment | None,
    claim: str | None,
) -> None:
    """Say why a file is unsat, or why each prove or claim holds."""
    options = Options(timeout=timeout, engine=engine)
    if is_python(file):
        from slint_server.cli.python.explain import explain

        explain(worker, file, claim, line, options, environment)
    refuse_claim(claim)
    ends = monotonic() + timeout
    with open_program(worker, file, options) as (source, outline):
        lines = LineIndex(source.text)
        findings = Findings(source.sources, outline)
        if line is None:
            _solve(worker, findings, Check(findings.sources, options))
            answers = findings.worth_explaining()
        else:
            answers = [_answer_on(worker, findings, options, lines.line_span(line - 1))]
        status = PASSED
        for done, answer in enumerate(answers):
            if done:
                say()
            if answer.verdict != "unsat":
                say(plain(summary_of(answer, lines)))
                status = UNKNOWN if answer.verdict == "unknown" else status
                continue
            share = max((ends - monotonic()) / (len(answers) - done), _LEAST_SECONDS)
            job = Explain(source.sources, replace(options, timeout=share), answer.question)
            say("\n".join(_rows(worker.run(job), lines)))
    raise SystemExit(status)


def _answer_on(worker: Worker, findings: Findings, options: Options, line: Span) -> Answer:
    """Solves only the questions that `line` may belong to, until it is clear which."""
    candidates = tuple(findings.candidates_on(line))

    def is_in_dead_block() -> bool:
        return findings.question_on(line) != candidates[-1]

    _solve(worker, findings, Check(findings.sources, options, only=candidates), is_in_dead_block)
    return findings.answers[findings.question_on(line)]


def _solve(
    worker: Worker, findings: Findings, job: Check, enough: Callable[[], bool] = lambda: False
) -> None:
    try:
        worker.run(job, findings.record, cancelled=enough)
        findings.give_up(job.options.out_of_time)
    except JobFailedError as failure:
        findings.give_up(str(failure))


def _rows(explanation: Explanation, lines: LineIndex) -> Iterator[str]:
    yield styled(explanation.headline, bold=True)
    marks = [Mark(remark(lines, note), "red", "^") for note in explanation.core]
    marks += [Mark(remark(lines, n), "blue", "-" if n.message else "") for n in explanation.links]
    yield from excerpt(lines, marks)
    for file, rows in explanation.imported:
        yield styled(plain(f"In {file}:"), dim=True)
        width = len(str(rows[-1][0])) + 1
        yield from (styled(f"{n:>{width}} | ", dim=True) + plain(text) for n, text in rows)
    sections = [(title, [item.text for item in items]) for title, items in explanation.sections]
    if explanation.repairs:
        sections.append(("Repairs", [repair.title for repair in explanation.repairs]))
    for title, texts in sections:
        yield "\n" + styled(title, bold=True)
        yield from (f"  - {plain(text)}" for text in texts)
