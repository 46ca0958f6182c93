"""Inlay hints: the values of the run that is shown, where claims fail, and `substring`'s count."""

from collections.abc import Iterator
from typing import NamedTuple

from lsprotocol import types

from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.verdicts import relevant_inputs
from slint_server.analysis.wording.display import Shown, abbreviated, bindings, is_long
from slint_server.lsp.document import Document
from slint_server.lsp.runs import NamedRun, shown_run, sides_of
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import touch

_LONGEST = 36
_LONGEST_TOOLTIP = 1_000


class _Inlay(NamedTuple):
    offset: int
    label: str
    tooltip: str | None = None
    names_argument: bool = False


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_INLAY_HINT, _inlay_hints)


def _inlay_hints(
    server: Server, document: Document, params: types.InlayHintParams
) -> list[types.InlayHint]:
    if not server.settings.inlay_hints:
        return []
    visible, hints = document.snapshot.span(params.range), list(_counts(document))
    if shown := shown_run(document):
        hints += [*_inputs(document, shown), *_values(document, shown, visible)]
        hints += _failures(document, shown)
    return [
        types.InlayHint(
            position=document.snapshot.position(hint.offset),
            label=hint.label,
            tooltip=hint.tooltip,
            kind=types.InlayHintKind.Parameter if hint.names_argument else None,
            padding_left=not hint.names_argument,
            padding_right=hint.names_argument,
        )
        for hint in sorted(hints, key=lambda hint: hint.offset)
        if visible.start <= hint.offset <= visible.end
    ]


def _counts(document: Document) -> Iterator[_Inlay]:
    for call in document.snapshot.symbols.calls:
        if call.name == "substring" and call.callee is None and len(call.arguments) >= 3:
            tooltip = "A number of characters, not an end position. For an end, use slice."
            yield _Inlay(call.arguments[2].start, "count:", tooltip, names_argument=True)


def _inputs(document: Document, shown: NamedRun) -> Iterator[_Inlay]:
    """The line of the first also says which run this is."""
    snapshot, inputs, offsets = document.snapshot, shown.run.shown_inputs, []
    for symbol in snapshot.symbols.symbols:
        if symbol.kind == "input" and symbol.name in inputs:
            name = (symbol.definitions or symbol.uses)[0]
            # In `input a, b: string` the value of `b` reads best after the type.
            last = symbol.definitions and "," not in snapshot.text[name.end : symbol.extent.end]
            offsets.append(symbol.extent.end if last else name.end)
            yield _value(offsets[-1], inputs[symbol.name], shown)
    if offsets and (shown.question is None or shown.question.kind != "file"):
        yield _Inlay(snapshot.line_at(min(offsets)).end, f"← {shown.caption}")


def _values(document: Document, shown: NamedRun, visible: Span) -> Iterator[_Inlay]:
    run, steps = shown.run, document.outline.steps
    for step, outcome in zip(steps, run.outcomes, strict=False):
        if step.name and outcome is not None and touch(step.span, visible):
            value = run.shown(step.name, outcome)
            # A literal speaks for itself.
            if not document.snapshot.text.endswith(f":= {abbreviated(value)}", *step.span):
                yield _value(step.span.end, value, shown)
    if run.stop is not None and (stop := steps[run.stop].span).file is None:
        yield _Inlay(stop.end, "this run ends here")


def _value(offset: int, value: Shown, shown: NamedRun) -> _Inlay:
    tooltip = f"For {shown.caption}"
    if is_long(value, _LONGEST):
        tooltip += f": {abbreviated(value, _LONGEST_TOOLTIP)}"
    return _Inlay(offset, f"= {abbreviated(value, _LONGEST)}", tooltip)


def _failures(document: Document, shown: NamedRun) -> Iterator[_Inlay]:
    answers = document.answers
    for question in (each for each in document.outline.questions if each.kind == "prove"):
        inputs = relevant_inputs(answers[question]) if question in answers else {}
        words = bindings(inputs, most=3, limit=_LONGEST)
        if question == shown.question and inputs:
            sides = bindings(sides_of(document, shown), limit=_LONGEST)
            yield _Inlay(question.span.end, f"fails for {words}" + (sides and f": {sides}"))
        elif shown.run.answers(question):
            yield _Inlay(question.span.end, "fails for the values shown")
        elif inputs:
            yield _Inlay(question.span.end, f"fails for another input: {words}")
