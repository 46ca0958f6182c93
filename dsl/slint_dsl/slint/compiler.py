"""From a `.slint` text to its diagnostics and its program. Every text gets an answer.

Most of a small check is starting Python and importing, so what only editors, errors or rare
constructs need is imported where it is used, here and in the passes.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from slint_dsl.program import Program
from slint_dsl.slint.editing.symbols import Diagram, SymbolIndex
from slint_dsl.slint.lowering.steps import lower
from slint_dsl.slint.names.reports import Reporter
from slint_dsl.slint.names.resolution import resolve
from slint_dsl.slint.names.table import Table
from slint_dsl.slint.parsing.files import parse_file
from slint_dsl.slint.syntax.lexer import Token
from slint_dsl.slint.syntax.tree import File
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Diagnostic, Span
from slint_dsl.source.sources import Sources


@dataclass(frozen=True, eq=False)
class Compilation:
    sources: Sources
    diagnostics: tuple[Diagnostic, ...]
    """In the order of the text."""
    program: Program | None
    """`None` if any diagnostic is an error."""
    tree: File
    tokens: Sequence[Token]
    """With the comments."""
    table: Table = field(repr=False)
    """What each name in `tree` stands for."""
    _diagrams: Sequence[Diagram] = field(repr=False)
    files: Mapping[str, str | None] = field(default_factory=dict, repr=False)
    """The text of each file that is imported, directly or not, by its canonical path; `None` if it
    could not be read. The compilation is current while `sources.still_has(files)`."""

    @property
    def text(self) -> str:
        return self.sources.text

    @cached_property
    def symbols(self) -> SymbolIndex:
        from slint_dsl.slint.editing.indexing import build_index

        return build_index(self.text, self.tokens, self.table, self._diagrams)


def compile_source(sources: Sources | str) -> Compilation:
    """Parses, checks and lowers a text. It solves nothing."""
    if isinstance(sources, str):
        sources = Sources(sources)
    text = sources.text
    table, program = Table(), None
    diagrams: list[Diagram] = []
    with limits.compiling():
        tokens, file, diagnostics, whole = parse_file(text)
        reporter = Reporter(text, file, table)
        try:
            if whole:
                diagnostics += resolve(file, table, reporter)
                if table.undeclared:
                    from slint_dsl.slint.names.inference import infer_undeclared

                    infer_undeclared(file, table)
                    diagnostics += map(reporter.undeclared, table.undeclared)
                program, found, diagrams = lower(text, file, table)
                diagnostics += found
        except RecursionError:
            message = "the expressions, blocks and calls of this file nest too deeply in all"
            diagnostics.append(limits.exceeded(Span(0, 0), message).diagnostic)
    failed = any(each.severity == "error" for each in diagnostics)
    return Compilation(
        sources, _shown(diagnostics), None if failed else program, file, tokens, table, diagrams
    )


def _shown(diagnostics: list[Diagnostic]) -> tuple[Diagnostic, ...]:
    """Each once and in order. Of very many, the first; warnings never crowd out errors."""
    distinct = {(each.span, each.code, each.message): each for each in diagnostics}
    ordered = sorted(distinct.values(), key=lambda each: (each.severity, each.span))
    return tuple(sorted(ordered[: limits.MAX_DIAGNOSTICS], key=lambda each: each.span))
