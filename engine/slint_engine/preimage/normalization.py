"""A superset of the pre-image under normalisation, which is exact on strings without joiners.

A base that no joiner follows gives its own normal form. Before joiners, its last letter either
stays or becomes a composite, for which the joiners must then supply the marks. Of the marks that
are left, only the number is followed, since they may be reordered in ways that no automaton can.

Characters are grouped by which labels of the CEFA hold the letters that they give, so the thousands
that change come to a few moves.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum, auto
from functools import cache
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import Cefa, Entry, explore
from slint_engine.automata.costs import FREE, Cost, plus, reads_character
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet, meet, minterms
from slint_engine.unicode.normalization import Composable, Form

_MOST_COMPOSITES_TO_COMPARE = 8

_Letter: TypeAlias = frozenset[CharSet]
"""A character of the result, as the labels that may hold it."""


class _Phase(IntEnum):
    CLOSED = auto()
    """No joiner follows."""
    BARE = auto()
    """Joiners follow a base that stays, and that has left no mark."""
    MARKED = auto()
    """Joiners follow a base that stays, and that has."""
    OPEN = auto()
    """A joiner follows, and may vanish into a composite."""
    JOINED = auto()
    """More joiners may follow."""


class _At(NamedTuple):
    state: int
    phase: _Phase
    needed: frozenset[str] = frozenset()
    """The marks of a composite that joiners still have to supply."""

    @property
    def is_complete(self) -> bool:
        return self.phase in (_Phase.CLOSED, _Phase.JOINED) and not self.needed


class _Spelling(NamedTuple):
    """What a character gives: `letters`, then any marks, as many as one of `marks`."""

    letters: tuple[_Letter, ...]
    marks: range
    phase: _Phase
    needed: frozenset[str] = frozenset()


_NO_MARKS = range(1)


@memoised
def enclosing_preimage(cefa: Cefa, form: Form) -> Cefa:
    """Gives each string at least the costs that `cefa` gives its normal form."""
    if any(map(reads_character, cefa.costs)):
        raise budget.UndecidedError(
            "comparing the characters of a normalised string is outside the decidable fragment"
        )
    spellings = _Spellings(form, {label for moves in cefa.moves for label, _, _ in moves})

    def read(entries: list[Entry], letter: _Letter) -> list[Entry]:
        return list(
            {
                (target, plus(spent, cost)): None
                for state, spent in entries
                for label, cost, target in cefa.moves[state]
                if label in letter
            }
        )

    @cache
    def runs(state: int, letters: tuple[_Letter, ...], marks: range) -> list[Entry]:
        entries, found = [(state, FREE)], []
        for letter in letters:
            entries = read(entries, letter)
        for count in range(marks.stop):
            found += entries if count in marks else []
            entries = read(entries, spellings.mark)
        return found

    def step(at: _At) -> Iterator[tuple[CharSet, Cost, _At]]:
        options = [*spellings.of_joiners(at.phase, at.needed).items()]
        if at.is_complete:
            options += spellings.of_bases.items()
        for (letters, marks, phase, needed), label in options:
            for target, cost in runs(at.state, letters, marks):
                yield label, cost, _At(target, phase, needed)

    phases = _Phase.CLOSED, _Phase.BARE
    return explore(
        [(_At(state, phase), cost) for state, cost in cefa.initial for phase in phases],
        step,
        lambda at: cefa.final[at.state] if at.is_complete else (),
    )


class _Spellings:
    """Each spelling in terms of some labels, with the characters that have it."""

    def __init__(self, form: Form, labels: set[CharSet]) -> None:
        self._form = form
        self._labels = ordered = tuple(sorted(labels, key=lambda label: label.bounds))
        self._blocks = {
            block: frozenset(ordered[i] for i in inside) for block, inside in minterms(ordered)
        }
        self.mark = frozenset(label for label in ordered if meet(label, form.marks))
        self._letter = cache(self._find_letter)
        self.of_joiners = cache(self._of_joiners)
        self.of_bases = self._of_bases()

    def _find_letter(self, character: str) -> _Letter:
        return next(letter for block, letter in self._blocks.items() if ord(character) in block)

    def _letters(self, text: str) -> tuple[_Letter, ...]:
        return tuple(map(self._letter, text))

    def _marks(self, most: int, least: int = 0) -> range:
        return range(least if self._form.composes else most, most + 1)

    def _of_bases(self) -> dict[_Spelling, CharSet]:
        form = self._form
        alike: defaultdict[tuple[tuple[_Letter, ...], int], str] = defaultdict(str)
        for base, image in form.images.items():
            if base not in form.joiners:
                alike[self._letters(image), form.trailing_marks(image)] += base
        groups: defaultdict[_Spelling, str] = defaultdict(str)
        for (letters, marks), bases in alike.items():
            groups[_Spelling(letters, _NO_MARKS, _Phase.CLOSED)] += bases
            phase = _Phase.MARKED if marks else _Phase.BARE
            groups[_Spelling(letters[: len(letters) - marks], self._marks(marks), phase)] += bases
        for ending, bases in form.composable.items():
            for spelling in self._composed(ending):
                groups[spelling] += bases
        found = {spelling: CharSet.of(bases) for spelling, bases in groups.items()}
        for block, letter in self._blocks.items():
            for phase in (_Phase.CLOSED, _Phase.BARE) if (inert := block & form.inert) else ():
                spelling = _Spelling((letter,), _NO_MARKS, phase)
                found[spelling] = found.get(spelling, inert) | inert
        return found

    def _composed(self, ending: Composable) -> Iterator[_Spelling]:
        for label in self._labels:
            if composites := meet(ending.composites, label):
                letters = *self._letters(ending.before), frozenset([label])
                # Following the marks takes states, and gains little if the plain letter would do.
                matters = ord(ending.parts[0]) not in label
                needed = _common_parts(composites) - set(ending.parts) if matters else frozenset()
                yield _Spelling(letters, range(len(ending.parts)), _Phase.OPEN, needed)

    def _of_joiners(self, phase: _Phase, needed: frozenset[str]) -> dict[_Spelling, CharSet]:
        if phase is _Phase.CLOSED:
            return {}
        form = self._form
        least = 1 if phase in (_Phase.BARE, _Phase.MARKED) else 0
        after = _Phase.OPEN if phase is _Phase.BARE else _Phase.JOINED
        groups: defaultdict[_Spelling, str] = defaultdict(str)
        for joiner in (joiner for mark in sorted(needed) for joiner in form.suppliers[mark]):
            parts = form.joiners[joiner]
            marks = self._marks(len(parts))
            groups[_Spelling((), marks, after, needed.difference(parts))] += joiner
        # A joiner that stands alone has nothing to be reordered with.
        for joiner in form.joiners if phase is _Phase.BARE else ():
            image = self._letters(form.images.get(joiner, joiner))
            groups[_Spelling(image, _NO_MARKS, _Phase.CLOSED)] += joiner
        return {spelling: CharSet.of(joiners) for spelling, joiners in groups.items()} | {
            _Spelling((), self._marks(size, least), after, needed): joiners
            for size, joiners in form.joiners_by_size.items()
        }


@memoised
def _common_parts(composites: CharSet) -> frozenset[str]:
    """Characters that the decomposition of each has."""
    if composites.size > _MOST_COMPOSITES_TO_COMPARE:
        return frozenset()
    codes = (code for low, high in composites.ranges() for code in range(low, high + 1))
    return frozenset.intersection(*(frozenset(unicodedata.normalize("NFD", chr(c))) for c in codes))
