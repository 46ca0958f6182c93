"""The edits that make a file's case, white space and regexes mean what they do in Python."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from slint_dsl.patterns.parser import read_literal
from slint_dsl.slint.compiler import Compilation, compile_source
from slint_dsl.source.diagnostics import Edit, SourceError, Span, apply_edits
from slint_dsl.source.lexer import Token, tokenize
from slint_dsl.source.sources import Sources

_UNICODE_TWINS = {"toLower": "lower", "toUpper": "upper", "trim": "strip"}


def python_edits(compilation: Compilation) -> list[Edit]:
    """One for each call and literal whose meaning would change, also in the imported files."""
    meaning = compilation.table.meaning
    declared = {name.span for name in meaning}
    hidden = {entry.name for entry in meaning.values() if entry.is_callable}
    twins = {ours: twin for ours, twin in _UNICODE_TWINS.items() if twin not in hidden}
    tokens: dict[str | None, Sequence[Token]] = {None: compilation.tokens}
    tokens |= {path: list(tokenize(text or "")) for path, text in compilation.files.items()}
    edits = (edit for file in tokens for edit in _edits(file, tokens[file], twins))
    return [edit for edit in edits if edit.span not in declared]


def _edits(file: str | None, tokens: Sequence[Token], twins: dict[str, str]) -> Iterator[Edit]:
    code = [token for token in tokens if token.kind != "comment"]
    for token, following in pairwise([*code, *code[-1:]]):
        if token.text in twins and following.text == "(":
            yield Edit(token.span.in_file(file), twins[token.text])
        elif token.kind == "regex":
            with suppress(SourceError):
                if read_literal(token.text).pattern != read_literal(token.text + "p").pattern:
                    yield Edit(token.span.in_file(file), token.text + "p")


def compile_edited(compilation: Compilation, edits: Sequence[Edit]) -> Compilation:
    """The compilation of the same files after `edits`. Nothing is written."""

    def edited(file: str | None, text: str) -> str:
        return apply_edits(text, (edit for edit in edits if edit.span.file == file))

    libraries = {path: edited(path, text or "") for path, text in compilation.files.items()}
    text, path = edited(None, compilation.text), compilation.sources.path
    return compile_source(Sources.of(text, path, libraries))


def without_refused(edits: Sequence[Edit], edited: Compilation) -> list[Edit]:
    """`edits`, less those at an error of `edited`: `replaceAll` takes no Python `$`, for one."""
    errors = [d for d in (*edited.diagnostics, *edited.imported_errors) if d.severity == "error"]
    places = [found.span for found in errors] + [n.span for found in errors for n in found.related]
    kept, shifts = [], dict.fromkeys((edit.span.file for edit in edits), 0)
    for edit in edits:
        span = edit.span.part(0, len(edit.text)).moved(shifts[edit.span.file])
        shifts[span.file] += span.end - span.start - (edit.span.end - edit.span.start)
        if not any(_nested(span, place) for place in places):
            kept.append(edit)
    return kept


def _nested(first: Span, second: Span) -> bool:
    return first.holds(second) or second.holds(first)
