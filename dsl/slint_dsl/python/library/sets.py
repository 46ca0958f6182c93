"""Sets: those whose members are listed, and the set of the characters of a string."""

import ast
import re

from slint_dsl.python.library import containers, tables, unordered
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open, sort_of
from slint_dsl.python.residual.languages import matches, only
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.running.gathering import AnyMembers
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import ITEMS, Characters, Entries, Table, Value, is_constant
from slint_engine.terms.charset import CharSet

METHODS = Methods()
OPERATORS = {ast.BitOr: "union", ast.BitAnd: "intersection", ast.Sub: "difference"}


def is_set(value: Value) -> bool:
    return isinstance(value, Characters) or (isinstance(value, Table) and value.type is not dict)


def new_set(m: Machine, iterable: Value, kind: type = set) -> Value:
    iterable = m.single(iterable)
    if isinstance(iterable, Characters) or (is_open(iterable) and sort_of(iterable) == "string"):
        return iterable if isinstance(iterable, Characters) else Characters(iterable)
    iterable, held = unordered.members_of(m, iterable, in_any_order=True)
    if held:
        return unordered.as_set(m, held, kind)
    members = containers.elements(m, iterable, unordered=True)
    if all(map(is_constant, members)):
        return m.new_table(dict.fromkeys(members), kind)
    made = m.new_table({}, kind)
    for each in members:
        tables.put(m, made, each, None)
    return made


def _text(m: Machine, value: Value) -> Code | None:
    """The string whose characters are the elements, if it depends on the arguments."""
    value = m.single(value)
    return (
        value.text
        if isinstance(value, Characters)
        else value
        if is_open(value) and sort_of(value) == "string"
        else None
    )


def _listed_characters(m: Machine, value: Value) -> str:
    members = None if _text(m, value) is not None else containers.elements(m, value, unordered=True)
    if members is None or not all(map(is_constant, members)):
        raise UnmodelledError("an operation on two sets that depend on the arguments")
    return "".join(sorted(each for each in members if isinstance(each, str) and len(each) == 1))


def _has(m: Machine, container: Value, item: Value) -> Code:
    return m.call(m.attribute(container, "__contains__"), item)


def _as_set(m: Machine, value: Value) -> Value:
    return value if is_set(m.single(value)) else new_set(m, value)


def _any(m: Machine, iterable: Value, container: Value, *, inside: bool) -> Code:
    """Whether some element of `iterable` is `inside` the container, or is outside it."""
    if (text := _text(m, iterable)) is not None:
        listed = CharSet.of(_listed_characters(m, container))
        return negation(matches(text, only(~listed if inside else listed)))
    found, container = object(), _as_set(m, container)

    def look(item: Value) -> None:
        has = _has(m, container, item)
        m.branch(has if inside else negation(has), lambda: m.jump(found, True))

    def search() -> bool:
        m.iterate(iterable, look, unordered=True)
        return False

    return m.block(found, search)


def is_subset(m: Machine, inner: Value, outer: Value) -> Code:
    return negation(_any(m, inner, outer, inside=False))


METHODS["issubset"] = is_subset
METHODS["issuperset"] = lambda m, outer, inner: is_subset(m, inner, outer)


@METHODS.add
def _isdisjoint(m: Machine, one: Value, other: Value, /) -> Code:
    if _text(m, one) is None:
        one, other = other, one
    return negation(_any(m, one, other, inside=True))


def _kept(m: Machine, one: Value, other: Value, *, inside: bool) -> Value:
    """The members of `one` that are `inside` the other, or outside it."""
    if inside and _text(m, other) is not None:
        one, other = other, one
    if (text := _text(m, one)) is not None:
        if not (listed := re.escape(_listed_characters(m, other))):
            return Characters("" if inside else text)
        return Characters(strings.without(text, f"[{'^' * inside}{listed}]", 0))
    other = _as_set(m, other)
    kept = [x for x in tables.pairs(m, one) if m.holds(_has(m, other, x)) == inside]
    return m.new_table(dict.fromkeys(kept), one.type)


METHODS["intersection"] = lambda m, one, other: _kept(m, one, other, inside=True)
METHODS["difference"] = lambda m, one, other: _kept(m, one, other, inside=False)


@METHODS.add
def _union(m: Machine, one: Value, /, *others: Value) -> Value:
    members = [x for each in (one, *others) for x in containers.elements(m, each, unordered=True)]
    return new_set(m, tuple(members), getattr(one, "type", set))


METHODS["copy"] = _union


def replace_members(m: Machine, target: Value, source: Value) -> None:
    if not isinstance(target, Table) or not isinstance(source := m.single(source), Table):
        raise UnmodelledError("changing the set of the characters of a string")
    m.write(target, ITEMS, Entries(tables.pairs(m, source)))


METHODS["update"] = lambda m, target, *others: replace_members(
    m, target, _union(m, target, *others)
)
METHODS["discard"] = lambda m, target, item: replace_members(
    m, target, _kept(m, target, (item,), inside=False)
)


@METHODS.add
def _remove(m: Machine, target: Value, item: Value, /) -> None:
    m.require(_has(m, target, item), KeyError, item)
    METHODS["discard"](m, target, item)


@METHODS.add
def _add(m: Machine, target: Value, item: Value, /) -> None:
    tables.checked_key(m, item)
    if not (isinstance(target, Table) and isinstance(m.single(m.read(target)), AnyMembers)):
        replace_members(m, target, _union(m, target, (item,)))
