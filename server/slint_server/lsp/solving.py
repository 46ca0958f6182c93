"""Has the worker check a document, and takes in its answers as they arrive."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from slint_dsl.source.diagnostics import Diagnostic
from slint_server.analysis.answering.carry_over import earlier_witnesses
from slint_server.analysis.answering.findings import Answer, Findings, Outline, Question
from slint_server.analysis.answering.options import Options
from slint_server.analysis.jobs.checking import Check, Compile, LearnCores
from slint_server.analysis.jobs.hinting import FindHints
from slint_server.lsp.document import Document, Solution
from slint_server.lsp.files import LONGER
from slint_server.lsp.progress import reported
from slint_server.lsp.publishing import publish, publish_soon
from slint_server.lsp.server import Server
from slint_server.worker.process import CANCELLED, JobFailedError, WorkerDiedError

KEYSTROKES = 0.02
"""Seconds to wait for more changes, or for a save, before the text is compiled."""
PAUSE = 0.25
"""Seconds without a change before the worker turns to the text."""
GATHERING = 0.1
"""Seconds for which answers are collected, so that a burst of them is published once."""
_LEARNING = 3.0


def solve(server: Server, document: Document, options: Options | None = None) -> Solution:
    """Starts solving the text as it is now, unless that is under way with the same options."""
    document.cancel_timers()
    publish_soon(server, document, GATHERING)
    server.refresh_imports(document)  # Not every client tells of changes on disk.
    options, solution = options or server.settings.options, document.solution
    if solution and solution.solving and solution.options == options:
        return solution
    if latest := document.latest:
        latest.stop()
        answered = len(latest.findings.answers)
        if answered and (answered == len(latest.findings.questions) or not document.earlier):
            document.earlier = earlier_witnesses(latest.findings)
    if solution is None or solution.options.engine != options.engine:
        solution = document.latest = Solution(Findings(document.snapshot.sources), options=options)
    solution.options = options
    answers = solution.findings.answers
    solution.findings.answers = {q: a for q, a in answers.items() if a.verdict != "unknown"}
    solution.task = server.spawn(_check(server, document, solution))
    return solution


def prepare(server: Server, document: Document) -> None:
    """Has an idle worker compile the text, which leaves less to do when it is saved."""

    async def compile_() -> None:
        with suppress(JobFailedError):
            job = Compile(document.snapshot.sources, server.settings.options)
            await server.scheduler.run(job, idle=True)

    if document.preparing:
        document.preparing.cancel()
    if document.solution is None:
        document.preparing = server.spawn(compile_())


def solve_longer(server: Server, document: Document) -> None:
    """Gives the questions that are open more time than they last had."""
    options = document.solution.options if document.solution else server.settings.options
    solve(server, document, replace(options, timeout=options.timeout * LONGER))


def cancel(server: Server, document: Document) -> None:
    """Ends the solving at the user's wish. The answers so far stay."""
    if (solution := document.solution) and solution.solving:
        solution.stop()
        _conclude(server, document, solution, CANCELLED)


async def answered(
    server: Server, document: Document, wanted: Callable[[Findings], Iterable[Question]]
) -> Solution:
    """The solution for the current text, once it answers the `wanted` questions."""

    def suffices(findings: Findings) -> bool:
        return findings.outline is not None and all(q in findings.answers for q in wanted(findings))

    solution = document.solution
    if solution is None or not (solution.solving or suffices(solution.findings)):
        solution = solve(server, document)
    await solution.until(lambda: suffices(solution.findings))
    if not suffices(solution.findings):
        raise outdated()
    return still_current(document, solution)


def still_current(document: Document, solution: Solution) -> Solution:
    """Ends a request whose text has changed while it waited."""
    if document.solution is not solution:
        raise outdated()
    return solution


def outdated() -> JsonRpcException:
    return JsonRpcException("the text changed meanwhile", types.LSPErrorCodes.ContentModified)


async def _check(server: Server, document: Document, solution: Solution) -> None:
    findings, options = solution.findings, solution.options
    with reported(server, "Solving", lambda: cancel(server, document)) as progress:

        def take(news: Outline | Answer) -> None:
            findings.record(news)
            solution.news.set()
            progress.update(len(findings.answers), len(findings.questions))
            publish_soon(server, document, GATHERING)

        reason = options.out_of_time
        try:
            await server.scheduler.run(Check(findings.sources, options, document.earlier), take)
        except JobFailedError as failure:
            reason = str(failure)
            if isinstance(failure, WorkerDiedError):
                message = f"SL_int: {reason}. It starts again at the next check."
                server.notify_user(message, types.MessageType.Warning)
    solution.task = None
    _conclude(server, document, solution, reason)
    server.spawn(_find_hints(server, document, solution))
    server.spawn(_learn_cores(server, solution))


def _conclude(server: Server, document: Document, solution: Solution, reason: str) -> None:
    solution.findings.outline = document.outline
    solution.findings.give_up(reason)
    solution.news.set()
    publish(server, document)


async def _find_hints(server: Server, document: Document, solution: Solution) -> None:
    """Uses only idle time, and starts over whenever it has had to make way."""

    def take(hint: Diagnostic) -> None:
        solution.findings.record_hint(hint)
        if document.solution is solution:
            publish_soon(server, document, GATHERING)

    job = FindHints.after(solution.findings, solution.options)
    while job and document.solution is solution and not solution.solving:
        try:
            await server.scheduler.run(job, take, idle=True)
            return
        except JobFailedError as failure:
            if str(failure) != CANCELLED:
                return


async def _learn_cores(server: Server, solution: Solution) -> None:
    findings = solution.findings
    if closed := tuple(a.question for a in findings.in_order() if a.verdict == "unsat"):
        job = LearnCores(findings.sources, replace(solution.options, timeout=_LEARNING), closed)
        with suppress(JobFailedError):
            await server.scheduler.run(job, idle=True)
