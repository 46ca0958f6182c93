"""The methods of `str` that search, replace and strip."""

import re
from contextlib import suppress
from functools import partial

from slint_dsl.python.library import containers, tables
from slint_dsl.python.library.arguments import integer, position, text
from slint_dsl.python.library.recoding import recoded
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import lists, numbers, searching, slices, strings
from slint_dsl.python.residual.charwise import NotCharwiseError
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    UnmodelledError,
    is_open,
    same,
    sort_of,
)
from slint_dsl.python.residual.languages import ending, matches, one_of, starting
from slint_dsl.python.residual.logic import any_of, both, choose, is_table
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Table, Value
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.transducer import Output, Rule, Transducer

METHODS = Methods()


def _window(m: Machine, subject: Code, start: Value, end: Value) -> tuple[Code, Code, Code]:
    """The part that is searched, where it starts, and whether that is no later than its end."""
    first, last = position(m, start), position(m, end)
    first = 0 if first is None else first
    size = strings.string_length(subject)

    def clamped(at: Code) -> Code:
        wrapped = numbers.maximum(numbers.add(at, size), 0)
        return m.refined(choose(numbers.less(at, 0), wrapped, at))

    offset = clamped(first)
    fits = both(
        numbers.at_most(offset, size), last is None or numbers.at_most(offset, clamped(last))
    )
    return m.refined(slices.substring(subject, first, last)), offset, fits


def _has_affix(
    at_end: bool, m: Machine, subject: Code, affix: Value, start: Value = None, end: Value = None, /
) -> Code:
    affix = m.single(affix)
    options = containers.elements(m, affix) if m.call(isinstance, affix, tuple) else (affix,)
    if any(sort_of(m.single(each)) != "string" for each in options[1:]):
        raise UnmodelledError("a tuple of affixes that are not all strings")
    options = tuple(text(m, each) for each in options)
    part, _, fits = _window(m, subject, start, end)
    words = [each for each in options if isinstance(each, str) and each]
    found = matches(part, (ending if at_end else starting)(one_of(words)))
    others = (
        both(fits, searching.has_affix(part, x, at_end=at_end)) for x in options if x not in words
    )
    return any_of([found, *others])


METHODS["startswith"] = partial(_has_affix, False)
METHODS["endswith"] = partial(_has_affix, True)


def _find(
    last: bool, m: Machine, subject: Code, needle: Value, start: Value = None, end: Value = None, /
) -> Code:
    needle = text(m, needle)
    part, offset, fits = _window(m, subject, start, end)
    if same(needle, ""):
        return choose(fits, numbers.add(offset, strings.string_length(part) if last else 0), -1)
    if not last and end is None and not is_open(needle):
        return strings.index_of(subject, needle, offset)
    inside = strings.last_index_of(part, needle) if last else strings.index_of(part, needle, 0)
    if same(offset, 0):
        return inside
    found = both(fits if is_open(needle) else True, numbers.at_most(0, inside))
    return choose(found, numbers.add(inside, offset), -1)


def _index(
    last: bool, m: Machine, subject: Code, needle: Value, start: Value = None, end: Value = None, /
) -> Code:
    found = _find(last, m, subject, needle, start, end)
    m.require(numbers.at_most(0, found), ValueError, "substring not found")
    return found


METHODS.update(find=partial(_find, False), rfind=partial(_find, True))
METHODS.update(index=partial(_index, False), rindex=partial(_index, True))


@METHODS.add
def _count(
    m: Machine, subject: Code, needle: Value, start: Value = None, end: Value = None, /
) -> Code:
    needle = text(m, needle)
    part, _, fits = _window(m, subject, start, end)
    if same(needle, ""):
        return choose(fits, numbers.add(strings.string_length(part), 1), 0)
    return choose(fits if is_open(needle) else True, strings.count(part, needle), 0)


def needle_of(m: Machine, value: Value) -> Code:
    """A string to look for. A choice between constants is taken apart, since each is decidable."""
    value = text(m, value)
    return m.constant(value, "a string") if is_table(value) else value


@METHODS.add
def _replace(m: Machine, subject: Code, old: Value, new: Value, count: Value = -1, /) -> Code:
    old, new = needle_of(m, old), needle_of(m, new)
    most = m.constant(integer(m, count), "the count of `replace`")
    if most == 0:
        return subject
    if m.holds(strings.equal_strings(old, "")) or most > 1:
        if is_open(old) or is_open(new):
            return m.guess("string", "this `replace` with a string that depends on the arguments")
        return strings.sub(subject, re.compile(re.escape(old)), (new,), max(most, 0))
    return (strings.replace_all if most < 0 else strings.replace_first)(subject, old, new)


def _strip(name: str, m: Machine, subject: Code, characters: Value = None, /) -> Code:
    function = getattr(strings, name)
    if m.single(characters) is None:
        return function(subject)
    if is_open(characters := needle_of(m, characters)):
        return m.guess("string", f"`{name}` of characters that depend on the arguments")
    return function(subject, characters) if characters else subject


METHODS.update({name: partial(_strip, name) for name in ("strip", "lstrip", "rstrip")})


def _remove_affix(at_end: bool, m: Machine, subject: Code, affix: Value, /) -> Code:
    affix = needle_of(m, affix)
    if same(affix, ""):
        return subject
    has, size = searching.has_affix(subject, affix, at_end=at_end), strings.string_length(affix)
    if is_open(affix):
        kept = numbers.subtract(strings.string_length(subject), size)
        return choose(
            has, slices.substring(subject, *((0, kept) if at_end else (size, None))), subject
        )
    if m.facts.decide(has):
        return slices.substring(subject, *((0, -size) if at_end else (size, None)))
    return strings.without(subject, re.escape(affix) + r"\Z" if at_end else "^" + re.escape(affix))


METHODS.update(
    removeprefix=partial(_remove_affix, False), removesuffix=partial(_remove_affix, True)
)


@METHODS.add
def _join(m: Machine, separator: Code, iterable: Value, /) -> Code:
    items = containers.gathered(m, iterable)
    if not is_open(items):
        return strings.concat(*[x for each in items for x in (separator, text(m, each))][1:])
    separator = needle_of(m, separator)
    match items:
        case Expr("map", (Expr("chars", (subject,)), element, body)) if same(separator, ""):
            with suppress(NotCharwiseError):
                return recoded(m, subject, element, body)
    return lists.join(items, separator)


@METHODS.add
def _translate(m: Machine, subject: Code, table: Value, /) -> Code:
    table = m.single(table)
    if not isinstance(table, Table) or table.type is not dict:
        raise UnmodelledError("`translate` with a table that is no plain dictionary")
    groups: dict[Output, str] = {}
    for code, image in tables.pairs(m, table, in_any_order=True).items():
        if not isinstance(code, int | str):
            raise UnmodelledError("`translate` with such a key")
        image = m.constant(image, "an entry of a table for `translate`")
        image = chr(image) if isinstance(image, int) and image in UNICODE_SCALARS else image
        if not isinstance(image, str | None) or CharSet.of(image or "") - UNICODE_SCALARS:
            raise UnmodelledError("`translate` with such an entry")
        if isinstance(code, int) and code in UNICODE_SCALARS:
            output = (
                (ord(image) - code,) if image and len(image) == 1 else (image,) if image else ()
            )
            groups[output] = groups.get(output, "") + chr(code)
    rules = [Rule(0, CharSet.of(group), output, 0) for output, group in groups.items()]
    rules.append(Rule(0, ~CharSet.of("".join(groups.values())), (0,), 0))
    return strings.apply(subject, Declared("translate", Transducer((0,), ((0, ""),), tuple(rules))))
