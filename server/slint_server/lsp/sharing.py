"""The files that share a declaration: its own, and its importers, whether open or on disk."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from slint_dsl.slint.symbols import Symbol
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.sources import Sources, canonical
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server, path_of
from slint_server.lsp.snapshot import Snapshot

_IMPORTABLE = ("function", "transducer", "regex", "automaton")


class Sighting(NamedTuple):
    """A symbol as one file sees it."""

    uri: str
    snapshot: Snapshot
    symbol: Symbol

    def occurrences(self, *, definitions: bool = True) -> list[Span]:
        """Those in this file."""
        spans = {*self.symbol.uses, *(self.symbol.definitions if definitions else ())}
        return sorted(span for span in spans if span.file is None)


def sightings(server: Server, document: Document, symbol: Symbol) -> Iterator[Sighting]:
    """One for each file that can name `symbol`, beginning with `document`."""
    yield Sighting(document.uri, document.snapshot, symbol)
    home = symbol.file or document.snapshot.path
    if home is None or symbol.kind not in _IMPORTABLE:
        return
    for uri, snapshot in _other_files(server, document, home):
        if snapshot.path != home and not _may_import(snapshot.text, home, symbol.name):
            continue
        for other in (*snapshot.symbols.symbols, *snapshot.symbols.imported):
            is_twin = (other.name, other.kind) == (symbol.name, symbol.kind)
            if is_twin and (other.file or snapshot.path) == home:
                yield Sighting(uri, snapshot, other)


def _may_import(text: str, path: str, name: str) -> bool:
    """Saves compiling most files. Through a link, a file has another name than its own."""
    return "import" in text and (Path(path).name in text or name in text)


def _other_files(server: Server, document: Document, home: str) -> Iterator[tuple[str, Snapshot]]:
    others = [each for each in server.documents.values() if each is not document]
    yield from ((each.uri, each.snapshot) for each in others)
    for path in sorted({*document.snapshot.files, *_on_disk(server, home)}):
        if server.document_at(path) is None:
            with suppress(OSError):
                if not (decoded := Sources("").read(path)).failed:
                    uri = server.uri_of(path)
                    yield uri, server.snapshot(uri, decoded.text)


def _on_disk(server: Server, home: str) -> Iterator[str]:
    """The `.slint` files of the workspace, and those beside `home`."""
    yield from map(canonical, Path(home).parent.glob("*.slint"))
    workspace = server.workspace
    roots = [folder.uri for folder in workspace.folders.values()] or [workspace.root_uri]
    for root in filter(None, map(path_of, filter(None, roots))):
        for folder, below, names in os.walk(root):
            below[:] = [name for name in below if name[0] != "." and name != "node_modules"]
            yield from (canonical(Path(folder, name)) for name in names if name.endswith(".slint"))
