"""The methods of `str` that cut it into pieces."""

import re
from functools import partial

from slint_dsl.python import limits
from slint_dsl.python.library import containers
from slint_dsl.python.library.arguments import integer
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.library.text import needle_of
from slint_dsl.python.residual import lists, numbers, searching, slices, strings
from slint_dsl.python.residual.expressions import Code, Expr, UnmodelledError, hole, is_open
from slint_dsl.python.residual.languages import matches
from slint_dsl.python.residual.logic import choose, negation
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Value
from slint_engine.terms import regex as r
from slint_engine.unicode.classes import spaces

METHODS = Methods()

_BREAKS = "\n\r\v\f\x1c\x1d\x1e\x85\u2028\u2029"
_LINE = re.compile(f"[^{_BREAKS}]*(?:\r\n|[{_BREAKS}])|[^{_BREAKS}]+")


def _separator(m: Machine, value: Value) -> Code:
    separator = needle_of(m, value)
    m.require(negation(strings.equal_strings(separator, "")), ValueError, "empty separator")
    return separator


def _around(subject: Code, separator: Code, *, last: bool) -> tuple[Code, Code, Code]:
    """Whether there is a separator, and the two sides as `partition` or `rpartition` gives them."""
    found = searching.occurs(subject, separator)
    if not is_open(separator):
        sides = (slices.before_last, slices.after_last) if last else (slices.before, slices.after)
        return found, sides[0](subject, separator), sides[1](subject, separator)
    at = (
        strings.last_index_of(subject, separator)
        if last
        else strings.index_of(subject, separator, 0)
    )
    head = slices.substring(subject, 0, at)
    tail = slices.substring(subject, numbers.add(at, strings.string_length(separator)), None)
    return (
        found,
        choose(found, head, "" if last else subject),
        choose(found, tail, subject if last else ""),
    )


def _at_a_seam(
    m: Machine, subject: Code, separator: Code, *, last: bool
) -> tuple[Code, Code] | None:
    """The two sides, if the separator is sure to be found in a constant part of `subject`."""
    parts = strings.parts_of(subject)
    if is_open(separator) or len(separator) != 1:
        return None
    for at in sorted(range(len(parts)), reverse=last):
        if isinstance(part := parts[at], str) and separator in part:
            head, _, tail = (part.rpartition if last else part.partition)(separator)
            return strings.concat(*parts[:at], head), strings.concat(tail, *parts[at + 1 :])
        if m.facts.decide(slices.contains(part, separator)) is not False:
            break
    return None


def _partition(last: bool, m: Machine, subject: Code, separator: Value, /) -> Value:
    separator = _separator(m, separator)
    if sides := _at_a_seam(m, subject, separator, last=last):
        return sides[0], separator, sides[1]
    found, head, tail = _around(subject, separator, last=last)
    return head, choose(found, separator, ""), tail


METHODS.update(partition=partial(_partition, False), rpartition=partial(_partition, True))


def _split(
    last: bool, m: Machine, subject: Code, /, sep: Value = None, maxsplit: Value = -1
) -> Value:
    most = m.constant(integer(m, maxsplit), "the `maxsplit` of `split`")
    if most > limits.MAX_BOUNDED_ROUNDS:
        raise UnmodelledError(f"a `maxsplit` of more than {limits.MAX_BOUNDED_ROUNDS}")
    if m.single(sep) is None:
        return m.new_list(_words(subject, most, last=last))
    separator = _separator(m, sep)
    if most and (sides := _at_a_seam(m, subject, separator, last=last)):
        near, far = sides[::-1] if last else sides
        rest = containers.content(m, _split(last, m, far, separator, max(most - 1, -1)))
        return m.new_list(containers.joined(m, *((rest, (near,)) if last else ((near,), rest))))
    if m.facts.decide(searching.occurs(subject, separator)) is False:
        return m.new_list((subject,))
    if most >= 0:
        return m.new_list(_pieces(subject, separator, most, last=last))
    if last and (
        is_open(separator)
        or any(separator.startswith(separator[i:]) for i in range(1, len(separator)))
    ):
        piece, mirrored = (
            hole("string"),
            lists.split(strings.reverse(subject), strings.reverse(separator)),
        )
        return m.new_list(lists.backwards(lists.mapped(mirrored, piece, strings.reverse(piece))))
    return m.new_list(lists.split(subject, separator))


METHODS.update(split=partial(_split, False), rsplit=partial(_split, True))


def _pieces(subject: Code, separator: Code, most: int, *, last: bool) -> Expr:
    if not most:
        return lists.listed(subject)
    found, head, tail = _around(subject, separator, last=last)
    rest = choose(
        found, _pieces(head if last else tail, separator, most - 1, last=last), lists.EMPTY
    )
    return (
        lists.append(rest, lists.listed(tail)) if last else lists.append(lists.listed(head), rest)
    )


def _words(subject: Code, most: int, *, last: bool) -> Expr:
    if most < 0:
        return lists.find_all(subject, re.compile(r"\S+"))
    stripped = (strings.rstrip if last else strings.lstrip)(subject)
    found = lists.listed(stripped)
    if most:
        word = lists.listed(strings.without(stripped, r"^.*\s" if last else r"\s.*"))
        rest = _words(strings.without(stripped, r"\S+\Z" if last else r"^\S+"), most - 1, last=last)
        found = lists.append(rest, word) if last else lists.append(word, rest)
    some: Expr = choose(matches(subject, r.containing(r.Chars(~spaces()))), found, lists.EMPTY)
    return some


@METHODS.add
def _splitlines(m: Machine, subject: Code, /, keepends: Value = False) -> Value:
    lines, line = lists.find_all(subject, _LINE), hole("string")
    if m.holds(m.truth(integer(m, keepends))):
        return m.new_list(lines)
    return m.new_list(lists.mapped(lines, line, strings.rstrip(line, _BREAKS)))
