"""The request `sl-int/try`: runs a document on typed values, and shows that run."""

from typing import Any

from slint_server.analysis.answering.typed_values import typed_value
from slint_server.analysis.jobs.panel import Try
from slint_server.lsp.document import Typed
from slint_server.lsp.panel import shapes
from slint_server.lsp.panel.running import carry_out
from slint_server.lsp.panel.shapes import Json
from slint_server.lsp.publishing import publish
from slint_server.lsp.server import Server
from slint_server.worker.process import JobFailedError


async def try_inputs(server: Server, params: Any) -> Json:
    """An input that is left empty is "", [], 0 or false."""
    document = server.document(params.uri)
    snapshot, outline, shape = document.snapshot, document.outline, {"version": document.version}
    if not outline.questions:
        return shape | {"problem": "the file has errors"}
    typed = {field.name: field.text for field in params.values}
    inputs, mistakes = {}, []
    for name, type_name in outline.inputs.items():
        try:
            if typed.get(name):
                inputs[name] = typed_value(typed[name], type_name, literals=params.literals)
        except ValueError as mistake:
            mistakes.append({"name": name, "message": str(mistake)})
    if mistakes:
        return shape | {"mistakes": mistakes}
    try:
        job = Try(snapshot.sources, server.settings.options, inputs)
        run, flow = await carry_out(server, snapshot, job)
    except JobFailedError as failure:
        return shape | {"problem": str(failure)}
    if document.snapshot is snapshot:
        document.choice = Typed(snapshot, run)
        publish(server, document)
    failed = [q.span for q in outline.questions if q.kind == "prove" and run.answers(q)]
    return shape | {
        "stop": None if run.stop is None else shapes.place(snapshot, outline.steps[run.stop].span),
        "returned": run.stop not in run.unreturned,
        "failed": [shapes.place(snapshot, span) for span in failed],
        "flow": shapes.flow(snapshot, flow),
    }
