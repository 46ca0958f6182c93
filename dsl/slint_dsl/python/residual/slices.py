"""Slices of strings. One that ends where a constant was found is a replacement, and so regular."""

import re

from slint_dsl.python.residual import numbers
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    builds,
    is_open,
    node,
    operation,
    same,
)
from slint_dsl.python.residual.languages import matches, ordered
from slint_dsl.python.residual.logic import choose, is_small_choice, is_table
from slint_dsl.python.residual.strings import (
    concat,
    is_character,
    parts_of,
    string_length,
    sub,
    without,
)
from slint_engine.terms import regex as r
from slint_engine.terms.pattern import Loop, Row


def contains(subject: Code, needle: str) -> Code:
    return matches(subject, r.containing(r.word(needle)))


def before(subject: Code, needle: str) -> Code:
    """Up to the first `needle`; all of `subject` if it has none."""
    return without(subject, f"{re.escape(needle)}.*")


def after(subject: Code, needle: str) -> Code:
    """What follows the first `needle`; nothing if there is none."""
    if len(needle) == 1:
        return without(subject, f"^[^{re.escape(needle)}]*.?")
    return without(subject, f"^(?:.*?{re.escape(needle)}|.*)")


def before_last(subject: Code, needle: str) -> Code:
    """Up to the last `needle`; nothing if there is none."""
    return sub(subject, re.compile(f"^(?:(.*){re.escape(needle)})?.*", re.DOTALL), (1,), 1)


def after_last(subject: Code, needle: str) -> Code:
    """What follows the last `needle`; all of `subject` if it has none."""
    return without(subject, f"^.*{re.escape(needle)}")


def substring(subject: Code, start: Code, stop: Code | None) -> Code:
    """`subject[start:stop]`."""
    size = string_length(subject)
    if stop is not None:
        stop = _from_the_end(stop, size, None)
    start = _from_the_end(start, size, start)
    if same(stop, 0):
        return ""
    if same(start, 0) and stop is None:
        return subject
    if is_small_choice(start):
        return choose(start.args[0], *(substring(subject, x, stop) for x in start.args[1:]))
    if stop is not None and is_small_choice(stop):
        return choose(stop.args[0], *(substring(subject, start, x) for x in stop.args[1:]))
    for rule in (_at_constants, _at_a_search, _at_a_seam):
        if (found := rule(subject, start, stop)) is not None:
            return found
    return node("slice", "string", subject, start, stop)


builds("slice")(substring)


def _from_the_end(position: Code, size: Code, at_end: Code) -> Code:
    """`len(s) - 1` and `len(s) - 2` cut as -1 and -2 do. From 3 on, a short string differs."""
    gap = numbers.subtract(position, size)
    if is_open(gap) or not is_open(position) or gap < -2:
        return position
    return gap if gap < 0 else at_end


def _at_constants(subject: Code, start: Code, stop: Code | None) -> Code | None:
    if is_open(start) or is_open(stop):
        return None
    if isinstance(subject, str):
        return subject[start:stop]
    if is_character(subject):
        return subject if "x"[start:stop] else ""
    if is_table(subject):
        return choose(subject.args[0], *(substring(x, start, stop) for x in subject.args[1:]))
    first, *_, last = parts = (*parts_of(subject), "")[: max(len(parts_of(subject)), 2)]
    if isinstance(first, str):
        if start >= 0 and stop is not None and 0 <= stop <= len(first):
            return first[start:stop]
        if 0 < start <= len(first) and (stop is None or stop < 0):
            return substring(concat(first[start:], *parts[1:]), 0, stop)
    if isinstance(last, str) and last:
        if -len(last) <= start < 0 and (stop is None or stop < 0):
            return last[start:stop]
        if start >= 0 and stop is not None and -len(last) <= stop < 0:
            return substring(concat(*parts[:-1], last[:stop]), start, None)
    return None


def _at_a_seam(subject: Code, start: Code, stop: Code | None) -> Code | None:
    """Cuts a concatenation between two of its parts."""
    parts = parts_of(subject)
    for seam in range(1, len(parts) + 1):
        position = string_length(concat(*parts[:seam]))
        if stop is None and same(numbers.subtract(start, position), 0):
            return concat(*parts[seam:])
        if same(start, 0) and stop is not None and same(numbers.subtract(stop, position), 0):
            return concat(*parts[:seam])
    return None


