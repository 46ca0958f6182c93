"""The request `sl-int/view`, for a Python file."""

from collections.abc import Iterable
from typing import Any

from slint_dsl.python.claims import Claim
from slint_dsl.source.diagnostics import Span
from slint_server.analysis.wording.display import truncated
from slint_server.lsp.panel import shapes
from slint_server.lsp.panel.calls import flow_of
from slint_server.lsp.panel.shapes import Json
from slint_server.lsp.python.document import PythonDocument
from slint_server.lsp.python.publishing import publish, question_of, state_of
from slint_server.lsp.python.values import literal_of
from slint_server.lsp.server import Server

_TYPES = {"str": "string", "int": "int", "bool": "bool", "list[str]": "list"}
_LONGEST_VALUE = 120


def view(server: Server, document: PythonDocument, params: Any) -> Json:
    shape: Json = {"version": document.version, "inputs": [], "typed": document.typed is not None}
    if not document.claims:
        return shape
    shape["others"] = [_question(document, claim) for claim in document.claims]
    if (claim := _subject(server, document, params)) is None:
        whole = shapes.place(document.snapshot, Span(0, 0))
        shape["further"] = _explanations(server, document, document.claims)
        return shape | {"question": whole | {"kind": "file", "state": state_of(document)}}
    shape["question"], shape["typed"] = _question(document, claim), _is_tried(document, claim)
    shape["inputs"] = [{"name": x.name, "type": _TYPES[x.type]} for x in claim.parameters]
    if (shown := document.shown) and shown.claim == claim:
        rows = [
            {"name": name, "literal": truncated(literal_of(value), _LONGEST_VALUE), "input": True}
            for name, value in shown.call.arguments.items()
        ]
        shape["witness"] = {
            "caption": shown.caption,
            "typed": shown.is_typed,
            "rows": rows,
            "omitted": 0,
        }
        shape["flow"] = flow_of(server, document, claim, shown.call)
    return shape | {"explanation": next(iter(_explanations(server, document, [claim])), None)}


def _explanations(server: Server, document: PythonDocument, claims: Iterable[Claim]) -> list[Json]:
    """Those that have been asked for."""
    known = document.solution.explanations if document.solution else {}
    found = (known[x.name] for x in claims if x.name in known and x.name in document.answers)
    return [shapes.reasons(server, document, x.headline, x.core, (), x.sections) for x in found]


def _subject(server: Server, document: PythonDocument, params: Any) -> Claim | None:
    """The claim at the cursor, or else that of the call which is shown. `None` is the file."""
    cursor, follow = getattr(params, "position", None), getattr(params, "follow", True)
    shown = document.shown
    if getattr(params, "pinned", False):
        if follow and shown:
            document.chosen = shown.claim.name
        return next((claim for claim in document.claims if claim.name == document.chosen), None)
    if cursor is None:
        return None
    here = document.claim_on(cursor.line)
    if here and not document.counterexample(here):
        return here
    if here and follow and not _is_tried(document, here):
        document.choose(here)
        if shown != document.shown:
            publish(server, document)
        return here
    tried = (claim for claim in document.claims if _is_tried(document, claim))
    return shown.claim if shown else next(tried, None)


def _is_tried(document: PythonDocument, claim: Claim) -> bool:
    return document.typed is not None and document.typed[1].claim.name == claim.name


def _question(document: PythonDocument, claim: Claim) -> Json:
    shape = question_of(document, claim) | {"source": claim.name}
    return shape | {
        "longer": document.solution and document.solution.longer_time(shape.get("reason"))
    }
