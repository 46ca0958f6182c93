"""Findings as a report: offsets become lines and columns, and runs become witnesses."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Literal

from slint_dsl.source.diagnostics import Diagnostic, Note, Span, warning
from slint_dsl.source.positions import LineIndex
from slint_server.analysis.answering.findings import Answer, Findings, Outline
from slint_server.analysis.answering.verdicts import diagnostic_for
from slint_server.analysis.api.report import Outcome, Problem, Remark, Report


def problems(
    text: str, diagnostics: Iterable[Diagnostic], files: Mapping[str, str | None] | None = None
) -> tuple[Problem, ...]:
    """The diagnostics with their lines and columns, in order. `files` has the imported texts."""

    @cache
    def lines(file: str | None) -> LineIndex:
        return LineIndex(text if file is None else (files or {}).get(file) or "")

    return tuple(
        Problem(
            **_place(lines(found.span.file), found.span),
            file=found.span.file,
            severity=found.severity,
            code=found.code,
            message=found.message,
            related=tuple(remark(lines(note.span.file), note) for note in found.related),
        )
        for found in sorted(diagnostics, key=lambda each: (each.span.file or "", each.span.start))
    )


def remark(lines: LineIndex, note: Note) -> Remark:
    return Remark(**_place(lines, note.span), message=note.message, file=note.span.file)


def _place(lines: LineIndex, span: Span) -> dict[str, int]:
    (line, column), (end_line, end_column) = map(lines.position, span)
    return {
        "line": line + 1,
        "column": column + 1,
        "end_line": end_line + 1,
        "end_column": end_column + 1,
    }


def report_of(findings: Findings, unanswered: str) -> Report:
    """The report on a `.slint` text. `unanswered` is the reason for each question left open."""
    findings.give_up(unanswered)
    outline, whole = findings.outline, findings.file_answer
    if outline is None:
        return Report(verdict="unknown", reason=unanswered)
    if whole is None:
        return Report(
            verdict="error",
            diagnostics=problems(findings.text, outline.diagnostics, outline.files),
            imported_errors=problems(findings.text, outline.imported_errors, outline.files),
        )

    lines = LineIndex(findings.text)
    answers = sorted(findings.answers.values(), key=lambda answer: answer.question.span)
    solved = filter(None, (diagnostic_for(answer, outline, lines) for answer in answers))
    found = [*outline.diagnostics, *solved, *findings.hints.values()]

    def outcomes(kind: Literal["prove", "branch"]) -> tuple[Outcome, ...]:
        return tuple(_outcome(a, outline, lines) for a in answers if a.question.kind == kind)

    core = {lines.line(outline.steps[step].span.start) + 1 for step in whole.core}
    return Report(
        verdict=whole.verdict,
        engine=whole.engine,
        witness=outline.values(whole.run) if whole.run else None,
        reason=whole.reason,
        core=tuple(sorted(core)) or None,
        core_minimal=whole.core_minimal or not core,
        proofs=outcomes("prove"),
        branches=outcomes("branch"),
        diagnostics=problems(findings.text, found, outline.files),
    )


def _outcome(answer: Answer, outline: Outline, lines: LineIndex) -> Outcome:
    line, column = lines.position(answer.question.span.start)
    return Outcome(
        line=line + 1,
        column=column + 1,
        verdict=answer.word,
        engine=answer.engine,
        witness=outline.values(answer.run) if answer.run else None,
        reason=answer.reason,
    )


def finished(report: Report, *, seconds: float, strict: bool) -> Report:
    """`report` with its time and a warning for an `unknown`. `strict` makes warnings errors."""
    found = report.diagnostics
    if report.verdict == "unknown" and all(problem.code != "unknown" for problem in found):
        found += problems("", [warning(Span(0, 0), "unknown", f"no answer: {report.reason}")])
    if strict and any(problem.severity == "warning" for problem in found):
        found = tuple(replace(p, severity="error") if p.severity == "warning" else p for p in found)
        report = replace(
            report, verdict="error", witness=None, reason=None, core=None, core_minimal=True
        )
    return replace(report, seconds=seconds, diagnostics=found)
