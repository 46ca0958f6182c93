"""Code lenses: how the file stands, each verdict with its time, and the command that goes with it.

A lens takes a row of the screen, so one that came or went while the user types would make the text
jump. Each stays on its line until a new answer says that it is not needed.
"""

from collections import Counter
from collections.abc import Iterator

from lsprotocol import types

from slint_server.analysis.answering.findings import Answer, Question
from slint_server.analysis.wording.display import duration
from slint_server.lsp import commands
from slint_server.lsp.bookmarks import Bookmarks
from slint_server.lsp.document import Document
from slint_server.lsp.files import OpenFile, Solving
from slint_server.lsp.publishing import state_of
from slint_server.lsp.runs import NamedRun, shown_run
from slint_server.lsp.server import Server

_WORST_FIRST = ("refuted", "unknown", "vacuous", "dead", "proved")


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_CODE_LENS, _lenses)


def _lenses(server: Server, document: Document, params: object) -> list[types.CodeLens]:
    snapshot, answers = document.snapshot, document.answers
    kept = document.lensed.lines_in(snapshot.text)
    if not document.outline.questions:
        heading = commands.invocation("file: errors", commands.CHECK, document)
        return [lens(types.Position(0, 0), heading), *placeholders(document)]
    shown = shown_run(document)
    found = [lens(types.Position(0, 0), command) for command in _heading(document, shown)]
    for question in document.outline.questions[1:]:
        start, answer = snapshot.position(question.span.start), answers.get(question)
        is_notable = answer.verdict != "sat" if answer else start.line in kept
        if question.kind == "prove" or is_notable:
            title, name = _title_and_command(document, question, shown)
            found.append(lens(start, commands.invocation(title, name, document, question)))
    document.lensed = Bookmarks(snapshot.text, {each.range.start.line for each in found[1:]} - {0})
    return found


def placeholders(document: OpenFile) -> list[types.CodeLens]:
    """They hold the rows of the lenses while the text has errors."""
    command = commands.invocation("out of date", commands.CHECK, document)
    lines = document.lensed.lines_in(document.snapshot.text)
    return [lens(types.Position(line, 0), command) for line in lines]


def unanswered(solving: bool, was_solved: bool) -> tuple[str, str]:
    """The title and the command for a question that has no answer."""
    if solving:
        return "solving… · cancel", commands.CANCEL
    return f"{'out of date' if was_solved else 'not checked'} · check", commands.CHECK


def undecided(solution: Solving | None, reason: str | None) -> tuple[str, str]:
    if solution and (longer_time := solution.longer_time(reason)):
        return f"unknown: out of time · try for {longer_time:g} s", commands.CHECK_LONGER
    return "unknown · check again", commands.CHECK


def timed(verdict: str, seconds: float, engine: str) -> str:
    return f"{verdict} in {duration(seconds)}" + ("" if engine == "cefa" else f" by {engine}")


def lens(start: types.Position, command: types.Command) -> types.CodeLens:
    return types.CodeLens(types.Range(start, start), command)


def _heading(document: Document, shown: NamedRun | None) -> Iterator[types.Command]:
    """What fails comes first. That some input runs the file is news only if nothing else is."""
    whole, *inner = document.outline.questions
    answers = document.answers
    title, name = _title_and_command(document, whole, shown)
    if open_question := next((q for q in inner if q not in answers), None):
        title, name = _title_and_command(document, open_question, shown)
    elif whole in answers:
        counts = Counter(map(_word, answers.values()))
        tally = [f"{counts[word]} {word}" for word in _WORST_FIRST if counts[word]]
        if tally and (counts["refuted"] or answers[whole].verdict == "sat"):
            title, name = f"{', '.join(tally)} · explain", commands.EXPLAIN
    yield commands.invocation(f"file: {title}", name, document)
    if shown:
        title = f"values for {shown.caption} · choose"
        yield commands.invocation(title, commands.CHOOSE_RUN, document)


def _title_and_command(
    document: Document, question: Question, shown: NamedRun | None
) -> tuple[str, str]:
    answer = document.answers.get(question)
    if answer is None:
        return unanswered(state_of(document, question) == "solving", document.latest is not None)
    if answer.verdict == "unknown":
        return undecided(document.solution, answer.reason)
    words = {"vacuous": "proved (vacuous)", "dead": "dead (unsat)"}
    title = timed(words.get(_word(answer), answer.word), answer.seconds, answer.engine)
    if answer.verdict == "unsat":
        return f"{title} · explain", commands.EXPLAIN
    if question.kind == "file":
        return f"{title} · next witness", commands.NEXT_WITNESS
    if shown and shown.question == question:
        return f"{title} · next counterexample", commands.NEXT_WITNESS
    return f"{title} · show its counterexample", commands.SHOW_RUN


def _word(answer: Answer) -> str:
    if answer.question.kind == "branch" and answer.verdict == "unsat":
        return "dead"
    return "vacuous" if answer.vacuous else answer.word
