"""Which positions of its subject a call of a built-in looked at, and which it came back with."""

from collections.abc import Sequence

from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Value
from slint_server.analysis.panel.cells import Mark
from slint_server.analysis.wording.display import abbreviated

POSITIONAL = frozenset({"indexOf", "lastIndexOf", "substring", "slice", "charAt", "codeAt"})

_LONGEST = 20


def mark_for(name: str, call: Span, arguments: Sequence[Value], result: Value) -> Mark:
    """`result` is the interpreter's, so that no mark can disagree with the value beside it."""
    subject, *rest = arguments
    assert isinstance(subject, str)
    length = len(subject)
    shown = [abbreviated(argument, _LONGEST) for argument in rest]
    match name, rest, result:
        case "indexOf", [str(needle), *since], int(found):
            start = max(int(since[0]), 0) if since else 0
            got = _match(found, needle)
            asked = range(start, length if found < 0 else got.stop)
            words = " from ".join(shown)
        case "lastIndexOf", [str(needle)], int(found):
            asked, got, words = range(max(found, 0), length), _match(found, needle), shown[0]
        case "substring", [int(start), int(count)], str(part):
            asked, got = range(start, start + count), range(start, start + len(part))
            words = f"from {shown[0]}, count {shown[1]}"
        case "slice", [int(start), *end], str(part):
            first, stop = (
                at + length if at < 0 else at for at in (start, int(end[0]) if end else length)
            )
            asked, got = range(first, stop), range(max(first, 0), max(first, 0) + len(part))
            words = f"from {' to '.join(shown)}"
        case _:
            at = int(rest[0])
            asked, got, words = range(at, at + 1), range(at, at + (0 <= at < length)), shown[0]
    return Mark(f"{name} {words} → {abbreviated(result, _LONGEST)}", call, asked, got)


def _match(position: int, needle: str) -> range:
    return range(position, position + len(needle) if position >= 0 else position)
