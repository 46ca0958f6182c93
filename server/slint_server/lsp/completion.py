"""Completion of names, built-ins, keywords and the paths of imports, with snippets."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types

from slint_dsl.program import Type
from slint_dsl.slint.builtins import BUILTINS, Parameter
from slint_dsl.slint.symbols import Symbol
from slint_dsl.source.lexer import KEYWORDS, MACHINE_WORDS, STATEMENT_KEYWORDS
from slint_dsl.source.literals import to_literal
from slint_server.analysis.wording.blocks import Block
from slint_server.lsp.document import Document
from slint_server.lsp.hover import describe_builtin, describe_symbol
from slint_server.lsp.server import Server
from slint_server.lsp.snapshot import Snapshot

_Kind = types.CompletionItemKind

_STATEMENTS = {
    "input": "input ${1:s}: ${2|string,int,bool,list|}",
    "import": 'import "${1:library}.slint"',
    "assert": "assert ${1:condition}",
    "prove": "prove ${1:claim}",
    "if": "if ${1:condition} {\n\t$0\n}",
    "else": "else {\n\t$0\n}",
    "fn": "fn ${1:name}(${2:s}: string) {\n\treturn ${0:$2}\n}",
    "regex": "regex ${1:Name} = /${2:[a-z]+}/",
    "automaton": "automaton ${1:Name} {\n\tinitial ${2:q}\n\tfinal $2\n"
    "\t$2 -> $2 on /${3:[a-z]}/\n}",
    "transducer": "transducer ${1:name} {\n\tinitial ${2:q}\n\tfinal $2\n"
    "\t$2 -> $2 on /${3:.}/s emit char\n}",
}
_SYMBOL_KINDS = {
    "function": _Kind.Function,
    "transducer": _Kind.Function,
    "regex": _Kind.Constant,
    "automaton": _Kind.Constant,
    "state": _Kind.EnumMember,
}
_OLD_KINDS = {
    _Kind.Constant: _Kind.Value,
    _Kind.EnumMember: _Kind.Value,
    _Kind.Folder: _Kind.File,
    _Kind.TypeParameter: _Kind.Keyword,
}
"""For a client that knows only the kinds of the protocol's first version."""
_LAMBDA = re.compile(r"(\w+)\s*=>")
_IMPORT = re.compile(r'(?<![^\s;])import\s*"([^"\\]*)$')
_FORMATS = "text_document.completion.completion_item.documentation_format"


class _Offer(NamedTuple):
    label: str
    kind: types.CompletionItemKind
    detail: str | None = None
    snippet: str | None = None
    documentation: list[Block] | None = None


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_COMPLETION, _complete, types.CompletionOptions())


def _complete(
    server: Server, document: Document, params: types.CompletionParams
) -> types.CompletionList:
    snapshot = document.snapshot
    offset = snapshot.offset(params.position)
    snippets = server.supports("text_document.completion.completion_item.snippet_support")
    if snapshot.text.startswith("(", offset):
        snippets = False
    knows_new_kinds = server.supports("text_document.completion.completion_item_kind.value_set")
    items = [
        types.CompletionItem(
            label=offer.label,
            kind=offer.kind if knows_new_kinds else _OLD_KINDS.get(offer.kind, offer.kind),
            detail=offer.detail,
            documentation=server.markup(offer.documentation, _FORMATS)
            if offer.documentation
            else None,
            insert_text=offer.snippet if snippets else None,
            insert_text_format=types.InsertTextFormat.Snippet
            if snippets and offer.snippet
            else None,
        )
        for offer in _offers(snapshot, offset)
    ]
    return types.CompletionList(is_incomplete=False, items=items)


