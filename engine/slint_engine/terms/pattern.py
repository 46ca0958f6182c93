"""Ordered patterns: regexes as a backtracking engine sees them.

A `Regex` says only which spans match. A `Pattern` also says which match is tried first, and where
its groups lie. The order is that of CPython's `re`:

1. A choice tries its alternatives from the left.
2. A loop makes the rounds that it must. Then a greedy one tries another round before what follows
   it, and a lazy one after.
3. An optional round that matches nothing is the loop's last.
4. A group keeps the span of its last round, even if later rounds of the loop go another way.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import TypeAlias

from slint_engine.support.interning import Interned, node, postorder
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

Template: TypeAlias = tuple[str | int, ...]
"""What replaces a match: a string stands for itself, a number for the text of that group."""


class Pattern(Interned):
    """Equal patterns are one object."""

    regex: Regex
    """The spans that it can match."""
    shortest: int
    longest: int | None
    """Bounds on the length of a match, as Python reckons them for a look-behind."""

    @property
    def children(self) -> tuple[Pattern, ...]:
        match self:
            case Row(parts) | Choice(parts):
                return parts
            case Loop(body) | Capture(body) | Look(body):
                return (body,)
        return ()

    @cached_property
    def groups(self) -> frozenset[int]:
        """The numbers of the groups in it."""
        return frozenset(part.number for part in subpatterns(self) if isinstance(part, Capture))

    def _matches(self, regex: Regex, shortest: int, longest: int | None) -> None:
        self.__dict__.update(regex=regex, shortest=shortest, longest=longest)


@node
class Characters(Pattern):
    """One character of a set."""

    members: CharSet

    def __post_init__(self) -> None:
        self._matches(r.Chars(self.members), 1, 1)


@node
class Assertion(Pattern):
    """The empty span, where `condition` matches it: an anchor, a boundary or a look-around."""

    condition: Regex

    def __post_init__(self) -> None:
        self._matches(self.condition, 0, 0)


@node
class Look(Pattern):
    """A positive look-around, whose groups are those of the first match of `body`.

    One that looks `behind` needs a body of one length.
    """

    body: Pattern
    behind: bool

    def __post_init__(self) -> None:
        self._matches((r.look_behind if self.behind else r.look_ahead)(self.body.regex), 0, 0)

    @property
    def offset(self) -> int:
        """How many characters earlier `body` starts."""
        return self.body.shortest if self.behind else 0


@node
class Capture(Pattern):
    """A group. Numbers start at 1, since group 0 is the whole match."""

    body: Pattern
    number: int

    def __post_init__(self) -> None:
        self._matches(self.body.regex, self.body.shortest, self.body.longest)


@node
class Row(Pattern):
    parts: tuple[Pattern, ...]

    def __post_init__(self) -> None:
        bounds = [part.longest for part in self.parts if part.longest is not None]
        self._matches(
            r.sequence(*[part.regex for part in self.parts]),
            sum(part.shortest for part in self.parts),
            sum(bounds) if len(bounds) == len(self.parts) else None,
        )


@node
class Choice(Pattern):
    alternatives: tuple[Pattern, ...]

    def __post_init__(self) -> None:
        bounds = [each.longest for each in self.alternatives if each.longest is not None]
        self._matches(
            r.union(*[each.regex for each in self.alternatives]),
            min(each.shortest for each in self.alternatives),
            max(bounds) if len(bounds) == len(self.alternatives) else None,
        )


@node
class Loop(Pattern):
    body: Pattern
    least: int
    most: int | None
    lazy: bool

    def __post_init__(self) -> None:
        body, most = self.body, self.most
        longest: int | None = 0
        if most != 0 and body.longest != 0:
            longest = None if most is None or body.longest is None else most * body.longest
        self._matches(r.repeat(body.regex, self.least, most), self.least * body.shortest, longest)


def row(parts: list[Pattern]) -> Pattern:
    return parts[0] if len(parts) == 1 else Row(tuple(parts))


def choice(alternatives: list[Pattern]) -> Pattern:
    return alternatives[0] if len(alternatives) == 1 else Choice(tuple(alternatives))


def word(text: str) -> Pattern:
    return row([Characters(CharSet.of(character)) for character in text])


def characters_in(template: Template) -> CharSet:
    return CharSet.of("".join(item for item in template if isinstance(item, str)))


def subpatterns(pattern: Pattern) -> Iterator[Pattern]:
    """Each pattern below `pattern` once, children first."""
    return postorder([pattern], lambda part: part.children)


def repeated_groups(pattern: Pattern) -> frozenset[int]:
    """Those in a loop that can make more than one round."""
    loops = (x for x in subpatterns(pattern) if isinstance(x, Loop) and x.most not in (0, 1))
    return frozenset(number for loop in loops for number in loop.groups)


def groups_in_looks(pattern: Pattern) -> frozenset[int]:
    """Those in a look-around, which can lie outside the match."""
    looks = (part for part in subpatterns(pattern) if isinstance(part, Look))
    return frozenset(number for look in looks for number in look.groups)
