"""Regular expressions with intersection, complement and look-arounds.

An expression matches a span of a subject string. Only `Ahead` and `Behind` see outside that span.
Build expressions with the functions at the end: they keep unions and intersections in the normal
form that makes the set of derivatives finite.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from slint_engine.support.interning import Interned, by_serial, node, postorder
from slint_engine.terms.charset import ANY_CHAR, NO_CHAR, CharSet


class Regex(Interned):
    """A regular language. Equal expressions are one object."""

    looks_around: bool
    """Whether an `Ahead` or a `Behind` occurs in it."""

    @property
    def children(self) -> tuple[Regex, ...]:
        match self:
            case Sequence(parts) | Union(parts) | Intersection(parts):
                return parts
            case Complement(body) | Repeat(body) | Ahead(body) | Behind(body):
                return (body,)
        return ()

    def __post_init__(self) -> None:
        looks = isinstance(self, Ahead | Behind) or any(c.looks_around for c in self.children)
        self.__dict__["looks_around"] = looks


@node
class Chars(Regex):
    """One character of a set."""

    members: CharSet


@node
class Word(Regex):
    text: str


@node
class Sequence(Regex):
    parts: tuple[Regex, ...]


@node
class Union(Regex):
    parts: tuple[Regex, ...]


@node
class Intersection(Regex):
    parts: tuple[Regex, ...]


@node
class Complement(Regex):
    body: Regex


@node
class Repeat(Regex):
    body: Regex
    least: int
    most: int | None


@node
class Ahead(Regex):
    """The empty span, where the whole rest of the subject matches `body`."""

    body: Regex


@node
class Behind(Regex):
    """The empty span, where the whole of the subject so far matches `body`."""

    body: Regex


@node
class Graph(Interned):
    """The states and moves of a finite automaton. States count from 0."""

    moves: tuple[tuple[tuple[CharSet, int], ...], ...]
    """For each state, its (label, target) pairs."""
    final: frozenset[int]


@node
class Accepted(Regex):
    """The words that lead from `state` to a final state of `graph`."""

    graph: Graph
    state: int


NOTHING: Regex = Chars(NO_CHAR)
EMPTY_WORD: Regex = Word("")
ONE_CHAR: Regex = Chars(ANY_CHAR)
ANYTHING: Regex = Repeat(ONE_CHAR, 0, None)
SOMETHING: Regex = Repeat(ONE_CHAR, 1, None)
AT_START: Regex = Behind(EMPTY_WORD)
AT_END: Regex = Ahead(EMPTY_WORD)


def subexpressions(*roots: Regex) -> Iterator[Regex]:
    """Each expression below `roots` once, children first."""
    return postorder(roots, lambda regex: regex.children)


def intersected(regex: Regex) -> tuple[Regex, ...]:
    """The parts of an intersection; of any other expression, that alone."""
    return regex.parts if isinstance(regex, Intersection) else (regex,)


def word(text: str) -> Regex:
    """The language that holds `text` alone."""
    return Chars(CharSet.of(text)) if len(text) == 1 else Word(text)


def sequence(*parts: Regex) -> Regex:
    """The concatenation of languages."""
    flat: list[Regex] = []
    for part in parts:
        if part is NOTHING:
            return NOTHING
        if isinstance(part, Sequence):
            flat += part.parts
        elif part is not EMPTY_WORD and not (part is ANYTHING and flat and flat[-1] is ANYTHING):
            flat.append(part)
    if len(flat) > 1:
        return Sequence(tuple(flat))
    return flat[0] if flat else EMPTY_WORD


def union(*parts: Regex) -> Regex:
    """What any of `parts` matches."""
    members: set[Regex] = set()
    characters = NO_CHAR
    for part in parts:
        for member in part.parts if isinstance(part, Union) else (part,):
            if isinstance(member, Chars):
                characters |= member.members
            else:
                members.add(member)
    if characters or not members:
        members.add(Chars(characters))
    if ANYTHING in members or _has_opposites(members):
        return ANYTHING
    return members.pop() if len(members) == 1 else Union(tuple(sorted(members, key=by_serial)))


def intersection(*parts: Regex) -> Regex:
    """What all of `parts` match."""
    members: set[Regex] = set()
    for part in parts:
        members.update(intersected(part))
    members.discard(ANYTHING)
    if NOTHING in members or _has_opposites(members):
        return NOTHING
    if len(members) > 1:
        return Intersection(tuple(sorted(members, key=by_serial)))
    return members.pop() if members else ANYTHING


def _has_opposites(members: set[Regex]) -> bool:
    return any(isinstance(member, Complement) and member.body in members for member in members)


def complement(body: Regex) -> Regex:
    """What `body` does not match."""
    if isinstance(body, Complement):
        return body.body
    if body is NOTHING:
        return ANYTHING
    return NOTHING if body is ANYTHING else Complement(body)


def repeat(body: Regex, least: int = 0, most: int | None = None) -> Regex:
    """From `least` to `most` matches of `body` in a row; `None` is no upper bound."""
    least = max(least, 0)
    if most is not None and most < least:
        return NOTHING
    if most == 0 or body is EMPTY_WORD:
        return EMPTY_WORD
    if body is NOTHING:
        return NOTHING if least else EMPTY_WORD
    if least == most == 1 or (isinstance(body, Repeat) and (body.least, body.most) == (0, None)):
        return body
    return Repeat(body, least, most)


def containing(body: Regex) -> Regex:
    """The strings of which some part matches `body`."""
    return sequence(ANYTHING, body, ANYTHING)


def look_ahead(body: Regex, *, negated: bool = False) -> Regex:
    """`(?=body)` or `(?!body)`."""
    rest = sequence(body, ANYTHING)
    return Ahead(complement(rest) if negated else rest)


def look_behind(body: Regex, *, negated: bool = False) -> Regex:
    """`(?<=body)` or `(?<!body)`."""
    before = sequence(ANYTHING, body)
    return Behind(complement(before) if negated else before)


def automaton(
    initial: Iterable[int], final: Iterable[int], moves: Iterable[tuple[int, CharSet, int]]
) -> Regex:
    """The language of a nondeterministic automaton, given (source, label, target) moves."""
    starts, ends, edges = list(initial), frozenset(final), list(moves)
    states = [*starts, *ends, *(state for source, _, target in edges for state in (source, target))]
    table: list[list[tuple[CharSet, int]]] = [[] for _ in range(max(states, default=0) + 1)]
    for source, label, target in edges:
        if label:
            table[source].append((label, target))
    graph = Graph(tuple(map(tuple, table)), ends)
    return union(*(Accepted(graph, state) for state in starts))
