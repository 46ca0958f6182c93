"""Matches a regex against one string by moving sets of positions through it.

No position is tried twice in one repetition, so the time is polynomial for every pattern.
"""

from collections.abc import Set
from itertools import cycle
from typing import TypeAlias

from slint_engine.support import budget
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

Positions: TypeAlias = Set[int]

FORWARD, BACKWARD = 1, -1


def _fixed_classes(regex: Regex) -> list[CharSet]:
    """The class of each character, for a plain row of them; else nothing."""
    classes = []
    for part in regex.parts if isinstance(regex, r.Sequence) else (regex,):
        if isinstance(part, r.Chars):
            classes.append(part.members)
        elif isinstance(part, r.Word):
            classes += map(CharSet.of, part.text)
        else:
            return []
    return classes


class Matcher:
    def __init__(self, subject: str) -> None:
        self._subject = subject
        self._holds_at: dict[Regex, Positions] = {}

    def matches(self, regex: Regex) -> bool:
        """Whether the whole subject matches."""
        match regex:
            case r.Sequence((r.ANYTHING, r.Word(text), r.ANYTHING)):
                return text in self._subject
            case r.Sequence((r.ANYTHING, r.Chars(members), r.ANYTHING)):
                return any(map(members.__contains__, map(ord, self._subject)))
            case r.Intersection(parts):
                return all(map(self.matches, parts))
            case r.Union(parts):
                return any(map(self.matches, parts))
            case r.Complement(body):
                return not self.matches(body)
        return len(self._subject) in self.reach(regex, {0}, FORWARD)

    def split(self, pattern: Regex, *, every: bool, longest: bool) -> list[str]:
        """The text around the leftmost match, or around `every` match that is not empty."""
        subject = self._subject
        kept, done = [], 0
        for start in sorted(self.reach(pattern, set(range(len(subject) + 1)), BACKWARD)):
            if start < done:
                continue
            ends = [
                end for end in self.reach(pattern, {start}, FORWARD) if end > start or not every
            ]
            if ends:
                kept.append(subject[done:start])
                done = max(ends) if longest else min(ends)
                if not every:
                    break
        return [*kept, subject[done:]]

    def reach(self, regex: Regex, origins: Positions, step: int) -> Positions:
        """The other ends of the spans that match `regex` and have one end in `origins`."""
        if not origins:
            return origins
        match regex:
            case r.Chars(members):
                return {at + step for at in origins if self._reads(members, at, step)}
            case r.Word(text):
                if step == FORWARD:
                    return {at + len(text) for at in origins if self._subject.startswith(text, at)}
                return {at - len(text) for at in origins if self._subject.endswith(text, 0, at)}
            case r.Sequence(parts):
                for part in parts[::step]:
                    origins = self.reach(part, origins, step)
                return origins
            case r.Union(parts):
                return {end for part in parts for end in self.reach(part, origins, step)}
            case r.Repeat():
                return self._repeat(regex, origins, step)
            case r.Ahead() | r.Behind():
                return origins & self._look(regex)
            case r.Accepted():
                return self._simulate(regex, origins, step)
        return {end for origin in origins for end in self._from_one(regex, origin, step)}

    def _reads(self, members: CharSet, at: int, step: int) -> bool:
        index = at if step == FORWARD else at - 1
        return 0 <= index < len(self._subject) and ord(self._subject[index]) in members

    def _onwards(self, origin: int, step: int) -> range:
        return range(origin, len(self._subject) + 1) if step == FORWARD else range(origin, -1, -1)

    def _from_one(self, regex: Regex, origin: int, step: int) -> Positions:
        """Intersection and complement compare spans, so each origin is taken alone."""
        budget.check()
        ends = [set(self.reach(child, {origin}, step)) for child in regex.children]
        if isinstance(regex, r.Complement):
            return set(self._onwards(origin, step)) - ends[0]
        return set.intersection(*ends)

    def _repeat(self, regex: r.Repeat, origins: Positions, step: int) -> Positions:
        if regex is r.ANYTHING:
            return set(self._onwards(min(origins) if step == FORWARD else max(origins), step))
        if isinstance(regex.body, r.Chars):
            return self._runs(regex, regex.body.members, origins, step)
        for _ in range(regex.least):
            budget.check()
            origins, before = self.reach(regex.body, origins, step), origins
            if origins == before:
                break
        if regex.most is None and (classes := _fixed_classes(regex.body)):
            return self._strides(classes[::step], origins, step)
        reached, frontier, rounds = set(origins), origins, regex.least
        while frontier and rounds != regex.most:
            rounds += 1
            if rounds % 64 == 0:
                budget.check()
            frontier = self.reach(regex.body, frontier, step) - reached
            reached.update(frontier)
        return reached

    def _runs(self, regex: r.Repeat, members: CharSet, origins: Positions, step: int) -> Positions:
        """A repeat of one class. Origins are taken in order, so no character is read twice."""
        reached: set[int] = set()
        # Distances along the direction of reading: how far the class goes on, and what is added.
        read = added = -len(self._subject) - 1
        for start in sorted(at * step for at in origins):
            read = max(read, start)
            limit = len(self._subject) if regex.most is None else start + regex.most
            while read < limit and self._reads(members, read * step, step):
                read += 1
            first = max(start + regex.least, added + 1)
            if first <= read:
                reached.update(range(first * step, (read + 1) * step, step))
                added = read
        return reached

    def _strides(self, classes: list[CharSet], origins: Positions, step: int) -> Positions:
        """A loop over a body of fixed width, which is what long witnesses are mostly made of."""
        reached = set(origins)
        for count, at in enumerate(origins):
            if count % 256 == 255:
                budget.check()
            for index, members in cycle(enumerate(classes, start=1)):
                if not self._reads(members, at, step):
                    break
                at += step
                if index == len(classes):
                    if at in reached:
                        break
                    reached.add(at)
        return reached

    def _look(self, regex: r.Ahead | r.Behind) -> Positions:
        if regex not in self._holds_at:
            ahead = isinstance(regex, r.Ahead)
            origin, step = (len(self._subject), BACKWARD) if ahead else (0, FORWARD)
            self._holds_at[regex] = self.reach(regex.body, {origin}, step)
        return self._holds_at[regex]

    def _simulate(self, regex: r.Accepted, origins: Positions, step: int) -> Positions:
        moves: list[list[tuple[CharSet, int]]] = [[] for _ in regex.graph.moves]
        for source, leaving in enumerate(regex.graph.moves):
            for label, target in leaving:
                here, there = (source, target)[::step]
                moves[here].append((label, there))
        first, last = (frozenset({regex.state}), regex.graph.final)[::step]
        nearest, farthest = (min(origins), max(origins))[::step]
        ends: set[int] = set()
        states: set[int] = set()
        for at in self._onwards(nearest, step):
            if at in origins:
                states |= first
            elif not states and (at - farthest) * step > 0:
                break
            if states & last:
                ends.add(at)
            states = {
                target
                for state in states
                for label, target in moves[state]
                if self._reads(label, at, step)
            }
        return ends
