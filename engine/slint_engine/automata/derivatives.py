"""Symbolic partial derivatives: the moves of a regex, computed only where they are needed.

Look-aheads make "matches the empty span here" a condition on the rest of the subject, which is
itself a regex (`end_condition`). Look-behinds are carried along in a `Context`.
"""

from collections.abc import Iterable
from typing import TypeAlias

from slint_engine.automata.unions import compacted
from slint_engine.support import budget
from slint_engine.support.interning import by_serial, postorder
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet, join, meet, minterms
from slint_engine.terms.regex import ANYTHING, EMPTY_WORD, NOTHING, Regex

Context: TypeAlias = tuple[tuple[Regex, Regex], ...]
"""Each look-behind, with the derivative of its body by all that has been read."""

Moves: TypeAlias = tuple[tuple[CharSet, Regex], ...]


def initial_context(regex: Regex) -> Context:
    found = postorder([regex], lambda part: part.children if part.looks_around else ())
    return tuple((part, part.body) for part in found if isinstance(part, r.Behind))


@memoised
def next_contexts(context: Context) -> tuple[tuple[CharSet, Context], ...]:
    """The context after one character, for a partition of the characters."""
    found: list[tuple[CharSet, Context]] = [(ANY_CHAR, ())]
    for look, rest in context:
        found = [
            (common, (*after, (look, target)))
            for label, after in found
            for other, target in total_moves(rest, context)
            if (common := meet(label, other))
        ]
    return tuple(found)


def moves(regex: Regex, context: Context) -> Moves:
    """What is left to match after one character. Labels may overlap, and none is empty."""
    return _moves(regex, context if regex.looks_around else ())


@memoised
def total_moves(regex: Regex, context: Context) -> Moves:
    """`moves`, with exactly one target for each character."""
    options = moves(regex, context)
    return _merged(
        (block, compacted(r.union(*(options[index][1] for index in inside))))
        for block, inside in minterms(tuple(label for label, _ in options))
    )


def _merged(options: Iterable[tuple[CharSet, Regex]]) -> Moves:
    labels: dict[Regex, CharSet] = {}
    for label, target in options:
        labels[target] = join(labels[target], label) if target in labels else label
    return tuple((label, target) for target, label in labels.items())


@memoised
def _moves(regex: Regex, context: Context) -> Moves:
    return _merged(move for move in _raw_moves(regex, context) if move[1] is not NOTHING)


def _raw_moves(regex: Regex, context: Context) -> Iterable[tuple[CharSet, Regex]]:
    match regex:
        case r.Chars(members) if members:
            return [(members, EMPTY_WORD)]
        case r.Word(text) if text:
            return [(CharSet.of(text[0]), r.word(text[1:]))]
        case r.Sequence(parts):
            return _sequence_moves(parts, context)
        case r.Union(parts):
            return [move for part in parts for move in moves(part, context)]
        case r.Intersection(parts):
            return _intersection_moves(parts, context)
        case r.Complement(body):
            return [(label, r.complement(rest)) for label, rest in total_moves(body, context)]
        case r.Repeat():
            return _repeat_moves(regex, context)
        case r.Accepted(graph, state):
            return [(label, r.Accepted(graph, target)) for label, target in graph.moves[state]]
    assert isinstance(regex, r.Chars | r.Word | r.Ahead | r.Behind)
    return ()


def _sequence_moves(parts: tuple[Regex, ...], context: Context) -> list[tuple[CharSet, Regex]]:
    found: list[tuple[CharSet, Regex]] = []
    skipped = ANYTHING
    for index, part in enumerate(parts):
        found += _continued(skipped, moves(part, context), parts[index + 1 :], context)
        skipped = r.intersection(skipped, end_condition(part, context))
        if skipped is NOTHING:
            break
    return found


def _repeat_moves(regex: r.Repeat, context: Context) -> list[tuple[CharSet, Regex]]:
    first = moves(regex.body, context)
    most = None if regex.most is None else regex.most - 1
    can_skip = end_condition(regex.body, context) if regex.least > 1 else NOTHING
    # Where the body matches the empty span, the repetitions that are still owed can be empty.
    found = _continued(can_skip, first, (r.repeat(regex.body, 0, most),), context)
    if can_skip is not ANYTHING:
        rest = r.repeat(regex.body, regex.least - 1, most)
        found += _continued(ANYTHING, first, (rest,), context)
    return found


def _continued(
    condition: Regex, first: Moves, rest: tuple[Regex, ...], context: Context
) -> list[tuple[CharSet, Regex]]:
    """The moves `first`, followed by `rest`, where the rest of the subject meets `condition`."""
    return [
        (common, r.sequence(EMPTY_WORD if owed is ANYTHING else r.Ahead(owed), target, *rest))
        for allowed, owed in _condition_moves(condition, context)
        for label, target in first
        if (common := meet(allowed, label)).bounds
    ]


def _condition_moves(condition: Regex, context: Context) -> Moves:
    return ((ANY_CHAR, ANYTHING),) if condition is ANYTHING else moves(condition, context)


def _intersection_moves(parts: tuple[Regex, ...], context: Context) -> list[tuple[CharSet, Regex]]:
    found: list[tuple[CharSet, tuple[Regex, ...]]] = [(ANY_CHAR, ())]
    for part in sorted(parts, key=lambda part: (isinstance(part, r.Complement), by_serial(part))):
        options = moves(part, context)
        if len(found) * len(options) > 256:
            # Choices multiply; keeping each part's choices in one union postpones them.
            budget.check()
            options = tuple(move for move in total_moves(part, context) if move[1] is not NOTHING)
        found = [
            (common, (*targets, target))
            for label, targets in found
            for other, target in options
            if (common := meet(label, other)).bounds
        ]
    return [(label, r.intersection(*targets)) for label, targets in found]


def end_condition(regex: Regex, context: Context) -> Regex:
    """What the rest of the subject must match for `regex` to match the empty span here."""
    return _end_condition(regex, context if regex.looks_around else ())


@memoised
def _end_condition(regex: Regex, context: Context) -> Regex:
    match regex:
        case r.Sequence(parts) | r.Intersection(parts):
            condition = ANYTHING
            for part in parts:
                condition = r.intersection(condition, end_condition(part, context))
                if condition is NOTHING:
                    break
            return condition
        case r.Union(parts):
            return r.union(*(end_condition(part, context) for part in parts))
        case r.Complement(body):
            return r.complement(end_condition(body, context))
        case r.Repeat(body, least):
            return end_condition(body, context) if least else ANYTHING
        case r.Ahead(body):
            return body
        case r.Behind():
            return end_condition(dict(context)[regex], context)
        case r.Accepted(graph, state):
            return ANYTHING if state in graph.final else NOTHING
    assert isinstance(regex, r.Chars | r.Word)
    return ANYTHING if regex is EMPTY_WORD else NOTHING


def accepts_end(regex: Regex, context: Context) -> bool:
    """Whether `regex` matches the empty span at the very end of the subject."""
    # Each round takes off one level of look-aheads.
    while regex is not ANYTHING and regex is not NOTHING:
        regex = end_condition(regex, context)
    return regex is ANYTHING


def accepts_empty_string(regex: Regex) -> bool:
    return accepts_end(regex, initial_context(regex))


def after_text(regex: Regex, text: str) -> Regex:
    """What is left to match after `text`. `regex` must have no look-around."""
    for code in map(ord, text):
        regex = next(rest for label, rest in total_moves(regex, ()) if code in label)
    return regex
