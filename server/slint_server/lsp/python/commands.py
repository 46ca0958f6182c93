"""The server's commands, for a Python file. A line selects the claim whose definition it is in."""

from dataclasses import replace
from typing import Any, NamedTuple

from slint_dsl.python.claims import Claim
from slint_server.analysis.python.findings import Call, ClaimAnswer, ClaimExplanation
from slint_server.analysis.python.jobs import ExplainClaim, NextCounterexample
from slint_server.analysis.python.verdicts import summary_of
from slint_server.analysis.wording.blocks import (
    Block,
    Bullets,
    Heading,
    Paragraph,
    as_markdown,
    as_plain_text,
)
from slint_server.lsp.choosing import ask_for_run
from slint_server.lsp.files import LONGER
from slint_server.lsp.presenting import present
from slint_server.lsp.progress import run_reported
from slint_server.lsp.python import solving
from slint_server.lsp.python.document import ClaimSolution, NamedCall, PythonDocument
from slint_server.lsp.python.publishing import publish
from slint_server.lsp.python.values import literal_of
from slint_server.lsp.server import Server
from slint_server.lsp.solving import outdated
from slint_server.worker.process import JobFailedError


class Target(NamedTuple):
    document: PythonDocument
    line: int | None
    show: bool
    """Whether the server is to present the result, as well as return it."""
    shown: bool
    """Whether the call that is shown is meant, wherever the line is."""

    @property
    def claims(self) -> tuple[Claim, ...]:
        """The one on the line, or else all."""
        claim = self.document.claim_on(self.line)
        return (claim,) if claim else self.document.claims


async def check(server: Server, target: Target) -> None:
    solving.solve(server, target.document)


async def check_longer(server: Server, target: Target) -> None:
    options = (target.document.solution or server.settings).options
    solving.solve(server, target.document, replace(options, timeout=options.timeout * LONGER))


async def cancel(server: Server, target: Target) -> None:
    solving.cancel(server, target.document)


async def explain(server: Server, target: Target) -> dict[str, Any]:
    document, claims = target.document, target.claims
    solution = await solving.answered(server, document, claims)
    blocks: list[Block] = []
    core = []
    for answer in [document.answers[claim.name] for claim in claims]:
        if answer.verdict != "proved" or answer.vacuous:
            blocks.append(Paragraph(summary_of(answer)))
            continue
        try:
            found = await _explanation(server, document, solution, answer, len(claims))
        except JobFailedError as failure:
            blocks.append(Paragraph(f"No explanation: {failure}."))
            continue
        blocks.append(Heading(found.headline))
        for title, items in found.sections:
            blocks += [Heading(title), Bullets(tuple(item.text for item in items))]
        core += [answer.claim.span, *(note.span for note in found.core if not note.span.file)]
    publish(server, document)
    blocks = blocks or [Paragraph("The file has no claim that can be read.")]
    text = as_markdown(blocks)
    if target.show:
        present(server, "explanation.md", text, message=as_plain_text(blocks))
    return {"markdown": text, "core": list(map(document.snapshot.range, sorted(core))), "links": []}


async def _explanation(
    server: Server, document: PythonDocument, solution: ClaimSolution, answer: ClaimAnswer, of: int
) -> ClaimExplanation:
    """`of` claims share the time."""
    name = answer.claim.name
    if name not in solution.explanations:
        options = replace(solution.options, timeout=server.settings.options.timeout / of)
        sources = solving.sources_of(server, document)
        job = ExplainClaim(sources, options, name, environment=solution.environment)
        found = await run_reported(server, "Explaining", job)
        _still_current(document, answer)
        solution.explanations[name] = found
    return solution.explanations[name]


async def next_witness(server: Server, target: Target) -> dict[str, Any] | None:
    document = target.document
    solution = await solving.answered(server, document, () if target.shown else target.claims)
    async with solution.turn:
        if (current := _call_at(server, target)) is None:
            return None
        name = current.claim.name
        answer = document.answers[name]
        seen = [*solution.seen.get(name, ()), current.call.arguments]
        sources, environment = solving.sources_of(server, document), solution.environment
        job = NextCounterexample(
            sources, solution.options, name, tuple(seen), environment=environment
        )
        try:
            found = await run_reported(server, "Looking for another counterexample", job)
        except JobFailedError as failure:
            found = ClaimAnswer(current.claim, "unknown", reason=str(failure))
        _still_current(document, answer)
        if found.verdict != "refuted" or found.call is None:
            unsure = f"No other counterexample was found: {found.reason}."
            server.notify_user(unsure if found.reason else "There is no other counterexample.")
            return None
        solution.seen[name], document.earlier[name] = seen, found.call.arguments
        solution.answers[name] = replace(found, seconds=answer.seconds)
    document.choose(current.claim)
    publish(server, document)
    return _result(found.call)


async def show_witness(server: Server, target: Target) -> dict[str, Any] | None:
    await solving.answered(server, target.document, () if target.shown else target.claims)
    if (found := _call_at(server, target)) is None:
        return None
    if target.show:
        present(server, "witness.txt", found.call.text, message=found.call.text)
    return _result(found.call)


async def show_run(server: Server, target: Target) -> None:
    await solving.answered(server, target.document, target.claims)
    if found := _call_at(server, target):
        target.document.choose(found.claim)
        publish(server, target.document)


async def choose_run(server: Server, target: Target) -> None:
    document = target.document
    await solving.answered(server, document, document.claims)
    calls = filter(None, map(document.counterexample, document.claims))
    claims = {each.caption: each.claim for each in calls}
    if claim := claims.get(await ask_for_run(server, list(claims)) or ""):
        document.choose(claim)
        publish(server, document)


def _call_at(server: Server, target: Target) -> NamedCall | None:
    """Without one, the user is told."""
    claim = None if target.shown else target.document.claim_on(target.line)
    found = target.document.counterexample(claim) if claim else target.document.shown
    if found is None:
        server.notify_user("There is no counterexample here.")
    return found


def _still_current(document: PythonDocument, answer: ClaimAnswer) -> None:
    if document.answers.get(answer.claim.name) is not answer:
        raise outdated()


def _result(call: Call) -> dict[str, Any]:
    literals = {name: literal_of(value) for name, value in call.arguments.items()}
    return {"witness": dict(call.arguments), "literals": literals, "call": call.text}
