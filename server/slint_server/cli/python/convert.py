"""`sl-int convert` on a Python file."""

from typing import NoReturn

import click

from slint_dsl.python.reading.environment import Environment
from slint_dsl.source.diagnostics import SourceError
from slint_engine.support import budget
from slint_server.analysis.answering.options import Options
from slint_server.analysis.python.models import translated
from slint_server.analysis.python.verdicts import refusal_of
from slint_server.cli.programs import give_up
from slint_server.cli.python.files import only_one, open_claims, refuse
from slint_server.cli.results import PASSED


def convert(
    file: str, target: str, name: str | None, environment: Environment | None, timeout: float
) -> NoReturn:
    if target != "slint":
        raise click.UsageError("Python converts to .slint only; convert that in a second step")
    source, claims = open_claims(file, name)
    claim = only_one(claims)
    try:
        with budget.time_limit(timeout):
            translation = translated(source.sources, claim.name, environment)
    except SourceError as refusal:
        raise refuse(source, [refusal_of(claim, refusal.diagnostic)]) from None
    except budget.OutOfTimeError:
        raise give_up(file, Options(timeout=timeout).out_of_time) from None
    click.echo(translation.text.encode(), nl=False)
    raise SystemExit(PASSED)
