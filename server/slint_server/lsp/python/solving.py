"""Has the worker decide those claims of a file that have no answer, and takes the answers in."""

import asyncio
from collections.abc import Sequence

from slint_dsl.python.claims import Claim
from slint_dsl.python.reading.environment import BadEnvironmentError, Environment
from slint_dsl.source.sources import Sources
from slint_server.analysis.answering.options import Options
from slint_server.analysis.python.findings import ClaimAnswer
from slint_server.analysis.python.jobs import CheckClaims
from slint_server.lsp.progress import reported
from slint_server.lsp.python.document import ClaimSolution, PythonDocument
from slint_server.lsp.python.publishing import publish, publish_soon
from slint_server.lsp.server import Server
from slint_server.lsp.solving import GATHERING, outdated
from slint_server.lsp.watching import watch
from slint_server.worker.claims import Attempts
from slint_server.worker.process import CANCELLED


def sources_of(server: Server, document: PythonDocument) -> Sources:
    """With the present texts of the other open Python files."""
    others = (each.snapshot for each in server.python_documents.values())
    unsaved = {each.path: each.text for each in others if each.path}
    return Sources.of(document.snapshot.text, document.snapshot.path, unsaved)


def review(server: Server, document: PythonDocument) -> bool:
    """Works out which answers other files have overtaken, and says whether that has changed."""
    if (solution := document.solution) is None:
        return False
    sources, before = sources_of(server, document), solution.overtaken
    solution.overtaken = {k for k, v in solution.answers.items() if not v.is_current(sources)}
    return solution.overtaken != before


def solve(
    server: Server,
    document: PythonDocument,
    options: Options | None = None,
    *,
    again: Sequence[str] = ("unknown", "error"),
) -> ClaimSolution:
    """Starts on the claims that have no answer, or whose verdict is one of `again`."""
    document.cancel_timers()
    options, python = options or server.settings.options, server.settings.python
    review(server, document)
    if document.latest:
        document.latest.stop()
    solution = document.solution
    if solution is None or (solution.options.engine, solution.python) != (options.engine, python):
        solution = ClaimSolution(text=document.snapshot.text, python=python, options=options)
    document.latest, solution.options = solution, options
    solution.answers = {k: v for k, v in document.answers.items() if v.verdict not in again}
    solution.explanations = {
        k: v for k, v in solution.explanations.items() if k in solution.answers
    }
    solution.overtaken = set()
    solution.asked = tuple(x.name for x in document.claims if x.name not in solution.answers)
    if solution.asked:
        watch(server, "**/*.py")
        solution.task = server.spawn(_check(server, document, solution))
    publish_soon(server, document, GATHERING if solution.asked else 0)
    return solution


def cancel(server: Server, document: PythonDocument) -> None:
    """Ends the solving at the user's wish. The answers so far stay."""
    if (solution := document.solution) and solution.solving:
        solution.stop()
        _conclude(server, document, solution, CANCELLED)


async def answered(
    server: Server, document: PythonDocument, wanted: Sequence[Claim]
) -> ClaimSolution:
    """The solution for the current text, once it answers the `wanted` claims."""

    def suffices() -> bool:
        return all(claim.name in document.answers for claim in wanted)

    solution = document.solution
    if solution is None or "stale" in map(document.state_of, wanted):
        solution = solve(server, document, again=())
    await solution.until(suffices)
    if document.solution is not solution or not suffices():
        raise outdated()
    return solution


async def _check(server: Server, document: PythonDocument, solution: ClaimSolution) -> None:
    claims = {claim.name for claim in document.claims}
    with reported(server, "Solving", lambda: cancel(server, document)) as progress:

        def take(answer: ClaimAnswer) -> None:
            name = answer.claim.name
            solution.answers[name] = answer
            if not answer.is_current(sources_of(server, document)):
                solution.overtaken.add(name)
            if answer.verdict == "refuted" and answer.call:
                document.earlier[name] = answer.call.arguments
            solution.news.set()
            progress.update(len(solution.answers), len(claims))
            publish_soon(server, document, GATHERING)

        reason = solution.options.out_of_time
        try:
            if solution.python:
                solution.environment = await asyncio.to_thread(Environment.of, solution.python)
            job = CheckClaims(
                sources_of(server, document),
                solution.options,
                environment=solution.environment,
                only=solution.asked,
                earlier={k: v for k, v in document.earlier.items() if k in claims},
            )
            attempts = Attempts(job, [x for x in document.claims if x.name in solution.asked], take)
            for attempt in attempts.jobs():
                with attempts.guard():
                    await server.scheduler.run(attempt, attempts.take)
        except BadEnvironmentError as failure:
            reason = str(failure)
    solution.task = None
    _conclude(server, document, solution, reason)


def _conclude(
    server: Server, document: PythonDocument, solution: ClaimSolution, reason: str
) -> None:
    for claim in document.claims:
        solution.answers.setdefault(claim.name, ClaimAnswer(claim, "unknown", reason=reason))
    solution.news.set()
    publish(server, document)
