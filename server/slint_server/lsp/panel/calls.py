"""One call of a Python claim as the panel draws it, and the request `sl-int/try` for Python."""

from typing import Any

from slint_dsl.python.claims import Claim, Parameter
from slint_dsl.python.translation import Place
from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.typed_values import typed_value
from slint_server.analysis.python.findings import Call
from slint_server.analysis.python.jobs import RunClaim
from slint_server.analysis.python.verdicts import trail
from slint_server.analysis.wording.display import Shown, truncated
from slint_server.analysis.wording.prose import code
from slint_server.lsp.panel import shapes
from slint_server.lsp.panel.shapes import Json
from slint_server.lsp.python.document import NamedCall, PythonDocument
from slint_server.lsp.python.publishing import publish
from slint_server.lsp.python.solving import sources_of
from slint_server.lsp.python.values import literal_of, value_of
from slint_server.lsp.server import Server
from slint_server.worker.process import JobFailedError

_EXPECTED = {
    "str": "a string in quotes",
    "int": "an integer",
    "bool": "`True` or `False`",
    "list[str]": "a list of strings in quotes",
}
_LONGEST_VALUE = 120


def flow_of(server: Server, document: PythonDocument, claim: Claim, call: Call) -> Json:
    """The values along the way. Which of them read which is not known, so there are no arrows."""

    def node(kind: str, name: str | None, span: Span, literal: str) -> Json:
        shape: Json = {"kind": kind, "name": name, "reads": []}
        shape |= shapes.located(server, document, span)
        if isinstance(value := value_of(literal), str) and kind != "raise":
            return shape | shapes.strip(document.snapshot, value)
        return shape | {"literal": truncated(literal, _LONGEST_VALUE)}

    def line_of(place: Place) -> Span:
        return document.text_of(place.span.file).line_at(place.span.start).in_file(place.span.file)

    nodes = [node("input", name, claim.span, literal_of(x)) for name, x in call.arguments.items()]
    nodes += [
        node("binding", x.name, line_of(x.place), x.value)
        for x in trail(call)
        if x.place.line != claim.line or x.place.span.file
    ]
    if call.raised:
        nodes.append(node("raise", None, line_of(call.raised.stack[-1]), call.raised.name))
    return {"nodes": nodes, "omitted": 0}


async def try_arguments(server: Server, document: PythonDocument, params: Any) -> Json:
    """Follows a call of the claim named `claim` in the model. The user's code is not run."""
    shape = {"version": document.version}
    claim = next((x for x in document.claims if x.name == getattr(params, "claim", None)), None)
    if claim is None:
        return shape | {"problem": "the claim cannot be read"}
    typed = {field.name: field.text for field in params.values}
    arguments, mistakes = {}, []
    for each in claim.parameters:
        try:
            if typed.get(each.name):
                arguments[each.name] = _argument(each, typed[each.name], params.literals)
        except ValueError as mistake:
            mistakes.append({"name": each.name, "message": str(mistake)})
    if mistakes:
        return shape | {"mistakes": mistakes}
    if (answer := document.answers.get(claim.name)) is None or document.solution is None:
        return shape | {"problem": "save the file, or check it, first"}
    if answer.error:
        return shape | {"problem": answer.error.message}
    sources, environment = sources_of(server, document), document.solution.environment
    job = RunClaim(sources, server.settings.options, claim.name, arguments, environment=environment)
    try:
        call = await server.scheduler.run(job)
    except JobFailedError as failure:
        return shape | {"problem": str(failure)}
    if document.answers.get(claim.name) is not answer:
        return shape | {"problem": "the text changed meanwhile"}
    document.chosen, document.typed = claim.name, (answer, NamedCall(claim, call, is_typed=True))
    publish(server, document)
    return shape | {"ending": _ending(call), "flow": flow_of(server, document, claim, call)}


def _argument(parameter: Parameter, text: str, literals: bool) -> Shown:
    """Raises `ValueError` with the cause."""
    value = text if parameter.type == "str" and not literals else value_of(text)
    match value:
        case int() if type(value).__name__ == parameter.type:  # A `bool` is an `int` too.
            return value
        case str() if parameter.type == "str":
            return _string(value)
        case list() if parameter.type == "list[str]" and all(type(x) is str for x in value):
            return list(map(_string, value))
    raise ValueError(f"expected {_EXPECTED[parameter.type]}")


def _string(value: str) -> str:
    """Refuses half a surrogate pair."""
    return str(typed_value(value, "string", literals=False))


def _ending(call: Call) -> str:
    if call.gap:
        return f"It reaches {call.gap.construct}, which has no model."
    if not call.admitted:
        return "Hypothesis would not draw these arguments."
    if not call.exact:
        return "The model cannot tell how this call ends."
    if call.raised:
        return f"It raises {code(truncated(call.raised.text, _LONGEST_VALUE))}."
    return "It returns, and raises nothing."
