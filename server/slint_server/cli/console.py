"""Writes to any console. Nothing from a file or a witness reaches it as a control code."""

import codecs
import io
import os
import re
import sys
from pathlib import Path

import click

_NOT_PLAIN = re.compile(r"[^ -~]")
_STAND_INS = {"…": "...", "·": "-", "—": "-", "→": "->"}


def prepare() -> None:
    """Makes characters that the console lacks come out as `.slint` escapes."""
    codecs.register_error("sl-int-escape", _escape_unencodable)
    if sys.stdout is None or sys.stderr is None:  # The caller closed one.
        nowhere = Path(os.devnull).open("w")  # noqa: SIM115
        sys.stdout, sys.stderr = sys.stdout or nowhere, sys.stderr or nowhere
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="sl-int-escape")


def _escape_unencodable(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(_STAND_INS.get(c) or _escaped(c) for c in lacking), error.end


def _escaped(character: str) -> str:
    return f"\\u{{{ord(character):X}}}"


def plain(text: str) -> str:
    """`text` on one line, with whatever cannot be printed made visible."""
    return _NOT_PLAIN.sub(lambda found: _visible(found.group()), text)


def _visible(character: str) -> str:
    if character.isprintable():
        return character
    return {"\t": "    ", "\xa0": " "}.get(character) or _escaped(character)


def styled(text: str, colour: str | None = None, *, bold: bool = False, dim: bool = False) -> str:
    return click.style(plain(text), fg=colour, bold=bold or None, dim=dim or None)


def say(text: str = "", *, err: bool = False) -> None:
    """Writes a line made of `plain` and `styled` pieces; colours only where they are wanted."""
    stream = sys.stderr if err else sys.stdout
    wanted = os.environ.get("FORCE_COLOR") or (stream.isatty() and os.environ.get("TERM") != "dumb")
    click.echo(text, stream, color=bool(wanted) and not os.environ.get("NO_COLOR"))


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