def _offers(snapshot: Snapshot, offset: int) -> Iterator[_Offer]:
    if typed := _IMPORT.search(snapshot.text, snapshot.line_at(offset).start, offset):
        yield from _importable(snapshot, typed[1])
        return
    if _in_plain_text(snapshot, offset):
        return
    before = snapshot.token_before(offset)
    start = offset
    if before and before.kind in ("name", "keyword") and offset <= before.span.end:
        start, before = before.span.start, snapshot.token_before(offset, back=1)
    if before and before.text == ":" and _declares(snapshot, before.span.start):
        yield from (_Offer(each.value, _Kind.TypeParameter) for each in Type)
        return

    index = snapshot.symbols
    # The word being typed is an undeclared input for the moment, and no use as an offer.
    visible = [
        s
        for s in index.visible_at(offset)
        if s.definitions or any(u.start != start for u in s.uses)
    ]
    machines = (s for s in index.symbols if s.kind in ("automaton", "transducer"))
    if any(_is_open_at(snapshot, machine, offset) for machine in machines):
        yield from (_Offer(word, _Kind.Keyword) for word in sorted(MACHINE_WORDS))
        yield from (_symbol(symbol) for symbol in visible if symbol.kind == "state")
        return

    yield from map(_symbol, visible)
    for name in sorted(_lambda_parameters(snapshot, offset) - {s.name for s in visible}):
        yield _Offer(name, _Kind.Variable, f"{name}: string")
    hidden = {s.name for s in visible if s.kind in ("function", "transducer")}
    for name, builtin in BUILTINS.items():
        if name not in hidden:
            call = _call(name, [_placeholder(p) for p in builtin.parameters if not p.optional])
            yield _Offer(name, _Kind.Function, builtin.signature, call, describe_builtin(name))
    in_expression = before is not None and (
        before.kind == "operator"
        or before.text in ("(", "[", ",", ":")
        or (before.kind == "keyword" and before.text not in ("true", "false", "else"))
    )
    for word in sorted(KEYWORDS - STATEMENT_KEYWORDS if in_expression else KEYWORDS | {"import"}):
        yield _Offer(word, _Kind.Keyword, snippet=_STATEMENTS.get(word))


def _importable(snapshot: Snapshot, typed: str) -> list[_Offer]:
    """The folders and `.slint` files in the folder that the path so far names."""
    if snapshot.path is None:
        return []
    own = Path(snapshot.path)
    try:
        entries = sorted((own.parent / typed.rpartition("/")[0]).iterdir())
    except (OSError, ValueError):
        return []
    return [
        _Offer(to_literal(each.name)[1:-1], _Kind.Folder if each.is_dir() else _Kind.File)
        for each in entries
        if each.name[0] != "." and each != own and (each.suffix == ".slint" or each.is_dir())
    ]


def _lambda_parameters(snapshot: Snapshot, offset: int) -> set[str]:
    """Those around the cursor. They come from the text, since a half-typed lambda has no symbol."""
    around = (
        call
        for call in snapshot.symbols.calls
        if call.span.start < offset < call.span.end + (not call.closed)
    )
    starts = (argument.start for call in around for argument in call.arguments)
    return {found[1] for start in starts if (found := _LAMBDA.match(snapshot.text, start, offset))}


def _declares(snapshot: Snapshot, offset: int) -> bool:
    """Whether a type follows the `:` at `offset`, rather than the other side of a `?`."""
    while token := snapshot.token_before(offset):
        if token.kind not in ("name", "comment") and token.text not in (",", ":", "("):
            return token.text in ("input", "fn")
        offset = token.span.start
    return False


def _in_plain_text(snapshot: Snapshot, offset: int) -> bool:
    """Whether the cursor is in a comment, a string or a regex, closed or not."""
    token = snapshot.token_before(offset)
    if token is None or offset > token.span.end:
        return False
    if token.text.startswith("//") or (token.kind == "error" and token.text[0] in "\"'/"):
        return True
    return token.kind in ("comment", "string", "regex") and offset < token.span.end


def _is_open_at(snapshot: Snapshot, machine: Symbol, offset: int) -> bool:
    start, end = machine.extent
    if start < offset < end:
        return "{" in snapshot.text[start:offset]
    return end <= offset and snapshot.text[end - 1] != "}" and not snapshot.text[end:offset].strip()


def _symbol(symbol: Symbol) -> _Offer:
    parameters = {"function": [name for name, _ in symbol.parameters], "transducer": ["s"]}
    return _Offer(
        symbol.name,
        _SYMBOL_KINDS.get(symbol.kind, _Kind.Variable),
        symbol.signature,
        _call(symbol.name, parameters[symbol.kind]) if symbol.kind in parameters else None,
        describe_symbol(symbol) if symbol.doc else None,
    )


def _call(name: str, parameters: list[str]) -> str:
    return f"{name}({', '.join(f'${{{n}:{p}}}' for n, p in enumerate(parameters, 1))})"


def _placeholder(parameter: Parameter) -> str:
    if "=>" in parameter.type:
        return f"x => {parameter.name}"
    return f"/{parameter.name}/" if parameter.type == "regex" else parameter.name
