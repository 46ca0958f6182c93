"""The command `sl-int.explain`."""

import math
from dataclasses import replace
from time import monotonic
from typing import Any

from lsprotocol import types

from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Findings, Question
from slint_server.analysis.answering.verdicts import summary_of
from slint_server.analysis.explaining.model import Explanation
from slint_server.analysis.explaining.rendering import blocks_of
from slint_server.analysis.jobs.explaining import Explain
from slint_server.analysis.wording.blocks import (
    Block,
    Paragraph,
    as_markdown,
    as_plain_text,
)
from slint_server.lsp.document import Solution
from slint_server.lsp.presenting import present
from slint_server.lsp.progress import run_reported
from slint_server.lsp.publishing import publish
from slint_server.lsp.server import Server
from slint_server.lsp.solving import answered, still_current
from slint_server.lsp.targets import Target
from slint_server.worker.process import JobFailedError

HAS_ERRORS = "The file has errors, so it has not been solved."


async def explanation_of(
    server: Server, solution: Solution, question: Question, seconds: float
) -> Explanation:
    """Raises `JobFailedError`. It is worked out again only if more time could improve it."""
    known = solution.explanations.get(question)
    if known and known[1] >= seconds:
        return known[0]
    started = monotonic()
    job = Explain(solution.findings.sources, replace(solution.options, timeout=seconds), question)
    explanation = await run_reported(server, "Explaining", job)
    hurried = monotonic() - started > seconds / 2
    solution.explanations[question] = explanation, seconds if hurried else math.inf
    return explanation


async def explain(server: Server, target: Target) -> dict[str, Any]:
    document = target.document

    def wanted(findings: Findings) -> list[Question]:
        whole = findings.file_answer
        if target.line is None and whole and whole.verdict != "unsat":
            return list(findings.questions)
        return target.questions(findings)

    solution = await answered(server, document, wanted)
    findings, snapshot = solution.findings, document.snapshot
    questions = wanted(findings)
    answers = [findings.answers[question] for question in questions]
    if len(answers) > 1:
        answers = findings.worth_explaining()

    blocks: list[Block] = []
    explanations = []
    for answer in answers:
        if answer.verdict != "unsat":
            blocks.append(Paragraph(summary_of(answer, snapshot.lines)))
            continue
        try:
            seconds = server.settings.options.timeout / len(answers)
            explanations.append(await explanation_of(server, solution, answer.question, seconds))
            blocks += blocks_of(explanations[-1], snapshot.lines)
        except JobFailedError as failure:
            blocks.append(Paragraph(f"No explanation: {failure}."))
        still_current(document, solution)

    publish(server, document)
    blocks = blocks or [Paragraph(HAS_ERRORS)]
    text = as_markdown(blocks)
    if target.show:
        present(server, "explanation.md", text, message=as_plain_text(blocks))

    def ranges(spans: set[Span]) -> list[types.Range]:
        return [snapshot.range(span) for span in sorted(spans) if span.file is None]

    return {
        "markdown": text,
        "core": ranges({note.span for found in explanations for note in found.core}),
        "links": ranges({note.span for found in explanations for note in found.links}),
    }
