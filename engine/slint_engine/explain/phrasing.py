"""A language as a regex that is short and plain enough to read, where we can find one."""

import string

from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.regexes import graph_of
from slint_engine.smtlib.plain_regexes import without_automaton
from slint_engine.support import budget
from slint_engine.terms import regex as r
from slint_engine.terms.charset import END_OF_ELEMENT, TERMINATOR, UNICODE_SCALARS, CharSet
from slint_engine.terms.regex import Regex

WHITE_SPACE = CharSet.of(" \t\n\v\f\r")
_SHORTHANDS = {
    r"\w": CharSet.of(string.ascii_letters + string.digits + "_"),
    r"\s": WHITE_SPACE,
}

_LONGEST = 36
"""Roughly, in characters."""
_DEEPEST = 3
"""How many choices and repeats may lie one inside another."""
_MOST_STATES = 40
_SEARCH_STATES = 300


def spelling(members: CharSet) -> tuple[bool, str, CharSet]:
    """A class as it is written: whether it is negated, its shorthands, and its other members."""
    inside, outside = members & UNICODE_SCALARS, UNICODE_SCALARS - members
    rest, shorthands = min(inside, outside, key=lambda chars: chars.size), ""
    for shorthand, chars in _SHORTHANDS.items():
        if rest & chars is chars and _size(rest - chars) < _size(rest):
            rest, shorthands = rest - chars, shorthands + shorthand
    return outside.size < inside.size, shorthands, rest


def _size(members: CharSet) -> int:
    return sum(min(last - first + 1, 3) for first, last in members.ranges())


def is_short(regex: Regex) -> bool:
    """Whether it is small, and made of classes, words, rows, choices and repeats alone.

    The terminator of list elements has no spelling, so a regex that names it is not.
    """
    size, pending = 0, [(regex, 0)]
    while pending and size <= _LONGEST:
        part, depth = pending.pop()
        match part:
            case r.Word(text) if END_OF_ELEMENT not in text:
                size += len(text)
            case r.Chars(members):
                is_negated, shorthands, rest = spelling(members)
                if members & TERMINATOR and not is_negated:
                    return False
                size += len(shorthands) + _size(rest)
            case r.Sequence(parts):
                pending += [(child, depth) for child in parts]
            case r.Union() | r.Repeat() if depth < _DEEPEST:
                size += 1 + len(part.children)
                pending += [(child, depth + 1) for child in part.children]
            case _:
                return False
    return size <= _LONGEST


def short_regex(language: Regex) -> Regex | None:
    """A short regex for the same whole strings."""
    if is_short(language):
        return language
    try:
        with budget.state_limit(_SEARCH_STATES):
            initial, graph = graph_of(language)
    except TooLargeError:
        return None
    if len(graph.moves) > _MOST_STATES:
        return None
    regex = _tidied(
        r.union(*(without_automaton(r.Accepted(graph, state)) for state in initial)), {}
    )
    return regex if is_short(regex) else None


def _tidied(regex: Regex, done: dict[Regex, Regex]) -> Regex:
    """Folds what state elimination spells out, as in `aa*`, `a|aa` and `(ab)*ab`."""
    if regex not in done:
        parts = [_tidied(child, done) for child in regex.children]
        match regex:
            case r.Sequence():
                done[regex] = _row(parts)
            case r.Union():
                done[regex] = _choice(parts)
            case r.Repeat(_, least, most):
                done[regex] = r.repeat(parts[0], least, most)
            case _:
                done[regex] = regex
    return done[regex]


def _items(regex: Regex) -> list[Regex]:
    return list(regex.parts) if isinstance(regex, r.Sequence) else [regex]


def _counted(regex: Regex) -> tuple[Regex, int, int | None]:
    return (regex.body, regex.least, regex.most) if isinstance(regex, r.Repeat) else (regex, 1, 1)


def _row(parts: list[Regex]) -> Regex:
    row: list[Regex] = []
    for part in _items(r.sequence(*parts)):
        row.append(part)
        while _fold_end(row) or _rotate_end(row):
            pass
    return r.sequence(*row)


def _fold_end(row: list[Regex]) -> bool:
    """Joins the end of `row` with what precedes it, if both are repeats of one thing."""
    for split in range(len(row) - 1, 0, -1):
        body, least, most = _counted(r.sequence(*row[split:]))
        for start in {split - 1, max(split - len(_items(body)), 0)}:
            other, more, further = _counted(r.sequence(*row[start:split]))
            is_letter = isinstance(body, r.Chars) and body.members.size == 1
            if other is body and not (is_letter and (least, more) == (most, further)):
                total = None if most is None or further is None else most + further
                row[start:] = [r.repeat(body, least + more, total)]
                return True
    return False


def _rotate_end(row: list[Regex]) -> bool:
    """Turns `a(ba)*b` at the end of `row` into `(ab)+`."""
    for at, loop in enumerate(row[:-1]):
        if isinstance(loop, r.Repeat) and loop.most is None:
            body, after = _items(loop.body), row[at + 1 :]
            start = at - (len(body) - len(after))
            if 0 <= start < at and body == after + row[start:at]:
                row[start:] = [r.repeat(r.sequence(*row[start:at], *after), loop.least + 1)]
                return True
    return False


def _choice(parts: list[Regex]) -> Regex:
    others = [part for part in parts if part is not r.EMPTY_WORD]
    if len(others) < len(parts):
        body, least, most = _counted(rest := _choice(others))
        return r.repeat(body, 0, most) if least <= 1 else r.repeat(rest, 0, 1)
    rows = [_items(part) for part in parts]
    for end in (0, -1):
        if len(rows) > 1 and len({row[end] for row in rows}) == 1:
            inner = _choice([r.sequence(*(row[:-1] if end else row[1:])) for row in rows])
            return _row([inner, rows[0][end]] if end else [rows[0][end], inner])
    return r.union(*parts)
