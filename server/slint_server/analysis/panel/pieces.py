"""Where in its subject a call found the pieces of a list, its matches, and their groups."""

from collections.abc import Iterator, Sequence

from slint_dsl.patterns.parser import Literal
from slint_dsl.source.diagnostics import Span
from slint_engine.evaluate.backtracking import Spans, matches
from slint_server.analysis.answering.findings import Value
from slint_server.analysis.panel.cells import Mark
from slint_server.analysis.wording.display import abbreviated

SEARCHING = frozenset({"split", "findAll", "sub", "group", "indexOf"})
"""The built-ins whose second argument can be a regex literal that they search for."""

_LONGEST = 20


def piece_marks(call: Span, subject: str, separator: str) -> Iterator[Mark]:
    """For `split` at a string."""
    start = 0
    for number, piece in enumerate(subject.split(separator) if separator else ()):
        yield _mark(f"split [{number}]", call, subject, (start, start + len(piece)))
        start += len(piece) + len(separator)


def match_marks(
    name: str, call: Span, subject: str, literal: Literal, rest: Sequence[Value]
) -> Iterator[Mark]:
    """For one of `SEARCHING`. `rest` has the values of the arguments after the regex."""
    count = {"group": 1, "indexOf": 1, "sub": int(rest[1]) if rest[1:] else 0}.get(name, 0)
    found = matches(subject, literal.pattern, count)
    if name == "split":
        edges = [0, *(edge for match in found for edge in match[0]), len(subject)]
        for number, piece in enumerate(zip(edges[::2], edges[1::2], strict=True)):
            yield _mark(f"split [{number}]", call, subject, piece)
    elif name == "indexOf":
        start, end = found[0][0] if found else (-1, -1)
        asked = range(end if found else len(subject))
        yield Mark(f"indexOf → {start}", call, asked, range(start, end))
    elif name == "group":
        wanted = literal.names[rest[0]] if isinstance(rest[0], str) else rest[0]
        yield from (_group(call, subject, literal, match, wanted) for match in found)
    elif name == "findAll":
        for number, match in enumerate(found):
            yield _mark(f"findAll [{number}]", call, subject, match[0])
    else:
        for match in found:
            groups = sorted(match.keys() - {0})
            yield from (_group(call, subject, literal, match, group) for group in groups)


def _group(call: Span, subject: str, literal: Literal, match: Spans, group: int) -> Mark:
    """The group, within its whole match."""
    name = next((name for name, number in literal.names.items() if number == group), group)
    mark = _mark(f"group {name}", call, subject, match.get(group, (0, 0)))
    return mark._replace(asked=range(*match[0]))


def _mark(label: str, call: Span, subject: str, stretch: tuple[int, int]) -> Mark:
    text = abbreviated(subject[slice(*stretch)], _LONGEST)
    return Mark(f"{label} → {text}", call, range(*stretch), range(*stretch))
