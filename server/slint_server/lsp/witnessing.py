"""The commands `sl-int.nextWitness` and `sl-int.showWitness`."""

from typing import Any

from slint_dsl.source.literals import to_literal
from slint_server.analysis.answering.findings import Answer, Outline, Run
from slint_server.analysis.jobs.running import NextWitness
from slint_server.lsp.document import Solution
from slint_server.lsp.explaining import HAS_ERRORS
from slint_server.lsp.presenting import present
from slint_server.lsp.progress import run_reported
from slint_server.lsp.publishing import publish
from slint_server.lsp.runs import NamedRun, choose, named, shown_run, witness_at
from slint_server.lsp.server import Server
from slint_server.lsp.solving import answered, still_current
from slint_server.lsp.targets import Target
from slint_server.worker.process import JobFailedError


async def next_witness(server: Server, target: Target) -> dict[str, Any] | None:
    """Moves on to a witness that this question has not had. Without one: null, and a message."""
    solution = await answered(server, target.document, target.questions)
    async with solution.turn:
        if (found := run_at(server, target, solution)) is None:
            return None
        question = found.question or solution.findings.questions[0]
        seen = [*solution.seen.get(question, ()), found.run.inputs]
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
    choose(target.document, question)
    publish(server, target.document)
    return _result(target.document.outline, answer.run)


async def show_witness(server: Server, target: Target) -> dict[str, Any] | None:
    """The current witness, with no value abbreviated."""
    solution = await answered(server, target.document, target.questions)
    if (found := run_at(server, target, solution)) is None:
        return None
    result = _result(target.document.outline, found.run)
    if target.show:
        text = "\n".join(f"{name} = {literal}" for name, literal in result["literals"].items())
        present(server, "witness.txt", text, message=text)
    return result


def run_at(server: Server, target: Target, solution: Solution) -> NamedRun | None:
    """The run that a command is about. Without one, the user is told."""
    document, findings = target.document, solution.findings
    if not (questions := target.questions(findings)):
        server.notify_user(HAS_ERRORS)
        return None
    answer = findings.answers[questions[0]]
    if questions[0].kind == "file" and target.line is not None:
        line = document.snapshot.lines.line_span(target.line)
        answer = witness_at(document, line.start) or answer
    found = shown_run(document) if target.argument.get("shown") is True else named(document, answer)
    if found is None:
        server.notify_user("There is no witness here.")
    return found


def _result(outline: Outline, run: Run) -> dict[str, Any]:
    values = outline.values(run)
    # JavaScript rounds large numbers as it reads JSON, so every value also comes as text.
    return {"witness": values, "literals": {name: to_literal(v) for name, v in values.items()}}
