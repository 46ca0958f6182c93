"""Where the groups of a pattern lie, relative to each other and to the start of a match."""

import re
from collections.abc import Iterator

from slint_dsl.python.residual.languages import ordered
from slint_engine.terms import pattern as p

_TOKEN = r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P<\w+>|\(\?<?[=!]|\(\?[-a-z]*:|."
_COMMENT = r"#[^\n]*|"
_UNUSUAL = re.compile(r"(?!^)\(\?[-a-z]*x|\(\?[#>(]|\(\?[a-z]+\)")
"""What `_TOKEN` does not read: comments, flags that allow them, and other kinds of bracket."""


def outermost(whole: p.Pattern) -> list[int]:
    """The numbers of the groups that lie in no other, in order."""
    inner = {y for x in _captures(whole) for y in _captures(x.body)}
    return sorted(x.number for x in _captures(whole) if x not in inner)


def _captures(pattern: p.Pattern) -> Iterator[p.Capture]:
    return (each for each in p.subpatterns(pattern) if isinstance(each, p.Capture))


def are_repeated(whole: p.Pattern, number: int | None = None) -> bool:
    """Whether some group, or the one given, lies in a repetition or a look-around."""
    return any(
        number in (None, capture.number)
        for each in p.subpatterns(whole)
        if isinstance(each, p.Look) or (isinstance(each, p.Loop) and each.most != 1)
        for capture in _captures(each.body)
    )


def with_text_before(
    pattern: re.Pattern[str], number: int
) -> tuple[re.Pattern[str], list[int]] | None:
    """The pattern with more groups, which between them hold what a match has before this one."""
    if not number:
        return pattern, []
    if _UNUSUAL.search(pattern.pattern) or are_repeated(ordered(pattern), number):
        return None
    syntax = _COMMENT * bool(pattern.flags & re.VERBOSE) + _TOKEN
    tokens = re.findall(syntax, pattern.pattern, re.DOTALL)
    opened: list[int] = []
    starts, seen = [0], 0
    for at, token in enumerate(tokens):
        if token.startswith("("):
            opened.append(at)
            seen += token == "(" or token.startswith("(?P<")
            if seen == number:
                break
            starts.append(at + 1)
        elif token == ")":
            del opened[-1], starts[-1]
        elif token == "|":
            starts[-1] = at + 1
    # At each depth, the text from the start of the alternative up to the next bracket inwards.
    names = {f"_before_{end}": (start, end) for start, end in zip(starts, opened, strict=True)}
    names = {name: (start, end) for name, (start, end) in names.items() if start < end}
    for name, (start, end) in names.items():
        tokens[start], tokens[end] = f"(?P<{name}>{tokens[start]}", f"){tokens[end]}"
    marked = re.compile("".join(tokens), pattern.flags)
    return marked, [marked.groupindex[name] for name in names]
