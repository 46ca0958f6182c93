"""Parses a text after an edit, by parsing only the statements around the change.

Where a statement ends depends on the tokens after it. So the stretch that is parsed has one
unchanged statement at each end, and those two must come out as they were. Then all before the
stretch is as it was, and all after it has only moved. Anything else, such as a syntax error, is
left to a parse of the whole text.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from itertools import takewhile

from slint_dsl.slint.parsing.statements import parse
from slint_dsl.slint.syntax import tree
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.lexer import Token, tokenize

_MOST_CHARACTERS = limits.MAX_TOKENS
"""A longer text may have too many tokens, which only a parse of the whole reports."""


def reparsed(
    text: str, old_text: str, tokens: Sequence[Token], file: tree.File
) -> tuple[list[Token], tree.File] | None:
    """The tokens and the tree of `text`, from those of an `old_text` that has no syntax error."""
    changed, shift = _difference(old_text, text), len(text) - len(old_text)
    old = file.statements
    first = bisect_right(old, changed.start, key=_start) - 2
    # A token may depend on the rest of its line.
    while first >= 0 and not tokens[_index_of(old[first].span.start, tokens)].starts_line:
        first -= 1
    last = bisect_left(old, changed.end, key=lambda statement: statement.span.end) + 1
    has_first, has_last = first >= 0, last < len(old)
    if not (has_first or has_last) or len(text) > _MOST_CHARACTERS:
        return None
    start = old[first].span.start if has_first else 0
    end = old[last].span.end if has_last else len(old_text)

    fresh = list(takewhile(lambda token: token.span.start < end + shift, tokenize(text, start)))
    stretch, errors, _ = parse(text, fresh)
    spans = [statement.span for statement in stretch.statements]
    if (
        errors
        or (has_first and spans[:1] != [old[first].span])
        or (has_last and spans[-1:] != [old[last].span.moved(shift)])
    ):
        return None
    later_tokens, later = tokens[_index_of(end, tokens) :], old[last + 1 :]
    if shift:
        later_tokens, later = _moved(later_tokens, later, shift)
    statements = (*old[: max(first, 0)], *stretch.statements, *later)
    return [*tokens[: _index_of(start, tokens)], *fresh, *later_tokens], tree.File(statements)


def _start(item: tree.Statement | Token) -> int:
    return item.span.start


def _index_of(offset: int, tokens: Sequence[Token]) -> int:
    return bisect_left(tokens, offset, key=_start)


def _difference(old: str, new: str) -> Span:
    """The stretch of `old` that is left without the start and the end that `new` shares."""

    def longest(most: int, is_shared: Callable[[int], bool]) -> int:
        return bisect_left(range(1, most + 1), True, key=lambda size: not is_shared(size))

    shorter = min(len(old), len(new))
    head = longest(shorter, lambda size: new.startswith(old[:size]))
    tail = longest(shorter - head, lambda size: new.endswith(old[-size:]))
    return Span(head, len(old) - tail)


def _moved(
    tokens: Sequence[Token], statements: tuple[tree.Statement, ...], shift: int
) -> tuple[list[Token], tuple[tree.Statement, ...]]:
    new = tuple.__new__  # The constructors would take as long as the lexer.
    moved = [
        new(Token, (kind, word, new(Span, (start + shift, end + shift)), starts_line))
        for kind, word, (start, end), starts_line in tokens
    ]
    return moved, tree.respanned(statements, lambda at: new(Span, (at[0] + shift, at[1] + shift)))
