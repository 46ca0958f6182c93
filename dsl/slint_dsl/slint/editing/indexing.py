"""Builds the index for editors. Calls and blocks come from the tokens, so half-typed ones count."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.symbols import CallSite, Diagram, Fold, Symbol, SymbolIndex
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.lexer import STATEMENT_KEYWORDS, Token, brace_pairs
from slint_dsl.source.positions import LINE_END, LineIndex


def build_index(
    files: Mapping[str | None, tuple[str, Sequence[Token]]],
    table: Table,
    diagrams: Sequence[Diagram],
) -> SymbolIndex:
    """`files` has the text and the tokens of each file, by the `file` of its spans."""
    layouts = {file: _Layout(*content) for file, content in files.items()}
    symbols = {
        entry: layouts[entry.statement.span.file].symbol(entry)
        for entry in (*table.entries, *table.imported)
    }
    text, tokens = files[None]
    callables = {name: symbols[entry] for name, entry in table.callables.items()}
    code = [token for token in tokens if token.kind != "comment"]
    own = [symbols[entry] for entry in table.entries]
    return SymbolIndex(
        tuple(sorted(own, key=lambda s: (s.definitions or s.uses)[0])),
        tuple(sorted(_calls(code, len(text), callables), key=lambda call: call.span)),
        tuple(sorted(dict.fromkeys(diagrams), key=lambda diagram: diagram.span)),
        tuple(sorted(layouts[None].folds(), key=lambda fold: fold.span)),
        tuple(symbols[entry] for entry in table.imported),
    )


class _Layout:
    """Where the comments and the blocks of one file are."""

    def __init__(self, text: str, tokens: Sequence[Token]) -> None:
        self._text = text
        self._tokens = tokens
        self._runs = _comment_runs(tokens, LineIndex(text))
        self._starts = [token.span.start for token in tokens]

    def folds(self) -> list[Fold]:
        starts = self._starts
        comments = [Span(run[0].span.start, run[-1].span.end) for run in self._runs.values()]
        blocks = [Span(starts[i], starts[j] + 1) for i, j in brace_pairs(self._tokens).items()]
        folds = [Fold(s, "block") for s in blocks] + [Fold(s, "comment") for s in comments]
        return [fold for fold in folds if LINE_END.search(self._text, *fold.span)]

    def symbol(self, entry: Entry) -> Symbol:
        statement = entry.statement
        documented = entry.definitions and entry.kind not in ("parameter", "state")
        above = self._runs.get(bisect_left(self._starts, statement.span.start), ())
        parameters = statement.parameters if isinstance(statement, tree.Function) else ()
        return Symbol(
            entry.name,
            entry.kind,
            entry.type,
            "\n".join(map(_prose, above)).strip() if documented else "",
            tuple(sorted(entry.definitions)),
            tuple(sorted(set(entry.uses))),
            entry.scope or (statement.span if entry.definitions else entry.uses[0]),
            entry.scope or self._scope(entry.owner),
            entry.owner.name.text if entry.owner else None,
            tuple(
                (p.name.text, p.type.text if p.type else "?") for p in parameters if not entry.owner
            ),
            entry.results,
            of_lambda=entry.scope is not None,
        )

    def _scope(self, owner: tree.Function | tree.Machine | None) -> Span:
        text, starts = self._text, self._starts
        if owner is None:
            return Span(0, len(text))
        if text[owner.span.end - 1] == "}":
            return owner.span
        # Its `}` is not typed yet, so the cursor is likely to be past its last token.
        following = bisect_left(starts, owner.span.end)
        end = starts[following] - 1 if following < len(starts) else len(text)
        return Span(owner.span.start, end)


def _comment_runs(tokens: Sequence[Token], lines: LineIndex) -> dict[int, list[Token]]:
    """Comments on neighbouring lines of their own, by the index of the token directly below.

    A run that a blank line parts from what follows is filed under the index of no token.
    """
    runs: dict[int, list[Token]] = {}
    for index, token in enumerate(tokens):
        if token.kind == "comment" and token.starts_line:
            following = tokens[index + 1].span.start if index + 1 < len(tokens) else token.span.end
            touches = lines.line(following) - lines.line(token.span.end) <= 1
            run = runs.pop(index, [])
            run.append(token)
            runs[index + 1 if touches else -index - 1] = run
    return runs


def _prose(comment: Token) -> str:
    if comment.text.startswith("//"):
        return comment.text.lstrip("/").strip()
    return "\n".join(
        line.strip().lstrip("*").strip() for line in LINE_END.split(comment.text[2:-2])
    )


def _calls(code: Sequence[Token], end: int, callables: dict[str, Symbol]) -> Iterator[CallSite]:
    opened: list[list[int]] = []
    """For each open parenthesis or bracket: its index, and those of its commas."""
    for index, token in enumerate([*code, Token("punctuation", "}", Span(end, end), True)]):
        assigns = index + 1 < len(code) and code[index + 1].text == ":="
        if token.text in ("(", "["):
            opened.append([index])
        elif token.text == "," and opened:
            opened[-1].append(index)
        elif token.text in (")", "]") and opened:
            yield from _call(code, [*opened.pop(), index], token.span.end, callables)
        elif token.text in ("{", "}", ";") or token.text in STATEMENT_KEYWORDS or assigns:
            while opened:
                stop = token.span.start - (token.starts_line and index < len(code))
                yield from _call(code, [*opened.pop(), index], stop, callables)


def _call(
    code: Sequence[Token], marks: list[int], end: int, callables: dict[str, Symbol]
) -> Iterator[CallSite]:
    """The call, if it is one, whose parentheses and commas are the tokens at `marks`."""
    first, last = marks[0], marks[-1]
    if not first or code[first].text != "(" or code[first - 1].kind != "name":
        return
    if first > 1 and code[first - 2].text == "fn":
        return
    name = code[first - 1]
    arguments = [
        Span(code[before + 1].span.start, code[after - 1].span.end)
        if after > before + 1
        else Span(code[before].span.end, code[before].span.end)
        for before, after in pairwise(marks)
    ]
    yield CallSite(
        name.text,
        name.span,
        Span(name.span.start, end),
        tuple(arguments) if last > first + 1 else (),
        tuple(code[mark].span.start for mark in marks[1:-1]),
        last < len(code) and code[last].text == ")",
        callables.get(name.text),
    )
