"""What the commands on a Python file begin with: its claims, the chosen ones, and their answers."""

from collections.abc import Sequence

import click

from slint_dsl.python.claims import Claim, Found, find_claims
from slint_dsl.python.reading.environment import Environment
from slint_dsl.source.diagnostics import Diagnostic
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.answering.options import Options
from slint_server.analysis.python.findings import ClaimFindings
from slint_server.analysis.python.jobs import CheckClaims
from slint_server.cli.excerpts import show_diagnostics
from slint_server.cli.results import ERROR, NO_CLAIMS
from slint_server.cli.sources import Source, read_source
from slint_server.worker.claims import Attempts
from slint_server.worker.process import Worker

_MOST_NAMES = 10


def open_claims(file: str, name: str | None, line: int | None = None) -> tuple[Source, list[Claim]]:
    """The claim with a name or around a line, or else all. An error ends the command."""
    source = read_source(file)
    found = Found((), source.diagnostics[0]) if source.decoded.failed else find_claims(source.text)
    if found.error:
        raise refuse(source, [found.error])
    if not found.claims:
        raise click.UsageError(f"{file} has {NO_CLAIMS}")
    claims = named(found.claims, name)
    if line is not None:
        lines = LineIndex(source.text)
        claims = [each for each in claims if each.line <= line <= lines.line(each.body.end) + 1]
        if not claims:
            raise click.BadParameter(f"no claim stands on line {line}", param_hint="--line")
    return source, claims


def named(claims: Sequence[Claim], name: str | None) -> list[Claim]:
    chosen = [each for each in claims if name in (None, each.name)]
    if name is not None and not chosen:
        others = f"it has {_names(claims)}" if claims else "it has none"
        raise click.BadParameter(f"the file has no claim `{name}`; {others}", param_hint="--claim")
    return chosen


def only_one(claims: Sequence[Claim]) -> Claim:
    if len(claims) > 1:
        raise click.UsageError(f"choose a claim with --claim; the file has {_names(claims)}")
    return claims[0]


def _names(claims: Sequence[Claim]) -> str:
    more = len(claims) - _MOST_NAMES
    names = ", ".join(each.name for each in claims[:_MOST_NAMES])
    return f"{names} and {more:,} more" if more > 0 else names


def refuse(source: Source, errors: Sequence[Diagnostic]) -> SystemExit:
    show_diagnostics(source, errors)
    return SystemExit(ERROR)


def decide(
    worker: Worker,
    source: Source,
    claims: Sequence[Claim],
    options: Options,
    environment: Environment | None,
) -> ClaimFindings:
    """An answer for each of `claims`, whatever becomes of the worker."""
    findings = ClaimFindings(source.sources, Found(tuple(claims)))
    only = tuple(each.name for each in claims)
    job = CheckClaims(source.sources, options, environment=environment, only=only, fresh=True)
    attempts = Attempts(job, claims, findings.record)
    for attempt in attempts.jobs():
        with attempts.guard():
            worker.run(attempt, attempts.take)
    return findings
