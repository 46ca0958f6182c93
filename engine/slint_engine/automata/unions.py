"""Keeps the unions of the subset construction short, by two laws of concatenation.

1. `Σ*·T` holds every `P·T`. So a wildcard that has been passed is forgotten.
2. `P·X{a,b}·T` and `P·X{c,d}·T` are one repeat if their ranges touch, and before `Σ*` only the
   least count matters. So a search for `X{1000}` carries one count, and not a thousand.
"""

from collections.abc import Iterator
from typing import TypeAlias

from slint_engine.terms import regex as r
from slint_engine.terms.regex import ANYTHING, Regex

_LEAST_MERGED = 4
"""Repeats with smaller counts stay apart."""

Row: TypeAlias = tuple[Regex, ...]


def row_of(regex: Regex) -> Row:
    """The parts of a sequence; of any other expression, that alone."""
    return regex.parts if isinstance(regex, r.Sequence) else (regex,)


def members_of(regex: Regex) -> tuple[Regex, ...]:
    """The parts of a union; of any other expression, that alone."""
    return regex.parts if isinstance(regex, r.Union) else (regex,)


def compacted(regex: Regex) -> Regex:
    """An expression that matches the same spans, with fewer members if it is a union."""
    if not isinstance(regex, r.Union):
        return regex
    tails = {row[1:] for row in map(row_of, regex.parts) if row[0] is ANYTHING}
    kept: list[Regex] = []
    repeats: dict[tuple[Row, Regex, Row], list[tuple[r.Repeat, Regex]]] = {}
    for member in regex.parts:
        row = row_of(member)
        # A row that starts with `Σ*` gives way only to a shorter one, so one always stays.
        if tails and any(row[at:] in tails for at in range(2 * (row[0] is ANYTHING), len(row))):
            continue
        for at, part in enumerate(row):
            if isinstance(part, r.Repeat) and (part.most or part.least) >= _LEAST_MERGED:
                repeats.setdefault((row[:at], part.body, row[at + 1 :]), []).append((part, member))
                break
        else:
            kept.append(member)
    for (before, body, after), alike in repeats.items():
        if len(alike) == 1:
            kept.append(alike[0][1])
            continue
        ranges = _ranges([repeat for repeat, _ in alike], is_open=after[:1] == (ANYTHING,))
        kept += (r.sequence(*before, r.repeat(body, *counts), *after) for counts in ranges)
    return regex if len(kept) == len(regex.parts) else r.union(*kept)


def _ranges(repeats: list[r.Repeat], *, is_open: bool) -> Iterator[tuple[int, int | None]]:
    first, *others = sorted(repeats, key=lambda repeat: repeat.least)
    least, most = first.least, first.most
    if is_open:
        yield least, least
        return
    for other in others:
        if most is not None and other.least > most + 1:
            yield least, most
            least, most = other.least, other.most
        else:
            most = None if most is None or other.most is None else max(most, other.most)
    yield least, most
