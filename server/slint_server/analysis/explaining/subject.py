"""What is to be explained, and the means to do it."""

from dataclasses import dataclass

from slint_dsl.program import Program
from slint_dsl.slint.compiler import Compilation
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.positions import LineIndex
from slint_engine.explain.cores import Solve
from slint_server.analysis.answering.findings import Outline
from slint_server.analysis.answering.goals import Goal


@dataclass(frozen=True, kw_only=True)
class Subject:
    """One question of a compiled program, with a solver for the smaller questions on the way."""

    compilation: Compilation
    program: Program
    outline: Outline
    lines: LineIndex
    goal: Goal
    """It is known to be `unsat`."""
    solve: Solve
    """Cached, and limited by the enclosing time limit."""

    def line_of(self, span: Span) -> int:
        """Counted from 1."""
        return self.lines.line(span.start) + 1

    def source(self, span: Span) -> str:
        return self.compilation.text[span.start : span.end]
