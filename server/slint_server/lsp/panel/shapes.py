"""Places, flows and explanations as the JSON that the panel reads. All text in it is plain."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from slint_dsl.source.diagnostics import Note, Span
from slint_server.analysis.explaining.model import Explanation, Item, Section
from slint_server.analysis.panel.cells import Cell, Mark, cells_of
from slint_server.analysis.panel.flow import Flow, Node
from slint_server.analysis.wording.display import abbreviated, truncated
from slint_server.lsp.document import Document
from slint_server.lsp.python.document import PythonDocument
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import Snapshot
from slint_server.lsp.text import Text

Json: TypeAlias = dict[str, Any]

_LONGEST_SOURCE = 160


def place(snapshot: Text, span: Span) -> Json:
    """A range, with its text on one line."""
    written = snapshot.text[slice(*span)]
    start = span.start + len(written) - len(written.lstrip())
    source = " ".join(line.strip() for line in written.strip().split("\n"))
    return {
        "range": snapshot.range(Span(start, span.end)),
        "source": truncated(source, _LONGEST_SOURCE),
    }


def located(server: Server, document: Document | PythonDocument, span: Span) -> Json:
    """A place that may lie in another file."""
    shape = place(document.text_of(span.file), span)
    return shape if span.file is None else shape | {"uri": server.uri_of(span.file)}


def flow(snapshot: Snapshot, found: Flow) -> Json:
    return {"nodes": [_node(snapshot, node) for node in found.nodes], "omitted": found.omitted}


def _node(snapshot: Snapshot, node: Node) -> Json:
    shape = place(snapshot, node.span) | {"kind": node.kind, "name": node.name, "reads": node.reads}
    if not isinstance(node.value, str):
        return shape | {"literal": abbreviated(node.value)}
    return shape | strip(snapshot, node.value, node.marks)


def strip(text: Text, value: str, marks: Sequence[Mark] = ()) -> Json:
    cells = cells_of(value, marks)
    return {
        "length": len(value),
        "cells": [cell._asdict() for cell in cells],
        "marks": [_mark(text, mark, cells) for mark in marks],
    }


def _mark(snapshot: Text, mark: Mark, cells: list[Cell]) -> Json:
    got = (mark.got, *mark.more)
    # Only positions that are drawn are sent: the others may be too large for JavaScript.
    return {
        "label": mark.label,
        "range": snapshot.range(mark.call),
        "asked": [cell.position for cell in cells if cell.position in mark.asked],
        "got": [cell.position for cell in cells if any(cell.position in each for each in got)],
        "effect": mark.effect,
    }


def explanation(server: Server, document: Document, found: Explanation) -> Json:
    edits = document.snapshot.text_edits
    shape = reasons(server, document, found.headline, found.core, found.links, found.sections)
    return shape | {
        "imported": [each._asdict() for each in found.imported],
        "repairs": [
            _sentence(server, document, fix.title, fix.edits[0].span) | {"edits": edits(fix.edits)}
            for fix in found.repairs
        ],
    }


def reasons(
    server: Server,
    document: Document | PythonDocument,
    headline: str,
    core: Sequence[Note],
    links: Sequence[Note],
    sections: Iterable[Section],
) -> Json:
    """The parts that explanations have in both languages."""

    def item(found: Item) -> Json:
        return _sentence(server, document, found.text, found.span or next(iter(found.spans), None))

    notes = sorted((*core, *links), key=lambda note: (note.span.file or "", note.span))
    return {
        "headline": headline,
        "lines": [
            located(server, document, note.span) | {"note": note.message, "core": note in core}
            for note in notes
        ],
        "sections": [
            {"title": title, "items": [item(each) for each in items]} for title, items in sections
        ],
        "imported": [],
        "repairs": [],
    }


def _sentence(
    server: Server, document: Document | PythonDocument, text: str, span: Span | None
) -> Json:
    return {"text": text, **(located(server, document, span) if span else {"range": None})}
