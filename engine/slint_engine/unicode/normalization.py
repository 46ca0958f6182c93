"""What each normalisation form does to a character, and which characters act on their neighbours.

A *joiner* is a character that can be reordered or composed with what comes before it: a combining
mark, mostly. Every other character is a *base*. A string can be cut before any base, and its pieces
normalised one by one.
"""

import unicodedata
from collections import defaultdict
from functools import cache, cached_property
from typing import Literal, NamedTuple, TypeAlias

from slint_engine.terms.charset import NO_CHAR, CharSet
from slint_engine.unicode.blocks import characters_in_blocks

FormName: TypeAlias = Literal["NFC", "NFD", "NFKC", "NFKD"]


class Composable(NamedTuple):
    """How a base ends, if joiners can compose with it."""

    before: str
    """The part of its normal form that no joiner can change."""
    composites: CharSet
    """What may come next."""
    parts: str
    """The base's own characters that may go into that, decomposed."""


class Form:
    """The tables of one normalisation form."""

    def __init__(self, *, composes: bool, compatibility: bool) -> None:
        self.composes = composes
        self._decomposed = _changes("NFKD" if compatibility else "NFD")
        self.images = _changes(form_name(composes, compatibility))
        """The normal form of each character that is not its own."""
        joining = _non_starters() | (_seconds() if composes else set())
        self.joiners = {c: c for c in sorted(joining)} | {
            c: parts for c, parts in self._decomposed.items() if parts[0] in joining
        }
        """Each with its decomposition."""
        self.unchanged = ~CharSet.of("".join(self.images))
        self.inert = self.unchanged - CharSet.of("".join(self.joiners))
        """A string of these is in normal form."""
        written = "".join([*self.joiners, *self.joiners.values()])
        self.marks = CharSet.of(written) & self.unchanged
        """All that joiners can leave in a normal form."""

    @cached_property
    def joiners_by_size(self) -> dict[int, CharSet]:
        """By the length of their decomposition."""
        return {
            size: CharSet.of("".join(c for c, parts in self.joiners.items() if len(parts) == size))
            for size in set(map(len, self.joiners.values()))
        }

    @cached_property
    def suppliers(self) -> defaultdict[str, str]:
        """For each mark, the joiners whose decomposition has it."""
        found: defaultdict[str, str] = defaultdict(str)
        for joiner, parts in self.joiners.items():
            for mark in parts:
                found[mark] += joiner
        return found

    @cached_property
    def representatives(self) -> list[str]:
        """One changed character for each kind of change, and a letter before marks."""
        kinds = {
            (unicodedata.category(c), unicodedata.category(image[0]), len(image) > 1): c
            for c, image in sorted(self.images.items(), reverse=True)
            if len(image) <= 2
        }
        return [*sorted(kinds.values()), "e\u0301", "e\u0301\u0323"]

    def trailing_marks(self, image: str) -> int:
        """How many joiners end the normal form of a base."""
        count = 0
        while image[-1 - count] in self.joiners:
            count += 1
        return count

    @cached_property
    def composable(self) -> dict[Composable, str]:
        """The bases that joiners can compose with, grouped by how they end."""
        families = _families() if self.composes else {}
        found: defaultdict[Composable, str] = defaultdict(str)
        starters = (stem for stem in families if len(stem) == 1)
        for base in dict.fromkeys([*self._decomposed, *starters]) if families else ():
            if base in self.joiners:
                continue
            image = self.images.get(base, base)
            head = len(image) - 1 - self.trailing_marks(image)
            stem = unicodedata.normalize("NFD", image[head])
            while unicodedata.combining(stem[-1]):
                stem = stem[:-1]
            if composites := families.get(stem, NO_CHAR):
                parts = unicodedata.normalize("NFD", image[head:])
                found[Composable(image[:head], composites, parts)] += base
        return found


def form_name(composes: bool, compatibility: bool) -> FormName:
    if compatibility:
        return "NFKC" if composes else "NFKD"
    return "NFC" if composes else "NFD"


@cache
def form(composes: bool, compatibility: bool) -> Form:
    return Form(composes=composes, compatibility=compatibility)


@cache
def _changes(name: FormName) -> dict[str, str]:
    candidates = characters_in_blocks(lambda block: not unicodedata.is_normalized(name, block))
    # A line feed neither changes nor joins, so one call normalises each character on its own.
    candidates = candidates.replace("\n", "")
    images = unicodedata.normalize(name, "\n".join(candidates)).split("\n")
    return {c: image for c, image in zip(candidates, images, strict=True) if c != image}


@cache
def _non_starters() -> set[str]:
    """A block has one if the mark of the highest class, put before each character, is moved."""
    highest = "\N{COMBINING GREEK YPOGEGRAMMENI}"
    candidates = characters_in_blocks(
        lambda block: not unicodedata.is_normalized("NFD", highest + highest.join(block))
    )
    return set(filter(unicodedata.combining, candidates))


@cache
def _composites() -> dict[str, str]:
    """The characters that composition makes, with their decompositions."""
    excluded = _changes("NFC")
    return {c: parts for c, parts in _changes("NFD").items() if c not in excluded}


def _seconds() -> set[str]:
    return set("".join([parts[1:] for parts in _composites().values()]))


@cache
def _families() -> dict[str, CharSet]:
    """For each start of a decomposition, the composites that have more after it."""
    found: defaultdict[str, str] = defaultdict(str)
    for composite, parts in _composites().items():
        for stop in range(1, len(parts)):
            found[parts[:stop]] += composite
    return {stem: _as_set(composites) for stem, composites in found.items()}


def _as_set(ascending: str) -> CharSet:
    """Most composites are Hangul syllables, whose families are single ranges."""
    whole = CharSet.between(ord(ascending[0]), ord(ascending[-1]))
    return whole if whole.size == len(ascending) else CharSet.of(ascending)
