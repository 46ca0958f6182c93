"""Semantic tokens: every token coloured by what it is, so that an editor needs no grammar."""

from collections.abc import Iterator

from lsprotocol import types

from slint_dsl.slint.builtins import BUILTINS
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.lexer import MACHINE_WORDS
from slint_server.lsp.document import Document
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import Snapshot

_OF_TOKEN = {
    "keyword": "keyword",
    "number": "number",
    "string": "string",
    "regex": "regexp",
    "operator": "operator",
    "comment": "comment",
}
_OF_SYMBOL = {
    "input": "parameter",
    "parameter": "parameter",
    "variable": "variable",
    "function": "function",
    "transducer": "function",
    "regex": "class",
    "automaton": "class",
    "state": "enumMember",
}
_TYPES = list(dict.fromkeys([*_OF_TOKEN.values(), *_OF_SYMBOL.values(), "type"]))
_MODIFIERS = ["declaration", "defaultLibrary"]
_DECLARATION, _BUILT_IN = 1, 2


def register(server: Server) -> None:
    legend = types.SemanticTokensLegend(_TYPES, _MODIFIERS)
    server.on_document(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _tokens, legend)


def _tokens(server: Server, document: Document, params: object) -> types.SemanticTokens:
    snapshot = document.snapshot
    lines = snapshot.lines
    data: list[int] = []
    last_line = last_column = 0
    for span, kind, modifiers in _classified(snapshot):
        # Not every client takes a token of several lines.
        for line in range(lines.line(span.start), lines.line(span.end) + 1):
            whole = lines.line_span(line)
            start, end = max(span.start, whole.start), min(span.end, whole.end)
            if start < end:
                column = snapshot.units(whole.start, start)
                data += line - last_line, column - last_column if line == last_line else column
                data += snapshot.units(start, end), _TYPES.index(kind), modifiers
                last_line, last_column = line, column
    return types.SemanticTokens(data)


def _classified(snapshot: Snapshot) -> Iterator[tuple[Span, str, int]]:
    names = {
        call.name_span: ("function", _BUILT_IN if call.name in BUILTINS else 0)
        for call in snapshot.symbols.calls
    }
    for symbol in (*snapshot.symbols.symbols, *snapshot.symbols.imported):
        names |= dict.fromkeys(symbol.uses, (_OF_SYMBOL[symbol.kind], 0))
        names |= dict.fromkeys(symbol.definitions, (_OF_SYMBOL[symbol.kind], _DECLARATION))
    for node in snapshot.compilation.tree.statements:
        if isinstance(node, tree.Import):
            names[node.span.part(0, len("import"))] = "keyword", 0
    previous = ""
    for token in snapshot.compilation.tokens:
        if token.kind in _OF_TOKEN:
            yield token.span, _OF_TOKEN[token.kind], 0
        elif token.span in names:
            yield token.span, *names[token.span]
        elif token.kind == "name" and previous == ":":
            yield token.span, "type", 0
        elif token.text in MACHINE_WORDS:
            yield token.span, "keyword", 0
        previous = token.text
