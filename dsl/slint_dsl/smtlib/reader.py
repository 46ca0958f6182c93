"""Text to S-expressions, a command at a time, without recursion.

Groups that are spelled alike within one command are one object, so later passes do their work once
for each. Sharing never crosses the edge of a `let` body: a group has one meaning wherever it
stands, and its first occurrence is the place of any mistake in it.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.source.diagnostics import Span

TOKEN = re.compile(r'[()]|[^\s()";|]++|"[^"]*+(?:""[^"]*+)*+"?|\|[^|]*+\|?|;[^\n\r]*+')

Expression: TypeAlias = "str | Group"
"""An atom is its text as written."""


@dataclass(eq=False, repr=False, slots=True)
class Group:
    """A list in parentheses."""

    items: tuple[Expression, ...]
    starts: list[int]
    """Where each item starts, and last where the group itself does."""
    end: int

    @property
    def span(self) -> Span:
        return Span(self.starts[-1], self.end)

    @property
    def head(self) -> str | None:
        """The first item, if it is an atom."""
        return self.items[0] if self.items and isinstance(self.items[0], str) else None

    def span_of(self, index: int) -> Span:
        item, start = self.items[index], self.starts[index]
        return item.span if isinstance(item, Group) else Span(start, start + len(item))

    def group(self, index: int, wanted: str, size: int | None = None) -> Group:
        """The item at `index`, which must be a list, and of `size` items if that is given."""
        item = self.items[index]
        if not isinstance(item, Group) or size not in (None, len(item.items)):
            raise ScriptError("syntax", f"expected {wanted}", self.span_of(index))
        return item

    def groups(self, wanted: str, size: int) -> list[Group]:
        return [self.group(index, wanted, size) for index in range(len(self.items))]

    def expect(self, size: int, usage: str) -> None:
        if len(self.items) != size:
            raise ScriptError("syntax", f"expected `{usage}`", self.span)


def read_commands(chunks: Iterable[str], offset: int = 0) -> Iterator[Group | ScriptError]:
    """Each command as soon as its last parenthesis arrives. Chunks may end anywhere.

    `offset` is where in the script the first chunk starts.
    """
    shared: dict[tuple[Expression, ...], Group] = {}
    enclosing: list[tuple[list[Expression], list[int]]] = []
    items: list[Expression] = []
    starts: list[int] = []
    text, base, in_stray_text = "", offset, False
    for chunk in chain(chunks, [None]):
        text += chunk or ""
        size = done = len(text)
        for match in TOKEN.finditer(text):
            token = match[0]
            if token == "(":
                starts.append(base + match.start())
                enclosing.append((items, starts))
                items, starts = [], []
            elif token == ")" and enclosing:
                key, own_starts = tuple(items), starts
                items, starts = enclosing.pop()
                group = shared.get(key)
                if group is None:
                    own_starts.append(starts[-1])
                    group = shared[key] = Group(key, own_starts, base + match.end())
                if not enclosing:
                    shared.clear()
                    starts.clear()
                    in_stray_text = False
                    yield group
                    continue
                if (key and key[0] == "let") or (len(items) == 1 and items[0] == "let"):
                    shared.clear()
                items.append(group)
            elif match.end() == size and token != ")" and chunk is not None:
                done = match.start()  # The next chunk may continue this token.
            elif token[0] == ";":
                continue
            elif match.end() == size and _is_unfinished(token):
                kind = "string literal" if token[0] == '"' else "quoted symbol"
                yield _error_at(base + match.start(), f"this {kind} is never closed")
                return
            elif enclosing:
                items.append(token)
                starts.append(base + match.start())
            elif not in_stray_text:
                in_stray_text = True
                message = f"expected a command in parentheses, not `{quoted(token)}`"
                yield _error_at(base + match.start(), message)
        text, base = text[done:], base + done
    if enclosing:
        yield _error_at(enclosing[0][1][-1], "this `(` is never closed")


def _is_unfinished(token: str) -> bool:
    return token[0] in '"|' and token.count(token[0]) % 2 == 1


def _error_at(offset: int, message: str) -> ScriptError:
    return ScriptError("syntax", message, Span(offset, offset + 1))


def spelled(expression: Expression) -> str:
    """The expression as text, with single spaces."""
    pieces: list[str] = []
    pending = [expression]
    while pending:
        item = pending.pop()
        if pieces and pieces[-1] != "(" and item != ")":
            pieces.append(" ")
        if isinstance(item, Group):
            pieces.append("(")
            pending += [")", *reversed(item.items)]
        else:
            pieces.append(item)
    return "".join(pieces)


def quoted(expression: Expression) -> str:
    """The expression as a message quotes it: short, and on one line."""
    text = spelled(expression)
    shown = "".join(c if c.isprintable() else f"\\u{{{ord(c):x}}}" for c in text[:60])
    return shown + "..." * (len(text) > 60)
