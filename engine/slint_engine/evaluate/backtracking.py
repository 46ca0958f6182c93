"""Finds the matches of an ordered pattern in one string, by backtracking.

Whether the rest of a pattern matches from a position does not depend on how it got there. So no
such pair is tried twice, and the time is polynomial for every pattern. The stack is a list, so a
subject may have any length.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from slint_engine.evaluate.matching import FORWARD, Matcher
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.support.stack import with_deep_stack
from slint_engine.terms import pattern as p
from slint_engine.terms.charset import NO_CHAR, CharSet
from slint_engine.terms.pattern import Pattern, Template

Spans: TypeAlias = dict[int, tuple[int, int]]
"""The start and the end of each group that took part in a match. Group 0 is the whole match."""

_Trail: TypeAlias = "tuple[p.Capture | p.Look, int, _Trail] | None"
"""The ends of groups and the look-arounds that were passed, with positions, the latest first."""

_DONE = 0
_ROUND_OVER = -1


class _Task(NamedTuple):
    """What is left to match: `pattern`, less `done` parts or rounds, and then the task `rest`."""

    pattern: Pattern
    done: int
    rest: int


def matches(subject: str, pattern: Pattern, count: int = 0) -> list[Spans]:
    """The first `count` matches that `re.finditer` gives; with 0, all of them."""
    most = min(count, 2 * len(subject) + 1) or None
    return with_deep_stack(lambda: list(islice(_Search(subject).matches(pattern), most)))


def filled(template: Template, subject: str, match: Spans) -> str:
    """What `template` stands for at one match."""
    return "".join(
        item if isinstance(item, str) else subject[slice(*match.get(item, (0, 0)))]
        for item in template
    )


def substituted(subject: str, pattern: Pattern, template: Template, count: int) -> str:
    """What `re.sub` gives."""
    pieces: list[str] = []
    done = length = 0
    for match in matches(subject, pattern, count):
        start, end = match[0]
        pieces.append(subject[done:start] + filled(template, subject, match))
        done, length = end, length + len(pieces[-1])
        budget.check_length(length)
    return "".join(pieces) + subject[done:]


@memoised
def _openers(pattern: Pattern) -> CharSet:
    """Holds the first character of every match that is not empty."""
    if isinstance(pattern, p.Characters):
        return pattern.members
    found = NO_CHAR
    for part in () if isinstance(pattern, p.Look) else pattern.children:
        found |= _openers(part)
        if isinstance(pattern, p.Row) and part.shortest:
            break
    return found


class _Search:
    def __init__(self, subject: str) -> None:
        self._subject = subject
        self._matcher = Matcher(subject)
        self._tasks = [_Task(p.Row(()), 0, _DONE)]
        self._numbers: dict[tuple[Pattern, int, int], int] = {}
        self._ways: dict[tuple[int, int], list[tuple[int, int]]] = {}
        self._steps = 0

    def matches(self, pattern: Pattern) -> Iterator[Spans]:
        tried: defaultdict[int, set[tuple[int, int]]] = defaultdict(set)
        start, least_end = 0, 0
        subject, openers = self._subject, _openers(pattern) if pattern.shortest else None
        while start <= len(subject):
            if openers is not None and (
                start == len(subject) or ord(subject[start]) not in openers
            ):
                tried.pop(start, None)
                start += 1
                continue
            found = self._first(pattern, start, least_end, tried)
            end = found[0][1] if found else start
            # What was tried at the end of a match includes the way that succeeded.
            for position in range(start, end + 1):
                tried.pop(position, None)
            if found:
                yield found
                start, least_end = end, end + (end == start)
            else:
                start += 1

    def _task(self, pattern: Pattern, done: int, rest: int) -> int:
        """Tasks go by number, so that a long chain of them is quick to compare."""
        number = self._numbers.get((pattern, done, rest))
        if number is None:
            number = self._numbers[pattern, done, rest] = len(self._tasks)
            self._tasks.append(_Task(pattern, done, rest))
        return number

    def _first(
        self,
        whole: Pattern,
        start: int,
        least_end: int,
        tried: defaultdict[int, set[tuple[int, int]]],
    ) -> Spans | None:
        """The first match from `start` that reaches `least_end`."""
        subject, task = self._subject, self._task
        # `empty` counts the optional rounds that are under way and have read nothing yet.
        stack: list[tuple[int, int, int, _Trail]] = [(task(whole, 0, _DONE), start, 0, None)]
        while stack:
            number, at, empty, trail = stack.pop()
            if number == _DONE and at >= least_end:
                return {0: (start, at), **self._groups(trail)}
            if number == _DONE or (number, empty) in tried[at]:
                continue
            tried[at].add((number, empty))
            self._steps += 1
            if self._steps % 4096 == 0:
                budget.check()
            pattern, done, rest = self._tasks[number]
            match pattern:
                case p.Characters():
                    if at < len(subject) and ord(subject[at]) in pattern.members:
                        stack.append((rest, at + 1, 0, trail))
                case p.Loop():
                    if (ways := self._ways.get((number, empty))) is None:
                        ways = self._rounds(pattern, done, rest, empty)[::-1]
                        self._ways[number, empty] = ways
                    for way, still_empty in ways:
                        stack.append((way, at, still_empty, trail))
                case p.Row(parts):
                    for part in reversed(parts):
                        rest = task(part, 0, rest)
                    stack.append((rest, at, empty, trail))
                case p.Choice(alternatives):
                    stack += [(task(x, 0, rest), at, empty, trail) for x in alternatives[::-1]]
                case p.Capture(body):
                    after = rest if done else task(body, 0, task(pattern, 1, rest))
                    stack.append((after, at, empty, (pattern, at, trail)))
                case _ if self._matcher.reach(pattern.regex, {at}, FORWARD):
                    passed = (pattern, at, trail) if isinstance(pattern, p.Look) else trail
                    stack.append((rest, at, empty, passed))
        return None

    def _rounds(self, loop: p.Loop, done: int, rest: int, empty: int) -> list[tuple[int, int]]:
        """The ways on from a loop, best first, each with its count of empty rounds."""
        if done == _ROUND_OVER:
            return [(self._tasks[rest].rest, empty - 1) if empty else (rest, 0)]
        if done < loop.least:
            return [(self._task(loop.body, 0, self._task(loop, done + 1, rest)), empty)]
        if done == loop.most:
            return [(rest, empty)]
        again = self._task(loop, done + (loop.most is not None), rest)
        one_more = self._task(loop.body, 0, self._task(loop, _ROUND_OVER, again)), empty + 1
        return [(rest, empty), one_more] if loop.lazy else [one_more, (rest, empty)]

    def _groups(self, trail: _Trail) -> Spans:
        spans: Spans = {}
        ends: dict[int, int] = {}
        while trail:
            passed, at, trail = trail
            if isinstance(passed, p.Capture):
                if passed.number in ends:
                    spans.setdefault(passed.number, (at, ends[passed.number]))
                else:
                    ends[passed.number] = at
            elif not passed.groups <= spans.keys():
                inside = self._first(passed.body, at - passed.offset, 0, defaultdict(set)) or {}
                spans = {n: span for n, span in inside.items() if n} | spans
        return spans
