"""Places, flows and explanations as the JSON that the panel reads. All text in it is plain."""

from typing import Any, TypeAlias

from slint_dsl.source.diagnostics import Note, Span
from slint_server.analysis.explaining.model import Explanation
from slint_server.analysis.panel.cells import Cell, Mark, cells_of
from slint_server.analysis.panel.flow import Flow, Node
from slint_server.analysis.wording.display import abbreviated, truncated
from slint_server.lsp.snapshot import Snapshot

Json: TypeAlias = dict[str, Any]

_LONGEST_SOURCE = 160


def place(snapshot: Snapshot, span: Span) -> Json:
    """A range, with its text on one line."""
    written = snapshot.text[slice(*span)]
    start = span.start + len(written) - len(written.lstrip())
    source = " ".join(line.strip() for line in written.strip().split("\n"))
    return {
        "range": snapshot.range(Span(start, span.end)),
        "source": truncated(source, _LONGEST_SOURCE),
    }


def flow(snapshot: Snapshot, found: Flow) -> Json:
    return {"nodes": [_node(snapshot, node) for node in found.nodes], "omitted": found.omitted}


def _node(snapshot: Snapshot, node: Node) -> Json:
    shape = place(snapshot, node.span) | {"kind": node.kind, "name": node.name, "reads": node.reads}
    if not isinstance(node.value, str):
        return shape | {"literal": abbreviated(node.value)}
    cells = cells_of(node.value, node.marks)
    return shape | {
        "length": len(node.value),
        "cells": [cell._asdict() for cell in cells],
        "marks": [_mark(snapshot, mark, cells) for mark in node.marks],
    }


def _mark(snapshot: Snapshot, mark: Mark, cells: list[Cell]) -> Json:
    got = (mark.got, *mark.more)
    # Only positions that are drawn are sent: the others may be too large for JavaScript.
    return {
        "label": mark.label,
        "range": snapshot.range(mark.call),
        "asked": [cell.position for cell in cells if cell.position in mark.asked],
        "got": [cell.position for cell in cells if any(cell.position in each for each in got)],
        "effect": mark.effect,
    }


def explanation(snapshot: Snapshot, found: Explanation) -> Json:
    def line(note: Note) -> Json:
        return place(snapshot, note.span) | {"note": note.message, "core": note in found.core}

    def item(text: str, span: Span | None) -> Json:
        return {"text": text, "range": snapshot.range(span) if span and not span.file else None}

    notes = [note for note in found.core + found.links if note.span.file is None]
    return {
        "headline": found.headline,
        "lines": [line(note) for note in sorted(notes, key=lambda note: note.span)],
        "sections": [
            {"title": title, "items": [item(*each) for each in items]}
            for title, items in found.sections
        ],
        "repairs": [
            item(repair.title, repair.edits[0].span) | {"edits": snapshot.text_edits(repair.edits)}
            for repair in found.repairs
        ],
    }
