"""Makes what nodes it can of tokens that do not parse, so that their names stay known."""

from collections.abc import Sequence
from itertools import pairwise
from typing import get_args

from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.lexer import Token

CHECKS: dict[str, tree.CheckKeyword] = {word: word for word in get_args(tree.CheckKeyword)}


def span_of(tokens: Sequence[Token]) -> Span:
    return Span(tokens[0].span.start, tokens[-1].span.end)


def declared_name(tokens: Sequence[Token]) -> tree.Name | None:
    """The name after the keyword."""
    named = len(tokens) > 1 and tokens[1].kind == "name"
    return tree.Name(tokens[1].span, tokens[1].text) if named else None


def invalid(tokens: Sequence[Token]) -> tree.Invalid:
    names: list[tree.Name] = []
    callees: list[tree.Name] = []
    for token, following in pairwise([*tokens, tokens[0]]):
        if token.kind == "name":
            (callees if following.text == "(" else names).append(tree.Name(token.span, token.text))
    return tree.Invalid(span_of(tokens), tuple(names), tuple(callees))


def bindings(tokens: Sequence[Token]) -> tuple[tree.Binding, ...]:
    """What look like the names in a broken list of inputs or parameters."""
    return tuple(
        tree.Binding(tree.Name(token.span, token.text), None)
        for previous, token in pairwise([None, *tokens])
        if token and token.kind == "name" and (previous is None or previous.text in ("(", ","))
    )


def broken(tokens: Sequence[Token]) -> tree.Broken:
    return tree.Broken(span_of(tokens), invalid(tokens))


def statement(tokens: Sequence[Token]) -> tree.Statement:
    """Keeps what a broken statement defines, so that its uses raise no further errors."""
    first, span = tokens[0], span_of(tokens)
    if first.kind == "name" and ":=" in (words := [token.text for token in tokens]):
        at = words.index(":=")
        names = [tree.Name(each.span, each.text) for each in tokens[:at] if each.kind == "name"]
        return tree.Assign(span, tuple(names), invalid(tokens[at:]))
    if first.text == "regex" and (name := declared_name(tokens)):
        return tree.RegexDeclaration(span, name, invalid(tokens[2:] or tokens[:1]))
    if first.text in CHECKS:
        return tree.Check(span, CHECKS[first.text], invalid(tokens))
    return broken(tokens)
