"""The pairs `(x, y)` with `f(x) == g(y)`, as a regular language of words that spell both.

This is Nivat's theorem. An *interleaving* is a row of two-character entries: a tag, and a character
that the tag hands to `x`, to `y`, or to both (to `y` at some offset). The two transducers take
turns to read, and write in step, one character at a time. A character that both copy is one entry,
so no state has to remember it.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import Cefa, TooLargeError, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.overlaps import Overlaps, overlaps, written_as
from slint_engine.automata.reduction import merged
from slint_engine.automata.transducers import letters
from slint_engine.support import budget
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.transducer import Rule, Transducer

_LEFT, _RIGHT = CharSet.of("<"), CharSet.of(">")
_FIRST_SHARED_TAG = ord("a")


class Interleavings(NamedTuple):
    """Every pair of strings is `(left(w), right(w))` for some `w`."""

    agreeing: Cefa
    """Spells just the pairs on which the two outputs are equal, each in at least one way."""
    left: Transducer
    right: Transducer


class _Step(NamedTuple):
    """Reads a character, or writes one, or copies one."""

    read: CharSet | None
    letter: str | int | None


_Place: TypeAlias = tuple[tuple[_Step, ...], int | None]
"""What is left of a rule, and its target. The target of an ending is `None`."""

_END: _Place = ((), None)


class _Choices(NamedTuple):
    reading: list[tuple[CharSet, _Place]]
    writing: list[tuple[_Step, CharSet, _Place]]
    """Each with the characters that it can write."""
    outputs: Overlaps
    can_end: bool


class _State(NamedTuple):
    left: _Place
    right: _Place
    due: CharSet | None = None
    """After a tag: what the entry's character can be."""


def interleavings(left: Transducer, right: Transducer) -> Interleavings:
    """Both must be real-time. Raises `TooLargeError` if a rule copies its character twice."""
    tags: dict[int, CharSet] = {}
    choices = cache(_choices)

    def writing(state: _State) -> Iterator[tuple[_Step, _Step, CharSet, _State]]:
        theirs = choices(right, state.right)
        for one, characters, place in choices(left, state.left).writing:
            for common, index in theirs.outputs.of(characters):
                other, _, other_place = theirs.writing[index]
                yield one, other, common, _State(place, other_place)

    def step(state: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
        if state.due:
            yield state.due, FREE, _State(state.left, state.right)
            return
        for label, place in choices(left, state.left).reading:
            yield _LEFT, FREE, _State(place, state.right, label)
        for label, place in choices(right, state.right).reading:
            yield _RIGHT, FREE, _State(state.left, place, label)
        for (_, x), (_, y), common, after in writing(state):
            if isinstance(x, int):
                fresh = CharSet.of(chr(_FIRST_SHARED_TAG + len(tags)))
                tag = tags.setdefault(x - y, fresh) if isinstance(y, int) else _LEFT
                yield tag, FREE, after._replace(due=written_as(common, -x))
            elif isinstance(y, int):
                yield _RIGHT, FREE, after._replace(due=written_as(common, -y))

    def silent(state: _State) -> list[tuple[Cost, _State]]:
        both = () if state.due else writing(state)
        return [(FREE, after) for one, other, _, after in both if not (one.read or other.read)]

    def finish(state: _State) -> tuple[Cost, ...]:
        ends = choices(left, state.left).can_end and choices(right, state.right).can_end
        return accepting_if(ends and not state.due)

    starts = [(_State(((), p), ((), q)), FREE) for p in left.initial for q in right.initial]
    agreeing = merged(explore(starts, step, finish, silent=silent))
    to_the_left = _projection({_LEFT: 0} | dict.fromkeys(tags.values(), 0), _RIGHT)
    to_the_right = _projection({_RIGHT: 0} | {tag: k for k, tag in tags.items()}, _LEFT)
    return Interleavings(agreeing, to_the_left, to_the_right)


def _choices(transducer: Transducer, place: _Place) -> _Choices:
    steps, state = place
    ways = [place]
    if not steps and state is not None:
        ways = [(_steps(rule), rule.target) for rule in transducer.rules_from.get(state, ())]
        for text in transducer.endings.get(state, ()):
            ways.append((tuple(_Step(None, letter) for letter in text), None))
    reading, writing = [], []
    for steps, target in ways:
        for first in steps[:1]:
            after = steps[1:], target
            if first.letter is not None:
                writing.append((first, written_as(first.read or ANY_CHAR, first.letter), after))
            elif first.read:
                reading.append((first.read, after))
    return _Choices(reading, writing, overlaps(tuple(x[1] for x in writing)), _END in ways)


def _steps(rule: Rule) -> tuple[_Step, ...]:
    """A rule that copies nothing reads last, when its output has already been matched."""
    steps = [_Step(rule.label if isinstance(x, int) else None, x) for x in letters(rule.output)]
    copies = sum(step.read is not None for step in steps)
    if copies > 1:
        raise TooLargeError(budget.most_states())
    return tuple(steps) if copies else (*steps, _Step(rule.label, None))


def _projection(offsets: dict[CharSet, int], skipped: CharSet) -> Transducer:
    """Copies the character of each entry, at the offset that its tag has."""
    states = {offset: state for state, offset in enumerate(dict.fromkeys(offsets.values()), 2)}
    rules = [Rule(0, skipped, (), 1), Rule(1, ANY_CHAR, (), 0)]
    rules += [Rule(0, tag, (), states[offset]) for tag, offset in offsets.items()]
    rules += [Rule(state, written_as(ANY_CHAR, -k), (k,), 0) for k, state in states.items()]
    return Transducer((0,), ((0, ""),), tuple(rules))
