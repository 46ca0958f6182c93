"""The commands `sl-int.nextWitness` and `sl-int.showWitness`."""

from typing import Any

from slint_dsl.source.literals import to_literal
from slint_server.analysis.answering.findings import Answer
from slint_server.analysis.jobs.running import NextWitness
from slint_server.lsp.document import Solution
from slint_server.lsp.explaining import HAS_ERRORS
from slint_server.lsp.presenting import present
from slint_server.lsp.progress import run_reported
from slint_server.lsp.publishing import publish
from slint_server.lsp.server import Server
from slint_server.lsp.solving import answered, still_current
from slint_server.lsp.targets import Target
from slint_server.lsp.values import witness_at
from slint_server.worker.process import JobFailedError


async def next_witness(server: Server, target: Target) -> dict[str, Any] | None:
    """Moves on to a witness that this question has not had. Without one: null, and a message."""
    solution = await answered(server, target.document, target.questions)
    async with solution.turn:
        if (answer := _witnessed(server, target, solution)) is None or answer.run is None:
            return None
        question = answer.question
        seen = [*solution.seen.get(question, ()), answer.run.inputs]
        job = NextWitness(solution.findings.sources, solution.options, question, tuple(seen))
        try:
            answer = await run_reported(server, "Looking for another witness", job)
        except JobFailedError as failure:
            answer = Answer(question, "unknown", reason=str(failure))
        still_current(target.document, solution)
        if answer.run is None:
            unsure = f"No other witness was found: {answer.reason}."
            server.notify_user(unsure if answer.reason else "There is no other witness.")
            return None
        solution.seen[question] = seen
        solution.findings.record(answer)
    publish(server, target.document)
    return _result(solution, answer)


async def show_witness(server: Server, target: Target) -> dict[str, Any] | None:
    """The current witness, with no value abbreviated."""
    solution = await answered(server, target.document, target.questions)
    if (answer := _witnessed(server, target, solution)) is None:
        return None
    result = _result(solution, answer)
    if target.show:
        text = "\n".join(f"{name} = {literal}" for name, literal in result["literals"].items())
        present(server, "witness.txt", text, message=text)
    return result


def _witnessed(server: Server, target: Target, solution: Solution) -> Answer | None:
    """The answer whose witness is shown at the target. Without one, the user is told."""
    findings = solution.findings
    if not (questions := target.questions(findings)):
        server.notify_user(HAS_ERRORS)
        return None
    answer: Answer | None = findings.answers[questions[0]]
    if questions[0].kind == "file" and target.line is not None:
        line = target.document.snapshot.lines.line_span(target.line)
        answer = witness_at(target.document, line.start) or answer
    if answer is None or answer.run is None:
        server.notify_user("There is no witness here.")
        return None
    return answer


def _result(solution: Solution, answer: Answer) -> dict[str, Any]:
    outline, run = solution.findings.outline, answer.run
    values = outline.values(run) if outline and run else {}
    # JavaScript rounds large numbers as it reads JSON, so every value also comes as text.
    return {"witness": values, "literals": {name: to_literal(v) for name, v in values.items()}}
