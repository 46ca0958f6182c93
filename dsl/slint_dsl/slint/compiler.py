"""From a `.slint` text to its diagnostics and its program. Every text gets an answer.

Most of a small check is starting Python and importing, so what only editors, errors or rare
constructs need is imported where it is used, here and in the passes.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from slint_dsl.program import Program
from slint_dsl.slint.lowering.linker import Linker
from slint_dsl.slint.lowering.top_level import lower
from slint_dsl.slint.names.reports import Reporter
from slint_dsl.slint.names.resolution import resolve
from slint_dsl.slint.names.table import Table
from slint_dsl.slint.parsing.files import Parsed, parse_file
from slint_dsl.slint.symbols import Diagram, SymbolIndex
from slint_dsl.slint.syntax import tree
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Diagnostic, Span
from slint_dsl.source.lexer import Token
from slint_dsl.source.sources import Sources
from slint_engine.support.records import unique_record

if TYPE_CHECKING:
    from slint_dsl.slint.imports import Importer, Library

_SEVERITIES = ("error", "warning", "hint")


@unique_record
class Compilation:
    """All that the front end knows of one text and of the files that it imports."""

    sources: Sources
    diagnostics: tuple[Diagnostic, ...]
    """In the order of the text. Each lies in the checked text, though its notes need not."""
    program: Program | None
    """`None` if any diagnostic is an error."""
    parsed: Parsed = field(repr=False)
    table: Table = field(repr=False)
    """What each name in `tree`, and in the trees of the imported files, stands for."""
    _diagrams: Sequence[Diagram] = field(default=(), repr=False)
    files: Mapping[str, str | None] = field(default_factory=dict, repr=False)
    """The text of each file that is imported, directly or not, by its canonical path; `None` if it
    could not be read. The compilation is current while `sources.still_has(files)`."""
    imported_errors: tuple[Diagnostic, ...] = ()
    """The errors in those files, each with a span that names its file. The `import` line that leads
    to them has an error in `diagnostics`."""
    _libraries: Mapping[str, Library] = field(default_factory=dict, repr=False)

    @property
    def text(self) -> str:
        return self.sources.text

    @property
    def tree(self) -> tree.File:
        return self.parsed.file

    @property
    def tokens(self) -> Sequence[Token]:
        """With the comments."""
        return self.parsed.tokens

    def source(self, span: Span) -> str:
        """The text at a span, in whichever file."""
        text = self.text if span.file is None else self._libraries[span.file].text
        return text[span.start : span.end]

    @cached_property
    def symbols(self) -> SymbolIndex:
        from slint_dsl.slint.editing.indexing import build_index

        files: dict[str | None, tuple[str, Sequence[Token]]] = {None: (self.text, self.tokens)}
        files.update((path, (each.text, each.tokens)) for path, each in self._libraries.items())
        return build_index(files, self.table, self._diagrams)


def compile_source(sources: Sources | str, earlier: Parsed | None = None) -> Compilation:
    """Parses, checks and lowers a text. It solves nothing.

    The parse of an `earlier` version of the text makes it quicker, and changes no result.
    """
    if isinstance(sources, str):
        sources = Sources(sources)
    with limits.compiling():
        parsed = parse_file(sources.text, earlier)
        diagnostics = list(parsed.diagnostics)
        passes = _Passes(sources, parsed.file, diagnostics)
        try:
            if parsed.whole:
                passes.run()
        except RecursionError:
            message = "the expressions, blocks and calls of this file nest too deeply in all"
            diagnostics.append(limits.exceeded(Span(0, 0), message).diagnostic)
    failed = any(each.severity == "error" for each in diagnostics)
    program = None if failed else passes.program
    compilation = Compilation(
        sources, _shown(diagnostics), program, parsed, passes.table, passes.diagrams
    )
    if (importer := passes.importer) is None:
        return compilation
    errors = _shown(passes.imported_errors)
    return replace(
        compilation, files=importer.files, imported_errors=errors, _libraries=importer.libraries
    )


class _Passes:
    """The passes after parsing. What they have found stands even if one is cut short."""

    def __init__(self, sources: Sources, file: tree.File, diagnostics: list[Diagnostic]) -> None:
        self._sources = sources
        self._file = file
        self._diagnostics = diagnostics
        self.table = Table()
        self.importer: Importer | None = None
        self.program: Program | None = None
        self.diagrams: list[Diagram] = []
        self.imported_errors: list[Diagnostic] = []

    def run(self) -> None:
        if any(isinstance(statement, tree.Import) for statement in self._file.statements):
            from slint_dsl.slint.imports import Importer

            self.importer = Importer(self._sources)
            self._diagnostics += self.importer.load(self._file, self.table)
        self._resolve()
        self._lower()
        if self.importer:
            self._diagnostics += self.importer.blame(self.imported_errors)

    def _resolve(self) -> None:
        reporter = Reporter(self._sources.text, self._file, self.table)
        self._diagnostics += resolve(self._file, self.table, reporter)
        if self.table.undeclared:
            from slint_dsl.slint.names.inference import infer_undeclared

            infer_undeclared(self._file, self.table)
            if not self.table.lacks_imports:
                self._diagnostics += map(reporter.undeclared, self.table.undeclared)

    def _lower(self) -> None:
        libraries = list(self.importer.libraries.values()) if self.importer else []
        texts: dict[str | None, str] = {None: self._sources.text}
        texts.update((each.path, each.text) for each in libraries)
        linker = Linker(texts, self._file, self.table)
        for library in libraries:
            linker.check(library.table)
            found = [each for each in linker.diagnostics if each.severity == "error"]
            self.imported_errors += library.diagnostics + [replace(d, fixes=()) for d in found]
            linker.diagnostics.clear()
        linker.diagrams.clear()
        linker.check(self.table)
        self.program = lower(self._file, linker)
        self._diagnostics += linker.diagnostics
        self.diagrams = linker.diagrams


def _shown(diagnostics: list[Diagnostic]) -> tuple[Diagnostic, ...]:
    """Each once and in order. Of very many, the first; warnings never crowd out errors."""
    distinct = {(each.span, each.code, each.message): each for each in diagnostics}
    ordered = sorted(distinct.values(), key=lambda d: (_SEVERITIES.index(d.severity), d.span))
    return tuple(sorted(ordered[: limits.MAX_DIAGNOSTICS], key=lambda each: each.span))
