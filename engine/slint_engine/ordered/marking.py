"""The transducer that copies a subject and marks the matches and groups that backtracking finds.

A run guesses which step of its thread wins. That is a claim that every better step fails on the
rest of the subject. The state carries all such claims as one regex that the rest must not match,
so exactly one run survives. Passing over a character is the worst step of a search.

Only the last span of a group is marked. If the group can be entered twice, a run guesses which
time is the last: until then the group is *owed*, and from then on it is *barred*.

A group in a look-around is found by a thread of its own, which runs beside the others. That of a
look-behind starts before it is asked for, so it is guessed, and must be asked for where it ends.
"""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import combinations, product
from typing import NamedTuple, TypeAlias

from slint_engine.automata import derivatives as d
from slint_engine.automata.transducers import explore_transducer, tidied
from slint_engine.ordered.claims import pruned, rules_out
from slint_engine.ordered.threads import Passage, Step, Thread, steps, succeeds, thread_of
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms import pattern as p
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet, meet
from slint_engine.terms.pattern import Pattern
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Transducer

Groups: TypeAlias = frozenset[int]
_NONE: Groups = frozenset()


def opening(group: int) -> str:
    """The mark at the start of a group. Copies are written as offsets, so no text is a mark."""
    return chr(2 * group)


def closing(group: int) -> str:
    return chr(2 * group + 1)


@memoised
def marking(pattern: Pattern, groups: Groups, count: int) -> Transducer:
    """Marks the first `count` matches (0 is all) as group 0, and their `groups`.

    It is total, trim and real-time. A group in a look-around must be the only one, of one match.
    """
    return _Marker(pattern, groups - {0}, count).transducer()


class _Role(Enum):
    SEARCH = auto()
    SEARCH_AFTER_EMPTY = auto()
    """After an empty match, another at the same place must not be empty."""
    MATCH = auto()
    LOOK_AHEAD = auto()


class _Runner(NamedTuple):
    """A thread that has to succeed."""

    thread: Thread
    role: "_Role | _Runner"
    """In a look-behind, the runner as it started."""
    owed: Groups = _NONE
    barred: Groups = _NONE


class _State(NamedTuple):
    runners: frozenset[_Runner]
    found: int
    """The matches so far, if they are counted."""
    forbidden: Regex
    context: d.Context


class _Guess(NamedTuple):
    """What a run does at one position, as far as it has decided."""

    undecided: tuple[_Runner, ...]
    found: int
    forbidden: Regex
    marks: str = ""
    label: CharSet = ANY_CHAR
    readers: frozenset[_Runner] = frozenset()
    """Those that go on after the next character."""
    asked: frozenset[_Runner] = frozenset()
    ended: frozenset[_Runner] = frozenset()
    """The look-behinds that are asked for here, and those that end here."""


