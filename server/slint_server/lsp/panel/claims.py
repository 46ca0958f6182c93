"""The panel's two requests, for a Python file."""

from collections.abc import Iterable
from typing import Any

from slint_dsl.python.claims import Claim, Parameter
from slint_dsl.python.translation import Place
from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Shown
from slint_server.analysis.answering.typed_values import typed_value
from slint_server.analysis.python.findings import Call
from slint_server.analysis.python.jobs import RunClaim
from slint_server.analysis.python.verdicts import trail
from slint_server.analysis.wording.display import truncated
from slint_server.analysis.wording.prose import code
from slint_server.lsp.panel import shapes
from slint_server.lsp.panel.shapes import Json
from slint_server.lsp.python.document import NamedCall, PythonDocument
from slint_server.lsp.python.publishing import publish, question_of, state_of
from slint_server.lsp.python.solving import sources_of
from slint_server.lsp.python.values import literal_of, value_of
from slint_server.lsp.server import Server
from slint_server.worker.process import JobFailedError

_TYPES = {"str": "string", "int": "int", "bool": "bool", "list[str]": "list"}
_EXPECTED = {
    "str": "a string in quotes",
    "int": "an integer",
    "bool": "`True` or `False`",
    "list[str]": "a list of strings in quotes",
}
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
        shape["flow"] = _flow(server, document, claim, shown.call)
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


def _flow(server: Server, document: PythonDocument, claim: Claim, call: Call) -> Json:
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
    return shape | {"ending": _ending(call), "flow": _flow(server, document, claim, call)}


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
