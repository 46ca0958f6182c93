"""What is drawn in a Python file: lenses, inlay hints, hovers and code actions."""

from collections.abc import Iterator

from lsprotocol import types

from slint_dsl.python.claims import Claim
from slint_server.analysis.wording.blocks import Aside, Block, Paragraph
from slint_server.analysis.wording.display import truncated
from slint_server.analysis.wording.prose import code, printable
from slint_server.lsp import commands
from slint_server.lsp.bookmarks import Bookmarks
from slint_server.lsp.lenses import lens, placeholders, timed, unanswered, undecided
from slint_server.lsp.python.document import NamedCall, PythonDocument
from slint_server.lsp.python.values import literal_of, mention_at, value_at
from slint_server.lsp.server import ACTION_LITERALS, Server

_LONGEST_HINT = 48
_LONGEST_VALUE = 300


def register(server: Server) -> None:
    server.python_features |= {
        types.TEXT_DOCUMENT_CODE_LENS: _lenses,
        types.TEXT_DOCUMENT_INLAY_HINT: _inlay_hints,
        types.TEXT_DOCUMENT_HOVER: _hover,
        types.TEXT_DOCUMENT_CODE_ACTION: _actions,
    }


def _lenses(server: Server, document: PythonDocument, params: object) -> list[types.CodeLens]:
    snapshot = document.snapshot
    if snapshot.found.error:
        return placeholders(document)
    document.lensed = Bookmarks(snapshot.text, (claim.line - 1 for claim in document.claims))
    return [
        lens(
            snapshot.position(claim.span.start),
            commands.invocation(*_title_and_command(document, claim), document, claim),
        )
        for claim in document.claims
    ]


def _title_and_command(document: PythonDocument, claim: Claim) -> tuple[str, str]:
    answer, shown = document.answers.get(claim.name), document.shown
    if answer is None:
        return unanswered(document.state_of(claim) == "solving", document.latest is not None)
    if answer.verdict == "error":
        return "cannot be checked · check again", commands.CHECK
    if answer.verdict == "unknown":
        return undecided(document.solution, answer.reason)
    verdict = "proved (vacuous)" if answer.vacuous else answer.verdict
    title = timed(verdict, answer.seconds, answer.engine)
    if answer.verdict == "proved":
        return f"{title} · explain", commands.EXPLAIN
    if shown == document.counterexample(claim):
        return f"{title} · next counterexample", commands.NEXT_WITNESS
    return f"{title} · show its counterexample", commands.SHOW_RUN


def _inlay_hints(
    server: Server, document: PythonDocument, params: types.InlayHintParams
) -> list[types.InlayHint]:
    if not server.settings.inlay_hints or not document.solution or not (shown := document.shown):
        return []
    snapshot = document.snapshot
    return [
        types.InlayHint(
            position=snapshot.position(snapshot.lines.line_span(line).end),
            label=printable(label),
            tooltip=f"For {shown.caption}",
            padding_left=True,
        )
        for line, label in sorted(_labels(shown))
        if params.range.start.line <= line <= params.range.end.line
    ]


def _labels(shown: NamedCall) -> Iterator[tuple[int, str]]:
    """One for each line. Where a line runs several times, its last values are given."""
    first = shown.claim.line - 1
    lines = {first: {name: literal_of(value) for name, value in shown.call.arguments.items()}}
    for binding in shown.call.bindings:
        if binding.place.span.file is None and binding.place.function != "<module>":
            lines.setdefault(binding.place.line - 1, {})[binding.name] = binding.value
    for line, values in lines.items():
        label = ", ".join(
            f"{'returns' if name == 'return' else f'{name} ='} {truncated(value, _LONGEST_HINT)}"
            for name, value in values.items()
        )
        yield line, f"{label} ← {shown.caption}".lstrip() if line == first else label


def _hover(
    server: Server, document: PythonDocument, params: types.HoverParams
) -> types.Hover | None:
    snapshot = document.snapshot
    if not document.answers:
        return None
    shown = document.shown
    claim = document.claim_on(params.position.line)
    if claim and not (shown and shown.claim == claim):
        shown = document.counterexample(claim)
    mention = mention_at(snapshot.text, snapshot.offset(params.position))
    if shown is None or mention is None or (value := value_at(mention, shown)) is None:
        return None
    blocks: list[Block] = [
        Paragraph(code(f"{mention.name} = {truncated(value, _LONGEST_VALUE)}")),
        Aside(f"For {shown.caption}."),
    ]
    content = server.markup(blocks, "text_document.hover.content_format")
    return types.Hover(content, snapshot.range(mention.span))


def _actions(
    server: Server, document: PythonDocument, params: types.CodeActionParams
) -> list[types.CodeAction] | list[types.Command]:
    """Only on the line of a `def`, so that they do not crowd the Python extension's own."""
    claim = document.claim_on(params.range.start.line) if document.answers else None
    if params.context.only or claim is None or claim.line - 1 != params.range.start.line:
        return []
    _, name = _title_and_command(document, claim)
    titles = {
        commands.EXPLAIN: "Explain why this holds",
        commands.CHECK_LONGER: "Try for longer",
        commands.NEXT_WITNESS: "Next counterexample",
        commands.SHOW_RUN: "Show the values for this counterexample",
    }
    found = [commands.invocation(titles[name], name, document, claim)] if name in titles else []
    if server.supports(ACTION_LITERALS):
        return [types.CodeAction(each.title, command=each) for each in found]
    return found
