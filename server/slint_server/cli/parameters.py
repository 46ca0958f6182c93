"""The options that several commands share."""

from typing import get_args

import click

from slint_server.analysis.answering.options import DEFAULT_TIMEOUT, Engine, Escapes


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

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
