"""Keeps the unions of the subset construction short, by two laws of concatenation.

1. `C*·T` holds `P·T` if `P` reads only the class `C`. So what came before a wildcard is forgotten.
2. `P·X{a,b}·T` and `P·X{c,d}·T` are one repeat if their ranges touch, and before `Σ*` only the
   least count matters. So a search for `X{1000}` carries one count, and not a thousand.
"""

from collections.abc import Iterator
from functools import reduce
from typing import TypeAlias

from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, NO_CHAR, CharSet, join, meet
from slint_engine.terms.regex import ANYTHING, Regex

_LEAST_MERGED = 4
"""Repeats with smaller counts stay apart."""

_FARTHEST_WILDCARD = 12
"""In parts of a row."""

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
    tails: dict[Regex, list[CharSet]] = {}
    for member in regex.parts:
        if (wildcard := _wildcard(member)) is not None:
            tails.setdefault(wildcard[1], []).append(wildcard[0])
    kept: list[Regex] = []
    repeats: dict[tuple[Row, Regex, Row], list[tuple[r.Repeat, Regex]]] = {}
    for member in regex.parts:
        if tails and _gives_way(member, tails):
            continue
        if counted := _first_count(member):
            before, repeat, after = counted
            repeats.setdefault((before, repeat.body, after), []).append((repeat, member))
        else:
            kept.append(member)
    for (before, body, after), alike in repeats.items():
        if len(alike) == 1:
            kept.append(alike[0][1])
            continue
        ranges = _ranges([repeat for repeat, _ in alike], is_open=after[:1] == (ANYTHING,))
        kept += (r.sequence(*before, r.repeat(body, *counts), *after) for counts in ranges)
    return regex if len(kept) == len(regex.parts) else r.union(*kept)


@memoised
def _wildcard(member: Regex) -> tuple[CharSet, Regex] | None:
    """`C` and `T`, if it is `C*·T`."""
    match row_of(member):
        case (r.Repeat(r.Chars(members), 0, None), *rest):
            return members, r.sequence(*rest)
    return None


def _gives_way(member: Regex, tails: dict[Regex, list[CharSet]]) -> bool:
    """A wildcard gives way only to a shorter row or a wider class, so no two do to each other."""
    splits = _splits(member)
    return any(
        meet(splits[tail], skipped) is splits[tail] and _wildcard(member) != (skipped, tail)
        for tail in splits.keys() & tails.keys()
        for skipped in tails[tail]
    )


@memoised
def _splits(member: Regex) -> dict[Regex, CharSet]:
    """Each `T` for which it is `P·T`, with the characters of `P`."""
    row, read = row_of(member), NO_CHAR
    found = {} if _wildcard(member) else {member: read}
    for at, part in enumerate(row[:_FARTHEST_WILDCARD], start=1):
        read = join(read, letters_of(part))
        found[r.sequence(*row[at:])] = read
    return found


@memoised
def _first_count(member: Regex) -> tuple[Row, r.Repeat, Row] | None:
    row = row_of(member)
    for at, part in enumerate(row):
        if isinstance(part, r.Repeat) and (part.most or part.least) >= _LEAST_MERGED:
            return row[:at], part, row[at + 1 :]
    return None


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


@memoised
def letters_of(regex: Regex) -> CharSet:
    """Holds every character of every match."""
    match regex:
        case r.Chars(members):
            return members
        case r.Word(text):
            return CharSet.of(text)
        case r.Intersection(parts):
            return reduce(meet, map(letters_of, parts))
        case r.Sequence() | r.Union() | r.Repeat():
            return reduce(join, map(letters_of, regex.children), NO_CHAR)
    return ANY_CHAR
