"""`sl-int smt`: an SMT-LIB 2.6 solver."""

import codecs
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from typing import TYPE_CHECKING

import click

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.reader import read_commands
from slint_dsl.source.diagnostics import Diagnostic
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.answering.options import Engine, Escapes, Options
from slint_server.analysis.smt.jobs import Command, Response
from slint_server.cli.parameters import engine_option, escapes_option, timeout_option
from slint_server.cli.sources import read_source
from slint_server.worker.process import JobFailedError, Worker

if TYPE_CHECKING:
    from slint_server.worker.smt import RemoteSession


@click.command("smt")
@click.argument("file", default="-")
@timeout_option
@engine_option
@escapes_option
@click.make_pass_decorator(Worker, ensure=True)
def command(worker: Worker, file: str, timeout: float, engine: Engine, escapes: Escapes) -> None:
    """Run an SMT-LIB 2.6 script.

    Without FILE, answer each command on standard input as it arrives. The time-out is for each
    command. The exit status is 2 if a command could not be read, and else 0.
    """
    with closing(worker):
        with suppress(JobFailedError):  # The first command will try again, and report it.
            worker.start()
        # These load the engine, which can happen while the worker starts.
        from slint_dsl.smtlib.escapes import Spelling, spelling_of
        from slint_server.worker.smt import RemoteSession

        source = None if file == "-" else read_source(file)
        spelling = spelling_of(source.text, escapes) if source else Spelling(escapes)
        options = Options(timeout=timeout, engine=engine, escapes=escapes)
        dialogue = Dialogue(RemoteSession(worker, options, spelling))
        for diagnostic in source.diagnostics if source else ():
            dialogue.report(diagnostic)
        if not dialogue.failed:
            dialogue.run([source.text] if source else _arriving())
    raise SystemExit(2 if dialogue.failed else 0)


def _arriving() -> Iterator[str]:
    """Standard input as it comes, without waiting for the end of a line."""
    decoder = codecs.getincrementaldecoder("utf-8-sig")(errors="surrogateescape")
    while data := os.read(sys.stdin.fileno(), 1 << 20):
        yield decoder.decode(data)
    yield decoder.decode(b"", final=True)


class Dialogue:
    """Cuts a script into commands for a session, and prints what comes back."""

    def __init__(self, session: "RemoteSession") -> None:
        self.failed = False
        self._session = session
        self._script = io.StringIO(newline="")
        self._size = 0
        self._lines = LineIndex("")
        self._waiting: list[Command] = []
        self._has_warned = False

    def run(self, chunks: Iterable[str]) -> None:
        last_end, has_stray_text = 0, False
        for item in read_commands(self._recorded(chunks)):
            if isinstance(item, ScriptError):
                self._answer_waiting()
                self.report(item.diagnostic)
                has_stray_text = True
                continue
            start, end = item.span.start, item.span.end
            stray = self._text(last_end, start) if has_stray_text else ""
            last_end, has_stray_text = end, False
            self._waiting.append(Command(item.head or "", self._text(start, end), start, stray))
            if item.items == ("exit",):
                break
        self._answer_waiting()

    def _answer_waiting(self) -> None:
        waiting, self._waiting = self._waiting, []
        for response in self._session.responses(waiting):
            self._show(response)

    def report(self, diagnostic: Diagnostic, *, fails: bool = True) -> None:
        if len(self._lines.text) < self._size:
            self._lines = LineIndex(self._script.getvalue())
        line, column = self._lines.position(diagnostic.span.start)
        text = " ".join(f"line {line + 1} column {column + 1}: {diagnostic.message}".splitlines())
        settings = self._session.settings
        if diagnostic.severity == "warning":
            _print(f"; warning: {text}", on_stdout=settings.warns_on_stdout)
        else:
            self.failed |= fails
            quoted = text.replace('"', '""')
            _print(f'(error "{quoted}")', on_stdout=settings.responds_on_stdout)

    def _show(self, response: Response) -> None:
        if response.warning and not self._has_warned:
            self._has_warned = True
            self.report(response.warning)
        if response.error:
            self.report(response.error, fails=response.is_failure)
        elif response.text is not None:
            _print(response.text, on_stdout=self._session.settings.responds_on_stdout)
        for remark in response.remarks:
            self.report(remark)

    def _recorded(self, chunks: Iterable[str]) -> Iterator[str]:
        for chunk in chunks:
            self._script.seek(self._size)
            self._size += self._script.write(chunk)
            yield chunk
            self._answer_waiting()  # The client may send no more until it has the responses.

    def _text(self, start: int, end: int) -> str:
        self._script.seek(start)
        return self._script.read(end - start)


def _print(text: str, *, on_stdout: bool) -> None:
    print(text, file=sys.stdout if on_stdout else sys.stderr, flush=True)
