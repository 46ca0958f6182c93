"""Sees from the spelling of two regexes that one holds the other. It builds no automaton.

The narrower one is read as a row of *atoms*, and the wider one is matched against that row as if
it were a string: a part of it passes over some atoms only if it holds their concatenation. Counts
are compared as numbers, so their size costs nothing. "No" means only that this is not plain.
"""

from functools import reduce
from itertools import product
from math import prod

from slint_engine.automata.regexes import length_bounds
from slint_engine.automata.unions import letters_of, members_of, row_of
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import meet
from slint_engine.terms.regex import ANYTHING, NOTHING, Regex

_MOST_ATOMS = 400
_MOST_WAYS = 16
_MOST_REMEMBERED = 500


@memoised
def without_covered(language: Regex, excluded: Regex) -> Regex:
    """`language`, less those members of its union that plainly lie in `excluded`."""
    return r.union(*(member for member in members_of(language) if not covers(excluded, member)))


@memoised
def covers(wide: Regex, narrow: Regex) -> bool:
    """If true, every match of `narrow` is one of `wide`."""
    if wide is narrow or wide is ANYTHING or narrow is NOTHING:
        return True
    if narrow.looks_around:
        return False
    budget.check()
    match wide, narrow:
        case _, r.Union(parts):
            return all(covers(wide, part) for part in parts)
        case r.Intersection(parts), _:
            return all(covers(part, narrow) for part in parts)
        case _, r.Intersection(parts) if any(covers(wide, part) for part in parts):
            return True
        case r.Complement(outside), r.Complement(further_outside):
            return covers(further_outside, outside)
    if (atoms := _atoms_of(narrow)) is None:
        return False
    if atoms.lie_in(wide):
        return True
    # Each way through a few choices may lie in another member of `wide`.
    choices = list(map(members_of, row_of(narrow)))
    return 1 < prod(map(len, choices)) <= _MOST_WAYS and all(
        covers(wide, r.sequence(*way)) for way in product(*choices)
    )


@memoised
def _atoms_of(narrow: Regex) -> "_Atoms | None":
    atoms = [
        atom
        for part in row_of(narrow)
        for atom in (map(r.word, part.text) if isinstance(part, r.Word) else [part])
    ]
    return _Atoms(atoms) if len(atoms) <= _MOST_ATOMS else None


class _Atoms:
    """A set of positions between atoms is an integer, with a bit for each."""

    def __init__(self, atoms: list[Regex]) -> None:
        self._atoms = atoms
        self.weight = len(atoms) + _MOST_REMEMBERED // 4
        """What it counts as in the cache."""
        self._reached: dict[tuple[Regex, int], int] = {}
        self._within: dict[Regex, int] = {}
        self._places: dict[Regex, int] = {}
        for at, atom in enumerate(atoms):
            self._places[atom] = self._places.get(atom, 0) | 1 << at

    def lie_in(self, wide: Regex) -> bool:
        if len(self._reached) > _MOST_REMEMBERED:
            self._reached.clear()
        return any(self._reach(x, 1) >> len(self._atoms) for x in members_of(wide))

    def _reach(self, wide: Regex, origins: int) -> int:
        """Where the runs of atoms end that start in `origins` and lie in `wide`."""
        if (found := self._reached.get((wide, origins))) is None:
            found = self._reached[wide, origins] = self._passed(wide, origins)
        return found

    def _passed(self, wide: Regex, origins: int) -> int:
        match wide:
            case r.Sequence(parts):
                ends = origins
                for part in parts:
                    if not (ends := self._reach(part, ends)):
                        break
                return ends | self._over_a_choice(wide, origins)
            case r.Word(text):
                for character in text:
                    if not (origins := self._reach(r.word(character), origins)):
                        break
                return origins
            case r.Chars(members):
                if wide not in self._within:
                    self._within[wide] = sum(
                        places
                        for atom, places in self._places.items()
                        if isinstance(atom, r.Chars) and meet(atom.members, members) is atom.members
                    )
                return (origins & self._within[wide]) << 1
            case r.Union(parts):
                ends = self._over_a_choice(wide, origins)
                return reduce(int.__or__, (self._reach(part, origins) for part in parts), ends)
            case r.Repeat(r.Chars(members), 0, None):
                if wide not in self._within:
                    self._within[wide] = sum(
                        places
                        for atom, places in self._places.items()
                        if meet(letters_of(atom), members) is letters_of(atom)
                    )
                # The carry of an addition runs from each origin to the end of its stretch.
                passable = self._within[wide]
                return ((origins & passable) + passable) ^ passable | origins
            case r.Repeat():
                return self._rounds(wide, origins)
        return (origins & self._places.get(wide, 0)) << 1 | self._over_a_choice(wide, origins)

    def _over_a_choice(self, wide: Regex, origins: int) -> int:
        """An atom that is a union or the like is compared as a whole, unless it is all there is."""
        ends = 0
        for atom, places in self._places.items() if len(self._atoms) > 1 else ():
            if origins & places and not isinstance(atom, r.Chars | r.Repeat) and covers(wide, atom):
                ends |= (origins & places) << 1
        return ends

    def _rounds(self, wide: r.Repeat, origins: int) -> int:
        """Carries, for each position, the ranges of rounds that the atoms before it may make."""
        counts: list[set[tuple[int, int]]] = [set() for _ in range(len(self._atoms) + 1)]
        ends = 0

        def arrive(start: int, end: int, least: int, most: int | None) -> None:
            for low, high in counts[start]:
                if wide.most is None:
                    counts[end].add((min(low + least, wide.least), 0))
                elif most is not None and high + most <= wide.most:
                    counts[end].add((min(low + least, wide.least), high + most))

        for at, here in enumerate(counts):
            if origins >> at & 1:
                here.add((0, 0))
            if any(low >= wide.least for low, _ in here):
                ends |= 1 << at
            if not here or at == len(self._atoms):
                continue
            budget.check()
            atom = self._atoms[at]
            if isinstance(wide.body, r.Chars):
                if not letters_of(atom) - wide.body.members:
                    arrive(at, at + 1, *length_bounds(atom))
                continue
            if isinstance(atom, r.Repeat) and covers(wide.body, atom.body):
                arrive(at, at + 1, atom.least, atom.most)
            after = self._reach(wide.body, 1 << at)
            for end in range(at + 1, after.bit_length()):
                if after >> end & 1:
                    arrive(at, end, 1, 1)
        return ends
