"""Tells the client how the claims of a Python file stand."""

from typing import Any

from lsprotocol import types

from slint_dsl.python.claims import Claim
from slint_server.analysis.python.verdicts import diagnostic_for
from slint_server.lsp.publishing import STATUS, convert, refresh_views
from slint_server.lsp.python.document import PythonDocument
from slint_server.lsp.server import Server


def publish_soon(server: Server, document: PythonDocument, delay: float) -> None:
    document.schedule("publish", delay, lambda: publish(server, document))


def publish(server: Server, document: PythonDocument) -> None:
    """Of a file with no claim it says nothing, except once when its last has gone."""
    document.cancel_timer("publish")
    if server.python_documents.get(document.uri) is not document:
        return
    was_announced, document.is_announced = document.is_announced, document.is_ours
    if not (was_announced or document.is_announced):
        return
    answers = document.answers
    found = (
        diagnostic_for(answers[x.name]) if x.name in answers else x.refusal for x in document.claims
    )
    diagnostics = [convert(server, document, each) for each in dict.fromkeys(found) if each]
    params = types.PublishDiagnosticsParams(document.uri, diagnostics, document.version)
    server.text_document_publish_diagnostics(params)
    if server.wants_status:
        questions = [question_of(document, claim) for claim in document.claims]
        place = {"uri": document.uri, "version": document.version}
        server.protocol.notify(
            STATUS, place | {"state": state_of(document), "questions": questions}
        )
    if document.solution:
        refresh_views(server)


def state_of(document: PythonDocument) -> str:
    if document.snapshot.found.error:
        return "error"
    states = set(map(document.state_of, document.claims))
    return next((state for state in ("solving", "stale") if state in states), "done")


def question_of(document: PythonDocument, claim: Claim) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "kind": "prove",
        "name": claim.name,
        "range": document.snapshot.range(claim.span),
        "state": document.state_of(claim),
    }
    if answer := document.answers.get(claim.name):
        reason = answer.error.message if answer.error else answer.reason
        entry |= {"seconds": answer.seconds, "engine": answer.engine, "reason": reason}
        entry["vacuous"] = answer.vacuous
        if (shown := document.shown) and shown.claim == claim and not shown.is_typed:
            entry["shown"] = True
    return entry