class _Marker:
    def __init__(self, pattern: Pattern, groups: Groups, count: int) -> None:
        in_looks = groups & p.groups_in_looks(pattern)
        assert not in_looks or len(groups) == count == 1
        self._groups = groups
        self._guessed = in_looks | groups & p.repeated_groups(pattern)
        self._count = count
        self._search = _Runner(thread_of(pattern), _Role.SEARCH)
        below = list(p.subpatterns(pattern))
        assertions = [x.regex for x in below if isinstance(x, p.Assertion | p.Look)]
        self._context = d.initial_context(r.Sequence(tuple(assertions)))
        self._early_starts = [
            [None, _looking(look, groups, _NONE), _looking(look, _NONE, groups)]
            for look in below
            if isinstance(look, p.Look) and look.offset and look.groups & groups
        ]
        self._guesses: dict[_State, list[_Guess]] = {}

    def transducer(self) -> Transducer:
        start = _State(frozenset({self._search}), 0, r.NOTHING, self._context)
        return tidied(explore_transducer([start], self._read, self._finish))

    def _read(self, state: _State) -> Iterator[tuple[CharSet, Output, _State]]:
        for guess in self._guesses_at(state):
            needed = {succeeds(x.thread) for x in guess.readers if x.role is not _Role.SEARCH}
            for allowed, forbidden in d.total_moves(guess.forbidden, state.context):
                if forbidden is r.ANYTHING or any(rules_out(forbidden, x) for x in needed):
                    continue
                for label, context in d.next_contexts(state.context):
                    if common := meet(meet(allowed, guess.label), label):
                        after = _State(guess.readers, guess.found, pruned(forbidden), context)
                        yield common, (guess.marks, 0), after

    def _finish(self, state: _State) -> list[str]:
        return [
            guess.marks
            for guess in self._guesses_at(state)
            if guess.readers <= {self._search} and not d.accepts_end(guess.forbidden, state.context)
        ]

    def _guesses_at(self, state: _State) -> list[_Guess]:
        if state not in self._guesses:
            complete = self._guesses[state] = []
            pending = [
                _Guess((*state.runners, *filter(None, early)), state.found, state.forbidden)
                for early in product(*self._early_starts)
            ]
            while pending:
                budget.check()
                guess = pending.pop()
                if guess.undecided:
                    pending += self._decide_one(guess, state.context)
                elif guess.asked == guess.ended:
                    complete.append(guess)
        return self._guesses[state]

    def _decide_one(self, before: _Guess, context: d.Context) -> Iterator[_Guess]:
        runner = before.undecided[0]
        searches = runner.role in (_Role.SEARCH, _Role.SEARCH_AFTER_EMPTY)
        options, any_wins = _options(runner.thread, context, runner.role)
        guess = before._replace(undecided=before.undecided[1:])
        runners = [runner]
        if searches:
            yield guess._replace(
                forbidden=r.union(guess.forbidden, any_wins),
                readers=guess.readers | {self._search},
            )
            guess = guess._replace(marks=guess.marks + opening(0))
            runners = [
                _Runner(runner.thread, _Role.MATCH, frozenset(owed), self._guessed - set(owed))
                for size in range(len(self._guessed) + 1)
                for owed in combinations(self._guessed, size)
            ]
        for step, loses in options:
            label = guess.label if step.label is None else meet(guess.label, step.label)
            if not label or (forbidden := r.union(guess.forbidden, loses)) is r.ANYTHING:
                continue
            ways = [(guess._replace(label=label, forbidden=forbidden), x) for x in runners]
            for passage in step.passages:
                ways = [after for way in ways for after in self._passed(*way, passage)]
            for way, moved in ways:
                if step.label is not None:
                    yield way._replace(readers=way.readers | {moved._replace(thread=step.rest)})
                elif not moved.owed:
                    yield self._ended(way, moved, empty=searches)

    def _passed(
        self, guess: _Guess, runner: _Runner, passage: Passage
    ) -> Iterator[tuple[_Guess, _Runner]]:
        pattern = passage.pattern
        if isinstance(pattern, p.Look):
            if pattern.groups & runner.barred:
                guess = _asking(guess, _looking(pattern, _NONE, runner.barred))
            elif pattern.groups & runner.owed:
                delegated = _asking(guess, _looking(pattern, runner.owed, _NONE))
                yield delegated, runner._replace(owed=_NONE, barred=runner.owed)
            yield guess, runner
            return
        group = pattern.number
        marked = guess._replace(marks=guess.marks + (closing if passage.leaves else opening)(group))
        if group not in self._guessed:
            yield marked if group in self._groups else guess, runner
        elif passage.leaves:
            yield marked if group in runner.barred else guess, runner
        elif group in runner.owed:
            yield guess, runner
            yield (
                marked,
                runner._replace(owed=runner.owed - {group}, barred=runner.barred | {group}),
            )

    def _ended(self, guess: _Guess, runner: _Runner, *, empty: bool) -> _Guess:
        if isinstance(runner.role, _Runner):
            return guess._replace(ended=guess.ended | {runner.role})
        if runner.role is _Role.LOOK_AHEAD:
            return guess
        guess = guess._replace(
            marks=guess.marks + closing(0), found=guess.found + bool(self._count)
        )
        if self._count and guess.found == self._count:
            return guess
        search = self._search._replace(role=_Role.SEARCH_AFTER_EMPTY) if empty else self._search
        return guess._replace(undecided=(*guess.undecided, search))


def _looking(look: p.Look, owed: Groups, barred: Groups) -> _Runner:
    runner = _Runner(thread_of(look.body), _Role.LOOK_AHEAD, owed, barred)
    return runner._replace(role=runner) if look.offset else runner


def _asking(guess: _Guess, runner: _Runner) -> _Guess:
    if isinstance(runner.role, _Runner):
        return guess._replace(asked=guess.asked | {runner.role})
    return guess._replace(undecided=(*guess.undecided, runner))


@memoised
def _options(
    thread: Thread, context: d.Context, role: _Role | _Runner
) -> tuple[list[tuple[Step, Regex]], Regex]:
    """Each step, with the rests on which it is not the one to win; and those on which any wins."""
    options: list[tuple[Step, Regex]] = []
    better: list[tuple[CharSet, Regex]] = []
    for step in steps(thread, lambda assertion: d.end_condition(assertion, context)):
        if step.label is None and role is _Role.SEARCH_AFTER_EMPTY:
            continue
        budget.check()
        label = ANY_CHAR if step.label is None else step.label
        rivals = [wins for other, wins in better if meet(label, other)]
        options.append((step, r.union(r.complement(step.condition), *rivals)))
        first = r.EMPTY_WORD if step.label is None else r.Chars(label)
        better.append(
            (label, r.intersection(step.condition, r.sequence(first, succeeds(step.rest))))
        )
    return options, r.union(*(wins for _, wins in better))
