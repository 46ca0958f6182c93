"""What a replacement removed from its subject, and what it wrote into its result."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from slint_dsl.source.diagnostics import Span
from slint_engine.evaluate.backtracking import filled, matches
from slint_engine.evaluate.matching import FORWARD, Matcher
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.operations.substitute import Substitute
from slint_engine.terms import Ite, Term, Value
from slint_server.analysis.panel.cells import Mark
from slint_server.analysis.wording.display import abbreviated

REPLACING = frozenset({"replace", "replaceAll", "sub"})

_LONGEST = 20
_MOST_NAMED = 3


class Change(NamedTuple):
    removed: range
    """Positions in the subject."""
    written: str


def changes_of(term: Term, subject: str, value_of: Callable[[Term], Value]) -> list[Change]:
    """Those that the term of a call of one of `REPLACING` makes, from left to right."""
    match term:
        case Ite(test, then, otherwise):
            return changes_of(then if value_of(test) else otherwise, subject, value_of)
        case Substitute(_, pattern, template, count):
            found = matches(subject, pattern, count)
            return [Change(range(*each[0]), filled(template, subject, each)) for each in found]
        case ReplaceText(_, needle, replacement, every) if old := str(value_of(needle)):
            kept = subject.split(old, -1 if every else 1)
            removed = _between(kept, lambda start: start + len(old))
        case Replace(_, regex, replacement, every):
            matcher = Matcher(subject)
            kept = matcher.split(regex, every=every, longest=True)
            removed = _between(kept, lambda start: max(matcher.reach(regex, {start}, FORWARD)))
        case _:
            return []
    written = str(value_of(replacement))
    return [Change(each, written) for each in removed]


def _between(kept: Sequence[str], end_of: Callable[[int], int]) -> Iterator[range]:
    end = 0
    for piece in kept[:-1]:
        start = end + len(piece)
        yield range(start, end := end_of(start))


def removal(name: str, call: Span, subject: str, changes: Sequence[Change]) -> list[Mark]:
    """The mark for the subject, unless nothing was removed."""
    return _marks(name, "removed", call, subject, [each.removed for each in changes])


def writing(name: str, call: Span, result: str, changes: Sequence[Change]) -> list[Mark]:
    """The mark for the result, unless nothing was written."""
    stretches, growth = [], 0
    for removed, written in changes:
        stretches.append(range(start := removed.start + growth, start + len(written)))
        growth += len(written) - len(removed)
    return _marks(name, "wrote", call, result, stretches)


def _marks(
    name: str, effect: Literal["removed", "wrote"], call: Span, text: str, stretches: list[range]
) -> list[Mark]:
    if not (stretches := list(filter(None, stretches))):
        return []
    pieces = dict.fromkeys(text[each.start : each.stop] for each in stretches)
    words = [abbreviated(piece, _LONGEST) for piece in list(pieces)[:_MOST_NAMED]]
    label = f"{name} {effect} {', '.join(words + ['…'] * (len(pieces) > _MOST_NAMED))}"
    if len(stretches) > len(words):
        label += f" in {len(stretches):,} places"
    first, *more = stretches
    return [Mark(label, call, first, first, tuple(more), effect)]
