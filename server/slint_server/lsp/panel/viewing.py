"""The request `sl-int/view`: all that the panel shows for one place. It never starts a solve."""

from typing import Any

from lsprotocol import types

from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Findings, Outline, Question, Run
from slint_server.analysis.answering.options import Options
from slint_server.analysis.jobs.panel import Draw, Trace
from slint_server.analysis.wording.display import abbreviated
from slint_server.lsp.document import Document, Typed
from slint_server.lsp.panel import shapes
from slint_server.lsp.panel.running import carry_out
from slint_server.lsp.panel.shapes import Json
from slint_server.lsp.panel.subjects import follow_cursor, pinned_subject, subject_at
from slint_server.lsp.publishing import state_of
from slint_server.lsp.runs import (
    NamedRun,
    shown_run,
    sides_of,
)
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import Snapshot, touch
from slint_server.lsp.targets import Target
from slint_server.worker.process import JobFailedError

_PATIENCE = Options(timeout=3)
_DOUBTFUL = ("unsat", "unknown")
_MOST_ROWS = 200
_LONGEST_VALUE = 120


async def view(server: Server, params: Any) -> Json:
    """Without a position, it is about the file as a whole.

    The run that is shown may change to suit the cursor, unless `follow` is false. With `pinned`,
    the view is about the chosen run wherever the cursor is, and `follow` chooses the one shown.
    """
    document = server.document(params.uri)
    snapshot, outline = document.snapshot, document.outline
    cursor = getattr(params, "position", None)
    position = types.Position(cursor.line, cursor.character) if cursor else None
    offset = snapshot.offset(position) if position else None
    target = Target(document, position.line, position.character) if position else Target(document)
    line = None if offset is None else snapshot.line_at(offset)

    # All that depends on the document is read before the first `await`, after which it may change.
    shape: Json = {
        "version": document.version,
        "inputs": [{"name": name, "type": sort} for name, sort in outline.inputs.items()],
    }
    pinned, follow = getattr(params, "pinned", False), getattr(params, "follow", True)
    for here in target.questions(Findings(snapshot.sources, outline, dict(document.answers))):
        if pinned:
            subject = pinned_subject(document, anew=follow)
        else:
            if line and follow:
                follow_cursor(server, document, here, line)
            subject = subject_at(document, here) if line else here
        shape |= _about(server, document, subject)
    shape["typed"] = isinstance(document.choice, Typed)
    if shown := shown_run(document):
        shape["witness"] = _witness(document, shown)
    if shown and shown.question:
        is_counterexample = shown.question.kind == "prove"
        goals = _steps_on(outline, line)
        if is_counterexample:
            goals = (shown.question.step,)
        elif not goals:
            goals = tuple(index for index, step in enumerate(outline.steps) if step.name)
        shape["flow"] = await _flow(server, snapshot, shown.run, goals)
    if offset is not None:
        shape["diagram"] = await _diagram(server, snapshot, offset)
    return shape


def _about(server: Server, document: Document, question: Question) -> Json:
    others = document.outline.questions[1:]
    notable = [q for q in others if q.kind == "prove" or state_of(document, q) in _DOUBTFUL]
    shape: Json = {
        "question": _question(document, question),
        "others": [_question(document, other) for other in notable[:_MOST_ROWS]],
    }
    known = document.solution.explanations if document.solution else {}
    if question in known:
        shape["explanation"] = shapes.explanation(server, document, known[question][0])
    elif question.kind == "file":
        found = (known[other][0] for other in others if other in known)
        shape["further"] = [shapes.explanation(server, document, each) for each in found]
    return shape


def _question(document: Document, question: Question) -> Json:
    snapshot, span = document.snapshot, question.span
    shape = shapes.place(snapshot, span) | {"kind": question.kind}
    if question.kind == "branch":
        opening = Span(snapshot.line_at(span.start).start, span.start + 1)
        shape["source"] = shapes.place(snapshot, opening)["source"]
    if document.solution and (answer := document.answers.get(question)):
        shape |= {"reason": answer.reason, "vacuous": answer.vacuous}
        shape["longer"] = document.solution.longer_time(answer.reason)
    return shape | {"state": state_of(document, question)}


def _witness(document: Document, shown: NamedRun) -> Json:
    outline, run = document.outline, shown.run
    values = list(outline.values(run).items())
    rows = [
        {"name": name, "literal": abbreviated(value, _LONGEST_VALUE), "input": name in run.inputs}
        for name, value in values[:_MOST_ROWS]
    ]
    return {
        "caption": shown.caption,
        "typed": shown.question is None,
        "rows": rows,
        "sides": [
            {"source": source, "literal": abbreviated(value, _LONGEST_VALUE)}
            for source, value in sides_of(document, shown).items()
        ],
        "omitted": len(values) - len(rows),
    }


def _steps_on(outline: Outline, line: Span | None) -> tuple[int, ...]:
    return tuple(
        index
        for index, (kind, span, *_) in enumerate(outline.steps)
        if line and touch(Span(span.start, span.start) if kind == "branch" else span, line)
    )


async def _flow(server: Server, snapshot: Snapshot, run: Run, goals: tuple[int, ...]) -> Json:
    try:
        job = Trace(snapshot.sources, _PATIENCE, run, goals)
        return shapes.flow(snapshot, await carry_out(server, snapshot, job))
    except JobFailedError as failure:
        return {"problem": str(failure)}


async def _diagram(server: Server, snapshot: Snapshot, offset: int) -> Json | None:
    if (diagram := snapshot.symbols.diagram_at(offset)) is None:
        return None
    title = diagram.name or shapes.place(snapshot, diagram.span)["source"]
    try:
        states, arrows = await carry_out(
            server, snapshot, Draw(snapshot.sources, _PATIENCE, offset)
        )
    except JobFailedError as failure:
        return {"title": title, "problem": str(failure)}
    return {
        "title": title,
        "states": [state._asdict() for state in states],
        "arrows": [arrow._asdict() for arrow in arrows],
    }
