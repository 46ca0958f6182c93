"""Hover: types and witness values, counterexamples, and documentation with examples."""

from pathlib import Path

from lsprotocol import types

from slint_dsl.slint.builtins import BUILTINS, overloads
from slint_dsl.slint.editing.symbols import Symbol
from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Answer, Shown
from slint_server.analysis.answering.verdicts import relevant_inputs, trail
from slint_server.analysis.wording.blocks import (
    Aside,
    Block,
    Heading,
    Listing,
    Paragraph,
)
from slint_server.analysis.wording.display import abbreviated, is_long
from slint_server.analysis.wording.examples import example_of
from slint_server.analysis.wording.prose import code
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server
from slint_server.lsp.values import refutation_on, value_in, witness_at

_LONGEST_VALUE = 300
_MOST_VALUES = 20


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_HOVER, _hover)


def _hover(server: Server, document: Document, params: types.HoverParams) -> types.Hover | None:
    snapshot = document.snapshot
    offset = snapshot.offset(params.position)
    refutation = refutation_on(document, snapshot.line_at(offset), offset)
    span, blocks = described_at(document, offset, refutation)
    if refutation:
        blocks += _counterexample(document, refutation)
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
    answer = refutation or witness_at(document, offset)
    value = value_in(answer, document.outline, symbol.name) if answer else None
    if answer is None or value is None:
        return [*describe_symbol(symbol), *_why_no_value(document)]
    blocks: list[Block] = [Listing(f"{symbol.signature} = {abbreviated(value, _LONGEST_VALUE)}")]
    if answer.question.kind == "branch":
        line = document.snapshot.lines.line(answer.question.span.start) + 1
        blocks.append(Paragraph(f"For an input that enters the block on line {line}."))
    if symbol.doc:
        blocks.append(Paragraph(symbol.doc))
    return blocks if refutation else blocks + _if_abbreviated([value])


def _why_no_value(document: Document) -> list[Block]:
    if document.solution is None:
        return [Aside("No value: this text has not been checked yet.")]
    if document.solution.solving:
        return [Aside("Solving…")]
    return [Aside("No value: no input is known that gets here.")] if document.answers else []


def _counterexample(document: Document, answer: Answer) -> list[Block]:
    inputs = list(relevant_inputs(answer).items())[:_MOST_VALUES]
    steps = [(name, value) for _, name, value in trail(answer, document.outline)][-_MOST_VALUES:]
    rows = [f"{name} = {abbreviated(value, _LONGEST_VALUE)}" for name, value in inputs + steps]
    if not rows:
        return [Heading("This fails for every input.")]
    blocks: list[Block] = [Heading("Counterexample"), Listing("\n".join(rows))]
    return blocks + _if_abbreviated([value for _, value in inputs + steps])


def _if_abbreviated(values: list[Shown]) -> list[Block]:
    if not any(is_long(value, _LONGEST_VALUE) for value in values):
        return []
    return [Aside('Shortened. The code action "Show the whole witness" has all of it.')]
