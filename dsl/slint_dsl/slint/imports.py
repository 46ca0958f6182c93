"""Reads the files that a text imports, and makes their declarations visible in it.

A library is parsed and resolved like any file, but for its statements. Its tree has spans that name
it, so all later passes treat its declarations as they do the importer's own.
"""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from slint_dsl.slint.names.reports import Reporter
from slint_dsl.slint.names.resolution import resolve
from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.parsing.files import parse_file
from slint_dsl.slint.syntax import tree
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Diagnostic, Note, SourceError, Span, error
from slint_dsl.source.lexer import Token
from slint_dsl.source.positions import LineIndex
from slint_dsl.source.sources import Sources, canonical
from slint_dsl.source.suggestions import arrows


@dataclass(frozen=True, eq=False)
class Library:
    """An imported file."""

    path: str
    text: str
    tokens: tuple[Token, ...]
    table: Table
    diagnostics: list[Diagnostic]
    """Those of parsing it and of resolving its names."""


class Importer:
    """Loads each library of one compilation once."""

    def __init__(self, sources: Sources) -> None:
        self.files: dict[str, str | None] = {}
        """The text of each file that was asked for; `None` if it could not be read."""
        self.libraries: dict[str, Library] = {}
        """Each after those that it imports."""
        self._sources = sources
        self._open = [sources.path] if sources.path else []
        self._lines: dict[str | None, list[tuple[tree.Import, Library]]] = {}
        """The imports of each file that could be read."""

    def load(self, file: tree.File, table: Table, importer: str | None = None) -> list[Diagnostic]:
        """Enters in `table` what `file` imports, and gives the errors of its `import` lines."""
        found: list[Diagnostic] = []
        lines = self._lines[importer] = []
        taken = dict(_declared(file))
        for statement in file.statements:
            if not isinstance(statement, tree.Import):
                continue
            try:
                library = self._library(statement, importer or self._sources.path)
            except SourceError as failure:
                found.append(failure.diagnostic)
                table.lacks_imports = True
                continue
            if all(library is not earlier for _, earlier in lines):
                lines.append((statement, library))
                found += _enter(statement, library, table, taken)
        return found

    def _library(self, statement: tree.Import, importer: str | None) -> Library:
        written = str(statement.path.value)
        try:
            path = canonical(Path(importer or "").parent / written)
        except ValueError:
            raise _refusal(statement, "this is not the name of a file") from None
        if path in self._open:
            cycle = [Path(each).name for each in (*self._open[self._open.index(path) :], path)]
            raise _refusal(statement, f"these files import one another: {arrows(cycle)}")
        if path not in self.libraries:
            self._check_limits(statement)
            self._open.append(path)
            try:
                self.libraries[path] = self._parsed(path, self._read(statement, path))
            finally:
                self._open.pop()
        return self.libraries[path]

    def _check_limits(self, statement: tree.Import) -> None:
        if len(self._open) - bool(self._sources.path) >= limits.MAX_IMPORT_DEPTH:
            message = f"imports are nested more than {limits.MAX_IMPORT_DEPTH} levels deep"
            raise limits.exceeded(statement.span, message)
        size = sum(len(text or "") for text in self.files.values())
        if len(self.files) >= limits.MAX_IMPORTED_FILES or size > limits.MAX_FILE_BYTES:
            message = (
                f"a file may import at most {limits.MAX_IMPORTED_FILES} files and "
                f"{limits.MAX_FILE_BYTES:,} characters in all"
            )
            raise limits.exceeded(statement.span, message)

    def _read(self, statement: tree.Import, path: str) -> str:
        self.files[path], name = None, f"`{statement.path.value}`"
        try:
            decoded = self._sources.read(path)
        except FileNotFoundError:
            advice = "the path is relative to the importing file"
            if os.access(path + ".slint", os.F_OK):
                advice = f"did you mean `{statement.path.value}.slint`?"
            raise _refusal(statement, f"there is no file {name}; {advice}") from None
        except OSError as failure:
            raise _refusal(statement, f"{name} cannot be read: {failure.strerror}") from None
        if decoded.diagnostic and decoded.failed:
            code = "limit" if decoded.diagnostic.code == "limit" else "import"
            message = f"{name} cannot be read: {decoded.diagnostic.message}"
            raise SourceError(error(statement.span, code, message))
        self.files[path] = decoded.text
        return decoded.text

    def _parsed(self, path: str, text: str) -> Library:
        parsed = parse_file(text)
        kept = (tree.Import, tree.Inputs, tree.Assign, tree.Broken, tree.Declaration)
        file = tree.File(tuple(s for s in parsed.file.statements if isinstance(s, kept)))
        file = tree.respanned(file, lambda span: span.in_file(path))
        table = Table(is_library=True)
        diagnostics = [*parsed.diagnostics, *self.load(file, table, path)]
        diagnostics += resolve(file, table, Reporter(text, file, table))
        placed = [
            replace(each, span=each.span.in_file(path), fixes=())
            for each in diagnostics
            if each.severity == "error"
        ]
        return Library(path, text, tuple(parsed.tokens), table, placed)

    def blame(self, errors: list[Diagnostic]) -> Iterator[Diagnostic]:
        """For each `import` line that leads to one of the libraries' `errors`, an error there."""
        for statement, library in self._lines[None]:
            reached = [library]
            for each in reached:
                reached += [below for _, below in self._lines[each.path] if below not in reached]
            paths = [each.path for each in reached]
            if faults := [each for each in errors if each.span.file in paths]:
                first, file = faults[0], faults[0].span.file or ""
                line = LineIndex(self.libraries[file].text).line(first.span.start) + 1
                message = f"`{Path(file).name}` has an error on line {line}: {first.message}"
                code = "limit" if first.code == "limit" else "import"
                notes = (Note(each.span, each.message) for each in faults[:20])
                yield error(statement.span, code, message, *notes)


def _refusal(statement: tree.Import, message: str) -> SourceError:
    return SourceError(error(statement.span, "import", message))


_Key = tuple[bool, str]
"""A name, and whether it is in the name space of the callables."""


def _declared(file: tree.File) -> Iterator[tuple[_Key, Span]]:
    for node in file.statements:
        if isinstance(node, tree.Declaration):
            transduces = isinstance(node, tree.Machine) and node.kind == "transducer"
            yield (transduces or isinstance(node, tree.Function), node.name.text), node.name.span


def _enter(
    statement: tree.Import, library: Library, table: Table, taken: dict[_Key, Span]
) -> Iterator[Diagnostic]:
    """Makes a library's own declarations visible. `taken` has the names that are in use."""
    table.include(library.table)
    table.lacks_imports |= bool(library.diagnostics)
    own: list[Entry] = [entry for entry in library.table.entries if entry.is_declaration]
    for entry in own:
        place = entry.definitions[0]
        other = taken.setdefault((entry.is_callable, entry.name), place)
        if other == place:
            table.imported.append(entry)
            (table.callables if entry.is_callable else table.languages)[entry.name] = entry
        elif other.file != place.file:
            rival = "this file" if other.file == statement.span.file else None
            rival = rival or f"`{Path(other.file or '').name}`"
            message = f"`{entry.name}` is declared in both `{Path(library.path).name}` and {rival}"
            notes = (Note(span, f"`{entry.name}` is declared here") for span in (place, other))
            yield error(statement.span, "import", f"{message}; rename one of them", *notes)
