"""Hover: types and witness values, and documentation with examples.

Editors show the diagnostics of a place in the same box, so nothing of theirs is said again.
"""

from pathlib import Path

from lsprotocol import types

from slint_dsl.slint.builtins import BUILTINS, overloads
from slint_dsl.slint.symbols import Symbol
from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Answer
from slint_server.analysis.answering.verdicts import relevant_inputs, trail
from slint_server.analysis.wording.blocks import (
    Aside,
    Block,
    Heading,
    Listing,
    Paragraph,
)
from slint_server.analysis.wording.display import Shown, abbreviated, is_long
from slint_server.analysis.wording.examples import example_of
from slint_server.analysis.wording.prose import code
from slint_server.lsp.document import Document
from slint_server.lsp.runs import named, refutation_on, shown_run, value_in, witness_at
from slint_server.lsp.server import Server

_LONGEST_VALUE = 300
_LONGEST_IN_DIAGNOSTIC = 60
_MOST_VALUES = 20


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_HOVER, _hover)


def _hover(server: Server, document: Document, params: types.HoverParams) -> types.Hover | None:
    snapshot = document.snapshot
    offset = snapshot.offset(params.position)
    refutation = refutation_on(document, snapshot.line_at(offset), offset)
    span, blocks = described_at(document, offset, refutation)
    if refutation:
        blocks += _beyond_diagnostic(server, document, refutation)
    if not blocks:
        return None
    content = server.markup(blocks, "text_document.hover.content_format")
    return types.Hover(content, snapshot.range(span) if span else None)


def described_at(
    document: Document, offset: int, refutation: Answer | None
) -> tuple[Span | None, list[Block]]:
    """What is under the cursor, and the paragraphs on it."""
    index = document.snapshot.symbols
    if found := index.symbol_at(offset):
        symbol, span = found
        if symbol.kind in ("input", "variable") and not symbol.owner:
            return span, _variable(document, symbol, offset, refutation)
        blocks = describe_symbol(symbol)
        if symbol.kind in ("regex", "automaton", "transducer"):
            blocks += _example(document, span.start)
        return span, blocks
    for call in index.calls:
        if call.name_span.start <= offset <= call.name_span.end and call.name in BUILTINS:
            return call.name_span, describe_builtin(call.name)
    token = document.snapshot.token_before(offset + 1)
    if token and token.kind == "regex" and offset <= token.span.end:
        example = _example(document, offset)
        return token.span, [Listing(token.text[:_LONGEST_VALUE]), *example] if example else []
    return None, []


def describe_builtin(name: str) -> list[Block]:
    """Each of its signatures."""
    blocks: list[Block] = []
    for builtin in overloads(name):
        blocks += Listing(builtin.signature), Paragraph(builtin.documentation)
        blocks += Paragraph("For example:"), Listing(builtin.example)
    return blocks


def describe_symbol(symbol: Symbol) -> list[Block]:
    blocks: list[Block] = [Listing(symbol.signature)]
    if symbol.doc:
        blocks.append(Paragraph(symbol.doc))
    if symbol.file:
        blocks.append(Paragraph(f"From {code(Path(symbol.file).name)}."))
    return blocks


def _example(document: Document, offset: int) -> list[Block]:
    diagram = document.snapshot.symbols.diagram_at(offset)
    example = diagram and example_of(diagram.value, diagram.name)
    return [Paragraph(example)] if example else []


def _variable(
    document: Document, symbol: Symbol, offset: int, refutation: Answer | None
) -> list[Block]:
    shown = named(document, refutation) or shown_run(document)
    for each in filter(None, (shown, named(document, witness_at(document, offset)))):
        if (value := value_in(each.run, document.outline, symbol.name)) is None:
            continue
        source = f"For {each.caption}."
        if shown and each is not shown:
            source += f" It has no value for {shown.caption}."
        return [
            Listing(f"{symbol.signature} = {abbreviated(value, _LONGEST_VALUE)}"),
            *([Paragraph(symbol.doc)] if symbol.doc else []),
            Aside(source),
            *([] if refutation else _if_abbreviated([value])),
        ]
    return [*describe_symbol(symbol), *_why_no_value(document)]


def _why_no_value(document: Document) -> list[Block]:
    if document.solution is None:
        return [Aside("No value: this text has not been checked yet.")]
    if document.solution.solving:
        return [Aside("Solving…")]
    return [Aside("No value: no input is known that gets here.")] if document.answers else []


def _beyond_diagnostic(server: Server, document: Document, answer: Answer) -> list[Block]:
    """The values of a counterexample that its diagnostic shortens, or that the client drops."""
    has_steps = server.supports("text_document.publish_diagnostics.related_information")
    inputs = list(relevant_inputs(answer).items())[:_MOST_VALUES]
    steps = [(name, value) for _, name, value in trail(answer, document.outline)][-_MOST_VALUES:]
    said, unsaid = (inputs + steps, []) if has_steps else (inputs, steps)
    values = [each for each in said if is_long(each[1], _LONGEST_IN_DIAGNOSTIC)] + unsaid
    if not values:
        return []
    rows = [f"{name} = {abbreviated(value, _LONGEST_VALUE)}" for name, value in values]
    blocks: list[Block] = [Heading("In this counterexample"), Listing("\n".join(rows))]
    return blocks + _if_abbreviated([value for _, value in values])


def _if_abbreviated(values: list[Shown]) -> list[Block]:
    if not any(is_long(value, _LONGEST_VALUE) for value in values):
        return []
    return [Aside('Shortened. The code action "Show the whole witness" has all of it.')]
