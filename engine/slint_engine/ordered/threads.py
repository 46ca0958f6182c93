"""The order of backtracking, one character at a time.

A *thread* is what is left of a pattern. Its *steps* are the ways to its next character, or to the
end of the match, in the order in which they are tried.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import TooLargeError
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms import pattern as p
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.pattern import Pattern
from slint_engine.terms.regex import Regex

Thread: TypeAlias = "tuple[Pattern, int, Thread] | None"
"""Patterns left to match, as a linked list. The number counts the parts of a row, or the rounds of
a loop, that are done; of a group, 1 says that only its end is left."""

_ROUND_OVER = -1
"""In place of that number: the end of an optional round. The loop itself comes next."""


class Passage(NamedTuple):
    """A step enters or leaves a group, or passes a look-around."""

    pattern: p.Capture | p.Look
    leaves: bool


class Step(NamedTuple):
    condition: Regex
    """What the rest of the subject must match, for the assertions on the way to hold."""
    passages: tuple[Passage, ...]
    label: CharSet | None
    """`None` ends the match."""
    rest: Thread


def thread_of(pattern: Pattern) -> Thread:
    return pattern, 0, None


def steps(
    origin: Thread, condition_of: Callable[[Regex], Regex], *, empty_rounds: bool = True
) -> list[Step]:
    """The steps of a thread, best first, less those that a better one always comes before.

    `condition_of` says what an assertion asks of the rest of the subject here. Without
    `empty_rounds`, an optional round of a loop fails if it matches nothing, as in JavaScript.
    """
    found: list[Step] = []
    seen: set[tuple[Thread, int, Regex]] = set()
    # `empty` counts the optional rounds that are under way and have read nothing yet.
    stack: list[tuple[Thread, int, Regex, tuple[Passage, ...]]] = [(origin, 0, r.ANYTHING, ())]
    while stack:
        thread, empty, condition, passages = stack.pop()
        if (thread, empty, condition) in seen or (thread, empty, r.ANYTHING) in seen:
            continue
        seen.add((thread, empty, condition))
        if len(seen) % 1024 == 0:
            budget.check()
            if len(seen) > budget.most_states():
                raise TooLargeError(budget.most_states())
        if thread is None:
            found.append(Step(condition, passages, None, None))
            continue
        pattern, done, rest = thread
        if isinstance(pattern, p.Characters):
            found.append(Step(condition, passages, pattern.members, rest))
            continue
        if isinstance(pattern, p.Assertion | p.Look):
            condition = r.intersection(condition, condition_of(pattern.regex))
        if isinstance(pattern, p.Capture | p.Look):
            passages += (Passage(pattern, done > 0),)
        if condition is not r.NOTHING and (empty_rounds or done != _ROUND_OVER or not empty):
            ways = _ways(pattern, done, rest, empty)
            stack += [(*way, condition, passages) for way in reversed(ways)]
    return found


def _ways(pattern: Pattern, done: int, rest: Thread, empty: int) -> list[tuple[Thread, int]]:
    """The threads that one leads to without reading, best first, with their empty rounds."""
    match pattern:
        case p.Choice():
            return [((each, 0, rest), empty) for each in _factored(pattern)]
        case p.Row(parts) if parts:
            after = (pattern, done + 1, rest) if done + 1 < len(parts) else rest
            return [((parts[done], 0, after), empty)]
        case p.Capture(body) if not done:
            return [((body, 0, (pattern, 1, rest)), empty)]
        case p.Loop() if done == _ROUND_OVER and rest:
            return [(rest[2], empty - 1) if empty else (rest, 0)]
        case p.Loop(body, least) if done < least:
            return [((body, 0, (pattern, done + 1, rest)), empty)]
        case p.Loop(body, _, most, lazy) if done != most:
            again = pattern, done + (most is not None), rest
            one_more = (body, 0, (pattern, _ROUND_OVER, again)), empty + 1
            return [(rest, empty), one_more] if lazy else [one_more, (rest, empty)]
    return [(rest, empty)]


@memoised
def _factored(choice: p.Choice) -> list[Pattern]:
    """Its alternatives, with a shared first character taken out: `ab|c|ad` is `a(?:b|d)|c`.

    A list of words is then one thread for each first letter. An alternative may join an earlier one
    only past those that cannot read its first character, which keeps the order of the matches.
    """
    families: list[tuple[Pattern, list[Pattern]]] = []
    joinable: dict[CharSet, list[Pattern]] = {}
    for alternative in choice.alternatives:
        is_row = isinstance(alternative, p.Row) and alternative.parts
        first, *rest = alternative.children if is_row else (alternative,)
        if not isinstance(first, p.Characters):
            joinable = {}
            families.append((first, [p.row(rest)]))
        elif first.members in joinable:
            joinable[first.members].append(p.row(rest))
        else:
            joinable = {label: x for label, x in joinable.items() if not label & first.members}
            joinable[first.members] = [p.row(rest)]
            families.append((first, joinable[first.members]))
    return [
        first if rests == [p.Row(())] else p.Row((first, p.choice(rests)))
        for first, rests in families
    ]


@memoised
def succeeds(thread: Thread) -> Regex:
    """The rests of the subject on which `thread` reaches the end of a match."""
    if thread is None:
        return r.ANYTHING
    pattern, done, rest = thread
    match pattern:
        case p.Row(parts):
            first = r.sequence(*[part.regex for part in parts[done:]])
        case p.Loop(body, least, most) if done != _ROUND_OVER:
            first = r.repeat(body.regex, least - done, None if most is None else most - done)
        case _:
            first = r.EMPTY_WORD if done else pattern.regex
    return r.sequence(first, succeeds(rest))
