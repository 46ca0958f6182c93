"""Transducers that write parts of a subject, made by following the marks of `marking`."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from slint_engine.automata.functionality import domain
from slint_engine.automata.transducers import explore_transducer, letters, tidied
from slint_engine.ordered.marking import closing, marking, opening
from slint_engine.support.memo import memoised
from slint_engine.terms import pattern as p
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.pattern import Pattern, Template
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Transducer, written

P = TypeVar("P")


def _following(
    marks: Transducer,
    start: P,
    at_mark: Callable[[P, str], tuple[P, str]],
    copies: Callable[[P], bool],
    may_end: Callable[[P], bool] = lambda _: True,
) -> Transducer:
    """Keeps a *phase*. A mark gives the next phase and a text; some phases copy the subject."""

    def follow(phase: P, output: Output) -> tuple[P, Output]:
        items: list[str | int] = []
        for letter in letters(output):
            if isinstance(letter, str):
                phase, text = at_mark(phase, letter)
                items.append(text)
            elif copies(phase):
                items.append(letter)
        return phase, tuple(items)

    def step(state: tuple[int, P]) -> Iterator[tuple[CharSet | None, Output, tuple[int, P]]]:
        for rule in marks.rules_from.get(state[0], ()):
            phase, output = follow(state[1], rule.output)
            yield rule.label, output, (rule.target, phase)

    def finish(state: tuple[int, P]) -> list[str]:
        ends = [follow(state[1], (ending,)) for ending in marks.endings.get(state[0], ())]
        return [written(output, 0) for phase, output in ends if may_end(phase)]

    return tidied(explore_transducer([(state, start) for state in marks.initial], step, finish))


@memoised
def excerpt(pattern: Pattern, group: int, first: str | None, last: str | None) -> Transducer:
    """Copies what lies between two marks of a group of the first match.

    Without a `first` mark it copies from the start of the subject, and without a `last` to its end.
    """
    return _following(
        marking(pattern, frozenset({group}), 1),
        first is None,
        lambda copying, mark: (mark == first or (copying and mark != last), ""),
        bool,
    )


@memoised
def taking_part(pattern: Pattern, group: int) -> Regex:
    """The subjects that have a match, and in whose first one `group` takes part."""
    if not group or group in _certain_groups(pattern):
        return r.containing(pattern.regex)
    marks = marking(pattern, frozenset({group}), 1)
    seeing = _following(
        marks, False, lambda seen, mark: (seen or mark == opening(group), ""), bool, bool
    )
    return domain(seeing, ANY_CHAR)


def _certain_groups(pattern: Pattern) -> set[int]:
    """Groups that take part in every match."""
    if isinstance(pattern, p.Choice) or (isinstance(pattern, p.Loop) and not pattern.least):
        return set()
    inside = {group for child in pattern.children for group in _certain_groups(child)}
    return inside | {pattern.number} if isinstance(pattern, p.Capture) else inside


class _OutOfOrderError(Exception):
    pass


@memoised
def substituter(pattern: Pattern, template: Template, count: int, keep: bool) -> Transducer | None:
    """Writes `template` for each of the first `count` matches; with `keep`, the other text too.

    `None` if some subject has the groups in another order than the template has, or overlapping.
    """
    groups = [item for item in template if isinstance(item, int)]
    if len(set(groups)) < len(groups) or p.groups_in_looks(pattern).intersection(groups):
        return None
    places = {opening(group): template.index(group) for group in groups}

    def text(start: int, stop: int) -> str:
        return "".join(item for item in template[start:stop] if isinstance(item, str))

    # Inside a match, the phase is the place in the template and whether its group is being read.
    def at_mark(phase: tuple[int, bool] | None, mark: str) -> tuple[tuple[int, bool] | None, str]:
        place, reading = phase or (0, False)
        if mark in places:
            if reading or places[mark] < place:
                raise _OutOfOrderError
            return (places[mark], True), text(place, places[mark])
        if mark == closing(0):
            return None, text(place, len(template))
        return (place + reading, False), ""

    marks = marking(pattern, frozenset(groups), count)
    try:
        return _following(marks, None, at_mark, lambda phase: phase[1] if phase else keep)
    except _OutOfOrderError:
        return None
