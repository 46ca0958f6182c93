"""Writes to any console. Nothing from a file or a witness reaches it as a control code."""

import codecs
import io
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from slint_server.analysis.wording.prose import escaped, printable

_STAND_INS = {"…": "...", "·": "-", "—": "-", "→": "->"}


def prepare() -> None:
    """Makes characters that the console lacks come out as `.slint` escapes."""
    codecs.register_error("sl-int-escape", _escape_unencodable)
    in_python = partial(_escape_unencodable, escape=lambda character: ascii(character)[1:-1])
    codecs.register_error("sl-int-python", in_python)
    if sys.stdout is None or sys.stderr is None:  # The caller closed one.
        nowhere = Path(os.devnull).open("w")  # noqa: SIM115
        sys.stdout, sys.stderr = sys.stdout or nowhere, sys.stderr or nowhere
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="sl-int-escape")


def _escape_unencodable(
    error: UnicodeError, escape: Callable[[str], str] = escaped
) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(_STAND_INS.get(c) or escape(c) for c in lacking), error.end


def plain(text: str) -> str:
    """`text` as a piece of a line, with no style."""
    return printable(text)


def styled(text: str, colour: str | None = None, *, bold: bool = False, dim: bool = False) -> str:
    return click.style(plain(text), fg=colour, bold=bold or None, dim=dim or None)


def say(text: str = "", *, err: bool = False) -> None:
    """Writes a line made of `plain` and `styled` pieces; colours only where they are wanted."""
    stream = sys.stderr if err else sys.stdout
    wanted = os.environ.get("FORCE_COLOR") or (stream.isatty() and os.environ.get("TERM") != "dumb")
    click.echo(text, stream, color=bool(wanted) and not os.environ.get("NO_COLOR"))


def say_python(text: str = "") -> None:
    """As `say`, with Python's escapes for what the console lacks, so that a call can be pasted."""
    encoding = sys.stdout.encoding or "utf-8"
    say(text.encode(encoding, "sl-int-python").decode(encoding))


def complain(message: str) -> None:
    say(
        f"sl-int: {styled('error', 'red', bold=True)}: {plain(' '.join(message.split()))}", err=True
    )


_COLOURS = {
    "sat": "green",
    "proved": "green",
    "unknown": "yellow",
    "warning": "yellow",
    "hint": "cyan",
}


def verdict(word: str) -> str:
    """A verdict or a severity, in its colour."""
    return styled(word, colour_of(word), bold=True)


def colour_of(word: str) -> str:
    return _COLOURS.get(word, "red")
