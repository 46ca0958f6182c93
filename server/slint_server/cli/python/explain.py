"""`sl-int explain` on a Python file."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from time import monotonic
from typing import NoReturn

from slint_dsl.python.reading.environment import Environment
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.answering.options import Options
from slint_server.analysis.api.reporting import problems, remark
from slint_server.analysis.python.findings import ClaimAnswer, ClaimExplanation
from slint_server.analysis.python.jobs import ExplainClaim
from slint_server.analysis.python.verdicts import diagnostic_for, errors_of, summary_of
from slint_server.cli.console import plain, say, say_python, styled
from slint_server.cli.excerpts import Mark, describe, excerpt
from slint_server.cli.python.files import decide, open_claims, refuse
from slint_server.cli.results import PASSED, UNKNOWN
from slint_server.cli.sources import Source
from slint_server.worker.process import JobFailedError, Worker

_LEAST_SECONDS = 0.5


def explain(
    worker: Worker,
    file: str,
    name: str | None,
    line: int | None,
    options: Options,
    environment: Environment | None,
) -> NoReturn:
    ends = monotonic() + options.timeout
    source, claims = open_claims(file, name, line)
    findings = decide(worker, source, claims, options, environment)
    if errors := errors_of(findings):
        raise refuse(source, errors)
    answers = findings.in_order()
    proved = sum(answer.verdict == "proved" for answer in answers)
    for answer in answers:
        if answer is not answers[0]:
            say()
        say_python(styled(summary_of(answer), bold=True))
        if answer.verdict == "proved" and not answer.vacuous:
            share = replace(options, timeout=max((ends - monotonic()) / proved, _LEAST_SECONDS))
            proved -= 1
            job = ExplainClaim(source.sources, share, answer.claim.name, environment=environment)
            try:
                rows = list(_reasons(source, worker.run(job)))
            except JobFailedError as failure:
                rows = [plain(f"No explanation was found: {failure}.")]
        else:
            rows = list(_evidence(source, answer))
        for row in rows:
            say_python(row)
    raise SystemExit(UNKNOWN if any(each.verdict == "unknown" for each in answers) else PASSED)


def _evidence(source: Source, answer: ClaimAnswer) -> Iterator[str]:
    """The values that lead to a failure, at their lines."""
    if answer.verdict == "refuted" and (found := diagnostic_for(answer)):
        for paragraph in describe(source, problems(source.text, [found], answer.files)):
            yield from paragraph.splitlines()[1:]


def _reasons(source: Source, explanation: ClaimExplanation) -> Iterator[str]:
    notes = sorted(explanation.core, key=lambda note: note.span.file or "")
    for file, group in groupby(notes, key=lambda note: note.span.file):
        if file is not None:
            yield f"  in {styled(source.name_of(file), bold=True)}:"
        lines = LineIndex(source.text_of(file))
        yield from excerpt(lines, [Mark(remark(lines, note)) for note in group])
    for title, items in explanation.sections:
        yield "\n" + styled(title, bold=True)
        yield from (f"  - {plain(item.text)}" for item in items)