def _at_a_search(subject: Code, start: Code, stop: Code | None) -> Code | None:
    if isinstance(start, int) and start >= 0 and (sides := _cut(subject, stop)):
        found, head, _, missed = sides
        return choose(found, substring(head, start, None), substring(subject, start, missed))
    if (stop is None or (isinstance(stop, int) and stop < 0)) and (sides := _cut(subject, start)):
        found, _, tail, missed = sides
        return choose(found, substring(tail, 0, stop), substring(subject, missed, stop))
    return None


def _cut(subject: Code, position: Code | None) -> tuple[Code, Code, Code, int] | None:
    """Whether the search behind `position` succeeds; if so the two sides, and else the position."""
    if position is None:
        return None
    offset, parts = numbers.linear(position)
    if list(parts.values()) != [1]:
        return None
    match next(iter(parts)):
        case Expr("lastIndexOf", (searched, str(needle))) if searched is subject and needle:
            head, tail = before_last(subject, needle), after_last(subject, needle)
            if offset == len(needle) == 1:
                return True, without(subject, rf"[^{re.escape(needle)}]*\Z"), tail, 0
            found = contains(subject, needle)
        case Expr("indexOf", (searched, str(needle), int(skip))) if searched is subject and needle:
            head, tail = before(subject, needle), after(subject, needle)
            found = contains(substring(subject, max(skip, 0), None), needle)
            if skip > 0:
                lead = f"^(.{{{skip}}}.*?){re.escape(needle)}"
                head = sub(subject, re.compile(lead + ".*", re.DOTALL), (1,), 1)
                tail = without(subject, lead)
        case _:
            return None
    if not 0 <= offset <= len(needle):
        return None
    return found, concat(head, needle[:offset]), concat(needle[offset:], tail), offset - 1


def character_at(subject: Code, index: Code) -> Code:
    """`subject[index]`, for an index that lies inside it."""
    if same(numbers.subtract(index, string_length(subject)), -1):
        index = -1
    if isinstance(index, int):
        return substring(subject, index, index + 1 or None)
    if numbers.bounds(index)[0] < 0:
        wrapped = numbers.add(index, string_length(subject))
        index = choose(numbers.less(index, 0), wrapped, index)
    return char_at(subject, index)


@builds("charAt")
def char_at(subject: Code, index: Code) -> Code:
    """The character at an index that counts from the start; nothing outside the string."""
    if isinstance(index, int):
        return substring(subject, index, index + 1) if index >= 0 else ""
    return node("charAt", "string", subject, index)


window = operation("substring", "string", lambda s, at, size: s[at : at + max(size, 0)] * (at >= 0))
"""Up to `size` characters from `at`; nothing if that is negative."""


def is_end_of(part: Code, whole: Code, *, at_end: bool) -> bool:
    """Whether `part` is made by cutting the other end off `whole`."""
    match part:
        case _ if same(part, whole):
            return True
        case Expr("slice", (inner, start, stop)) if stop is None if at_end else same(start, 0):
            return is_end_of(inner, whole, at_end=at_end)
        case Expr("lstrip" | "rstrip" as op, (inner, *_)) if (op == "lstrip") == at_end:
            return is_end_of(inner, whole, at_end=at_end)
        case Expr("sub", (inner, pattern, (), 1)) if cuts_off(pattern, at_end=not at_end):
            return is_end_of(inner, whole, at_end=at_end)
    return False


def cuts_off(pattern: re.Pattern[str], *, at_end: bool) -> bool:
    """Whether every match of a pattern touches one end of the subject."""
    whole = ordered(pattern)
    edge = whole.parts[-1 if at_end else 0] if isinstance(whole, Row) and whole.parts else whole
    if edge.regex is (r.AT_END if at_end else r.AT_START):
        return True
    return at_end and isinstance(edge, Loop) and not edge.lazy and edge.regex is r.ANYTHING


def every(subject: Code, step: int) -> Code:
    """`subject[::step]`."""
    if step == 1:
        return subject
    return sub(subject, re.compile(f"(.).{{0,{step - 1}}}", re.DOTALL), (1,))
