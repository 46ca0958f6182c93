"""A regex as it was written. Unlike the engine's form, it keeps the order of alternatives."""

from __future__ import annotations

from dataclasses import dataclass

from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex


@dataclass(frozen=True, eq=False)
class Pattern:
    """Build patterns with the functions below, which work out these fields."""

    regex: Regex
    shortest: int
    longest: int | None
    """Bounds on the length of a match, as Python reckons them for a look-behind."""


@dataclass(frozen=True, eq=False)
class Characters(Pattern):
    members: CharSet


@dataclass(frozen=True, eq=False)
class Assertion(Pattern):
    """An anchor, a word boundary or a look-around."""


@dataclass(frozen=True, eq=False)
class Row(Pattern):
    parts: tuple[Pattern, ...]


@dataclass(frozen=True, eq=False)
class Choice(Pattern):
    alternatives: tuple[Pattern, ...]


@dataclass(frozen=True, eq=False)
class Loop(Pattern):
    body: Pattern
    least: int
    most: int | None


def characters(members: CharSet) -> Pattern:
    return Characters(r.Chars(members), 1, 1, members)


def assertion(regex: Regex) -> Pattern:
    return Assertion(regex, 0, 0)


def row(parts: list[Pattern]) -> Pattern:
    if len(parts) == 1:
        return parts[0]
    bounds = [part.longest for part in parts if part.longest is not None]
    return Row(
        r.sequence(*[part.regex for part in parts]),
        sum(part.shortest for part in parts),
        sum(bounds) if len(bounds) == len(parts) else None,
        tuple(parts),
    )


def choice(alternatives: list[Pattern]) -> Pattern:
    if len(alternatives) == 1:
        return alternatives[0]
    bounds = [each.longest for each in alternatives if each.longest is not None]
    return Choice(
        r.union(*[each.regex for each in alternatives]),
        min(each.shortest for each in alternatives),
        max(bounds) if len(bounds) == len(alternatives) else None,
        tuple(alternatives),
    )


def loop(body: Pattern, least: int, most: int | None) -> Pattern:
    longest: int | None = 0
    if most != 0 and body.longest != 0:
        longest = None if most is None or body.longest is None else most * body.longest
    return Loop(
        r.repeat(body.regex, least, most), least * body.shortest, longest, body, least, most
    )


def word(text: str) -> Pattern:
    return row([characters(CharSet.of(character)) for character in text])
