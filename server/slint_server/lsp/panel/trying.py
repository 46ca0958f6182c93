"""The request `sl-int/try`: runs a document on values that the user has typed."""

import re
from typing import Any

from slint_dsl.literals import from_literal
from slint_server.analysis.findings import Value
from slint_server.analysis.panel.jobs import Try
from slint_server.lsp.panel import shapes
from slint_server.lsp.panel.running import carry_out
from slint_server.lsp.panel.shapes import Json
from slint_server.lsp.server import Server
from slint_server.worker.process import JobFailedError

_TYPES = {
    "string": (str, "a string in quotes"),
    "int": (int, "an integer"),
    "bool": (bool, "`true` or `false`"),
}


async def try_inputs(server: Server, params: Any) -> Json:
    """An input that is left empty is "", 0 or false."""
    document = server.document(params.uri)
    snapshot, outline, shape = document.snapshot, document.outline, {"version": document.version}
    if not outline.questions:
        return shape | {"problem": "the file has errors"}
    typed = {field.name: field.text for field in params.values}
    inputs, mistakes = {}, []
    for name, sort in outline.inputs.items():
        try:
            if typed.get(name):
                inputs[name] = _value(typed[name], sort, params.literals)
        except ValueError as mistake:
            mistakes.append({"name": name, "message": str(mistake)})
    if mistakes:
        return shape | {"mistakes": mistakes}
    try:
        job = Try(snapshot.text, server.settings.options, inputs)
        run, flow = await carry_out(server, snapshot, job)
    except JobFailedError as failure:
        return shape | {"problem": str(failure)}
    failed = [q.span for q in outline.questions if q.kind == "prove" and run.answers(q)]
    return shape | {
        "stop": None if run.stop is None else shapes.place(snapshot, outline.steps[run.stop].span),
        "failed": [shapes.place(snapshot, span) for span in failed],
        "flow": shapes.flow(snapshot, flow),
    }


def _value(text: str, sort: str, literals: bool) -> Value:
    if sort == "string" and not literals:
        if re.search("[\ud800-\udfff]", text):
            raise ValueError("this holds half a surrogate pair, which is not a character")
        return text
    kind, wanted = _TYPES[sort]
    try:
        if type(value := from_literal(text)) is kind:
            return value
    except ValueError:
        if sort == "string":
            raise
    raise ValueError(f"expected {wanted}")
