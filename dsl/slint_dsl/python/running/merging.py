"""States, and how those of paths that exclude each other become one."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import reduce
from typing import NamedTuple, TypeAlias

from slint_dsl.python.residual import lists
from slint_dsl.python.residual.expressions import SURROGATE, Code, Expr, same, sort_of
from slint_dsl.python.residual.logic import choose, either, negation
from slint_dsl.python.running.gathering import Log
from slint_dsl.python.running.paths import Path
from slint_dsl.python.running.values import (
    ITEMS,
    Characters,
    Choice,
    Encoded,
    Entries,
    List,
    Match,
    Module,
    Object,
    Record,
    Text,
    Value,
)

Store: TypeAlias = Mapping[Object, Mapping[str, Value]]
"""The cells that a path has written. It is never changed, so to keep one is to take a snapshot."""


class State(NamedTuple):
    path: Path
    store: Store
    value: Value = None
    """What was computed, returned or raised."""


def merged(states: list[State]) -> State:
    """Each value becomes a conditional on the tests at which the paths part."""
    if len(states) == 1:
        return states[0]
    root = reduce(Path.shared_with, (state.path for state in states))
    groups: dict[object, list[State]] = {}
    for index, state in enumerate(states):
        groups.setdefault(next(iter(state.path.below(root)), index), []).append(state)
    forks = [fork.test for fork in groups if isinstance(fork, Path)]
    opposite = len(groups) == len(forks) == 2 and forks[0] is negation(forks[1])
    *others, result = map(merged, groups.values())
    for state in reversed(others):
        own = state.path.since(root)
        test = forks[0] if opposite else own
        result = State(
            root.then(either(own, result.path.since(root))),
            _merged_stores(test, state.store, result.store),
            merged_values(test, state.value, result.value),
        )
    return result


def _merged_stores(test: Code, then: Store, otherwise: Store) -> Store:
    store = {**otherwise, **then}
    for owner in store:
        ones, others = then.get(owner), otherwise.get(owner)
        if ones is others or ((ones is None or others is None) and not _is_from_import(owner)):
            continue
        ones, others = ones or {}, others or {}
        merge = merged_items if isinstance(owner, List) else merged_values
        store[owner] = {
            cell: merge(
                test, *(x[cell] if cell in x else owner.initially(cell) for x in (ones, others))
            )
            for cell in {**ones, **others}
        }
    return store


def as_strings(items: Value) -> Expr | None:
    """The content of a list as an expression, if it holds only strings."""
    if type(items) is tuple:
        return lists.listed(*items) if all(shape_of(x) == "string" for x in items) else None
    return items if isinstance(items, Expr) else None


def merged_items(test: Code, then: Value, otherwise: Value) -> Value:
    if then is not otherwise and shape_of(then) != shape_of(otherwise):
        ones, others = as_strings(then), as_strings(otherwise)
        if ones is not None and others is not None:
            return lists.choose_list(test, ones, others)
    return merged_values(test, then, otherwise)


def shape_of(value: Value) -> Hashable:
    """Values of one shape merge part by part, and others stay alternatives."""
    match value:
        case str() if SURROGATE.search(value):
            return str, value
        case _ if sort := sort_of(value):
            return sort
        case tuple():
            return tuple, len(value)
        case Record(kind) | Text(kind):
            return kind
        case Match(pattern, _, ()):
            return pattern.pattern, pattern.flags
        case Encoded(encoding):
            return Encoded, encoding
        case Characters():
            return Characters
        case Log(items):
            return Log, len(items)
        case Entries(pairs):
            return Entries, tuple(pairs), tuple(map(type, pairs))
        case bytes():
            return value
    return id(value)


def alternatives(value: Value) -> tuple[tuple[Code, Value], ...]:
    return value.alternatives if isinstance(value, Choice) else ((True, value),)


def choice(options: list[tuple[Code, Value]]) -> Value:
    possible = [(test, value) for test, value in options if test is not False] or options[:1]
    return Choice(tuple(possible)) if len(possible) > 1 else possible[0][1]


def merged_values(test: Code, then: Value, otherwise: Value) -> Value:
    if same(then, otherwise) or isinstance(test, bool):
        return otherwise if test is False else then
    ones = {shape_of(value): (guard, value) for guard, value in alternatives(then)}
    others = {shape_of(value): (guard, value) for guard, value in alternatives(otherwise)}
    options = []
    for shape in {**ones, **others}:
        one, other = ones.get(shape), others.get(shape)
        guard = choose(test, one[0] if one else False, other[0] if other else False)
        value = _alike(test, one[1], other[1]) if one and other else (one or others[shape])[1]
        options.append((guard, value))
    return choice(options)


def _alike(test: Code, then: Value, otherwise: Value) -> Value:
    match then:
        case _ if same(then, otherwise):
            return then
        case Expr(sort="list"):
            return lists.choose_list(test, then, otherwise)
        case tuple():
            return tuple(merged_values(test, *pair) for pair in zip(then, otherwise, strict=True))
        case Log(items):
            return replace(then, items=_alike(test, items, otherwise.items))
        case Record(kind, items):
            return Record(kind, _alike(test, items, otherwise.items))
        case Match(pattern, subject, _, skipped):
            skipped = choose(test, skipped, otherwise.skipped)
            return Match(pattern, choose(test, subject, otherwise.subject), (), skipped)
        case Encoded() | Characters() | Text():
            return replace(then, text=choose(test, then.text, otherwise.text))
        case Entries(pairs):
            return Entries(
                {k: merged_values(test, v, otherwise.pairs[k]) for k, v in pairs.items()}
            )
    return choose(test, then, otherwise)


def content(store: Store, container: Object) -> Value:
    cells = store.get(container, {})
    return cells[ITEMS] if ITEMS in cells else container.initially(ITEMS)


def has_effects(before: Store, after: Store) -> bool:
    """Whether an object that was there before has been written to."""
    return any(
        cells is not before.get(owner)
        for owner, cells in after.items()
        if owner in before or _is_from_import(owner)
    )


def _is_from_import(owner: Object) -> bool:
    return owner.settled is not None or isinstance(owner, Module)
