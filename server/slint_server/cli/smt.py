"""`sl-int smt`: an SMT-LIB 2.6 solver."""

import codecs
import os
import signal
import sys
from collections.abc import Iterable, Iterator

import click

from slint_dsl.source.diagnostics import Diagnostic
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.answering.options import Engine, Escapes, Options
from slint_server.cli.parameters import engine_option, escapes_option, timeout_option
from slint_server.cli.sources import read_source


@click.command("smt")
@click.argument("file", default="-")
@timeout_option
@engine_option
@escapes_option
def command(file: str, timeout: float, engine: Engine, escapes: Escapes) -> None:
    """Run an SMT-LIB 2.6 script.

    Without FILE, answer each command on standard input as it arrives. The time-out is for each
    command. The exit status is 2 if a command could not be read, and else 0.
    """
    from slint_dsl.smtlib.problem import is_legacy

    # A Python handler would wait for a call into z3 to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    dialogue = _Dialogue(Options(timeout=timeout, engine=engine, escapes=escapes))
    if file == "-":
        dialogue.run(_arriving(), legacy=escapes == "legacy")
    else:
        source = read_source(file)
        for diagnostic in source.diagnostics:
            dialogue.report(diagnostic)
        if not dialogue.failed:
            dialogue.run([source.text], legacy=is_legacy(source.text, escapes))
    raise SystemExit(2 if dialogue.failed else 0)


def _arriving() -> Iterator[str]:
    """Standard input as it comes, without waiting for the end of a line."""
    decoder = codecs.getincrementaldecoder("utf-8-sig")(errors="surrogateescape")
    while data := os.read(sys.stdin.fileno(), 1 << 20):
        yield decoder.decode(data)
    yield decoder.decode(b"", final=True)


class _Dialogue:
    def __init__(self, options: Options) -> None:
        self.failed = False
        self._options = options
        self._seen: list[str] = []
        self._lines = LineIndex("")
        self._settings: dict[str, str] = {}

    def run(self, chunks: Iterable[str], *, legacy: bool) -> None:
        from slint_dsl.smtlib.errors import ScriptError
        from slint_dsl.smtlib.reader import read_commands
        from slint_server.analysis.smt.session import NoAnswerError, Session

        session = Session(self._options, legacy=legacy)
        may_warn = self._options.escapes == "auto"
        for item in read_commands(self._recorded(chunks)):
            try:
                if isinstance(item, ScriptError):
                    raise item
                response = session.respond(item)
            except ScriptError as error:
                self.report(error.diagnostic, fails=not isinstance(error, NoAnswerError))
                continue
            self._settings = session.settings
            if may_warn and (warning := session.context.escape_warning()):
                may_warn = False
                self.report(warning)
            if response is not None:
                self._print(response, ":regular-output-channel", '"stdout"')
            if item.head == "exit":
                return

    def report(self, diagnostic: Diagnostic, *, fails: bool = True) -> None:
        if self._seen:
            self._lines = LineIndex("".join([self._lines.text, *self._seen]))
            self._seen.clear()
        line, column = self._lines.position(diagnostic.span.start)
        text = " ".join(f"line {line + 1} column {column + 1}: {diagnostic.message}".splitlines())
        if diagnostic.severity == "warning":
            self._print(f"; warning: {text}", ":diagnostic-output-channel", '"stderr"')
        else:
            self.failed |= fails
            quoted = text.replace('"', '""')
            self._print(f'(error "{quoted}")', ":regular-output-channel", '"stdout"')

    def _recorded(self, chunks: Iterable[str]) -> Iterator[str]:
        for chunk in chunks:
            self._seen.append(chunk)
            yield chunk

    def _print(self, text: str, channel: str, default: str) -> None:
        is_stdout = self._settings.get(channel, default) == '"stdout"'
        print(text, file=sys.stdout if is_stdout else sys.stderr, flush=True)
