"""Inlay hints: each variable's value, the inputs behind a failure, and `substring`'s count."""

from collections.abc import Iterator
from typing import NamedTuple

from lsprotocol import types

from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Shown
from slint_server.analysis.answering.verdicts import relevant_inputs
from slint_server.analysis.wording.display import abbreviated, bindings, is_long
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import touch
from slint_server.lsp.values import witness_at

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
    shown = document.snapshot.span(params.range)
    hints = [*_counts(document), *_values(document, shown), *_inputs_of_questions(document)]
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
        if shown.start <= hint.offset <= shown.end
    ]


def _counts(document: Document) -> Iterator[_Inlay]:
    for call in document.snapshot.symbols.calls:
        if call.name == "substring" and call.callee is None and len(call.arguments) >= 3:
            tooltip = "A number of characters, not an end position. For an end, use slice."
            yield _Inlay(call.arguments[2].start, "count:", tooltip, names_argument=True)


def _values(document: Document, shown: Span) -> Iterator[_Inlay]:
    outline, text = document.outline, document.snapshot.text
    if (whole := witness_at(document, -1)) and whole.run:
        inputs = whole.run.shown_inputs
        for symbol in document.snapshot.symbols.symbols:
            if symbol.kind == "input" and symbol.name in inputs:
                name = (symbol.definitions or symbol.uses)[0]
                # In `input a, b: string` the value of `b` reads best after the type.
                last = symbol.definitions and "," not in text[name.end : symbol.extent.end]
                yield _value(symbol.extent.end if last else name.end, inputs[symbol.name])
    for index, step in enumerate(outline.steps):
        if step.name and touch(step.span, shown):
            answer = witness_at(document, step.span.start)
            run = answer.run if answer else None
            if run is None or (outcome := run.outcome(index)) is None:
                continue
            value = run.shown(step.name, outcome)
            # A literal speaks for itself.
            if not text.endswith(f":= {abbreviated(value)}", *step.span):
                yield _value(step.span.end, value)


def _value(offset: int, value: Shown) -> _Inlay:
    tooltip = abbreviated(value, _LONGEST_TOOLTIP) if is_long(value, _LONGEST) else None
    return _Inlay(offset, f"= {abbreviated(value, _LONGEST)}", tooltip)


def _inputs_of_questions(document: Document) -> Iterator[_Inlay]:
    for question, answer in document.answers.items():
        if question.kind == "file" or not (inputs := relevant_inputs(answer)):
            continue
        words = bindings(inputs, most=3, limit=_LONGEST)
        if question.kind == "prove":
            yield _Inlay(question.span.end, f"fails for {words}")
        elif witness_at(document, question.span.start) is answer:
            yield _Inlay(question.span.start + 1, f"entered with {words}")
