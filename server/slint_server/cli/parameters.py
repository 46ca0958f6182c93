"""The options that several commands share."""

from __future__ import annotations

from typing import TYPE_CHECKING, get_args

import click

from slint_server.analysis.answering.options import DEFAULT_TIMEOUT, Engine, Escapes

if TYPE_CHECKING:
    from slint_dsl.python.reading.environment import Environment


def _positive(context: click.Context, parameter: click.Parameter, seconds: float) -> float:
    if not seconds > 0:  # Also true of NaN, which Click's own range lets through.
        raise click.BadParameter("it must be more than 0 seconds.")
    return seconds


timeout_option = click.option(
    "--timeout",
    type=float,
    default=DEFAULT_TIMEOUT,
    callback=_positive,
    metavar="S",
    show_default=True,
    help="Seconds for each file.",
)

engine_option = click.option(
    "--engine",
    type=click.Choice(get_args(Engine)),
    default="auto",
    show_default=True,
    help="cefa is our own procedure alone; auto may also ask the string theories of z3 and cvc5.",
)

escapes_option = click.option(
    "--escapes",
    type=click.Choice(get_args(Escapes)),
    default="auto",
    show_default=True,
    help="How backslashes in the string literals of SMT-LIB are read.",
)


def _environment(
    context: click.Context, parameter: click.Parameter, executable: str | None
) -> Environment | None:
    if executable is None:
        return None
    from slint_dsl.python.reading.environment import BadEnvironmentError, Environment

    try:
        return Environment.of(executable)
    except BadEnvironmentError as error:
        raise click.BadParameter(str(error)) from None


python_option = click.option(
    "--python",
    "environment",
    callback=_environment,
    metavar="EXE",
    help="The Python whose packages .py files import. By default, the active virtual environment.",
)

claim_option = click.option("--claim", metavar="NAME", help="In a .py file: this claim only.")


def refuse_claim(claim: str | None) -> None:
    """For a command that was not given a Python file."""
    if claim is not None:
        raise click.UsageError("--claim needs a single .py file")


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
