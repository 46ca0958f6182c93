"""`sl-int convert`: between `.slint` and SMT-LIB, and from Python."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

import click

from slint_dsl.source.diagnostics import Diagnostic, SourceError
from slint_dsl.source.sources import Sources
from slint_server.analysis.answering.options import Escapes
from slint_server.cli.excerpts import show_diagnostics
from slint_server.cli.parameters import (
    claim_option,
    escapes_option,
    python_option,
    refuse_claim,
    timeout_option,
)
from slint_server.cli.sources import is_python, read_source

if TYPE_CHECKING:
    from slint_dsl.python.reading.environment import Environment


@click.command("convert")
@click.argument("file")
@click.option(
    "--to", "target", type=click.Choice(["slint", "smt2"]), required=True, help="What to write."
)
@timeout_option
@escapes_option
@python_option
@claim_option
def command(
    file: str,
    target: Literal["slint", "smt2"],
    timeout: float,
    escapes: Escapes,
    environment: Environment | None,
    claim: str | None,
) -> None:
    """Translate between .slint and SMT-LIB, to standard output.

    The translation is exact. What the target cannot express is named, with exit status 2.
    For a .py file, it prints the .slint program by which a claim is decided.
    """
    from slint_engine.support import budget

    if is_python(file):
        from slint_server.cli.python.convert import convert

        convert(file, target, claim, environment, timeout)
    refuse_claim(claim)
    if file.lower().endswith(f".{target}"):
        raise click.UsageError(f"{file} is a .{target} file already")
    source = read_source(file)
    found = list(source.diagnostics)
    files: dict[str, str | None] = {}
    converted = None
    if all(diagnostic.severity != "error" for diagnostic in found):
        try:
            with budget.time_limit(timeout):
                if target == "smt2":
                    converted = _to_smtlib(source.sources, found, files)
                else:
                    converted = _to_slint(source.text, escapes, found)
        except SourceError as refusal:
            found.append(refusal.diagnostic)
    show_diagnostics(source, found, files)
    if converted is None:
        raise SystemExit(2)
    # Both languages are read as UTF-8, whatever the console's encoding is.
    click.echo(converted.encode(), nl=False)


def _to_smtlib(
    sources: Sources, found: list[Diagnostic], files: dict[str, str | None]
) -> str | None:
    from slint_dsl.convert.to_smtlib import to_smtlib
    from slint_dsl.slint.compiler import compile_source

    compilation = compile_source(sources)
    found += compilation.diagnostics + compilation.imported_errors
    files |= compilation.files
    return to_smtlib(compilation.program, sources.text) if compilation.program else None


def _to_slint(text: str, escapes: Escapes, found: list[Diagnostic]) -> str | None:
    from slint_dsl.convert.to_slint import to_slint
    from slint_dsl.smtlib.errors import ScriptError
    from slint_dsl.smtlib.problem import read_problem

    try:
        problem = read_problem(text, escapes=escapes)
    except ScriptError as error:
        found.append(error.diagnostic)
        return None
    found += problem.warnings
    return to_slint(problem)
