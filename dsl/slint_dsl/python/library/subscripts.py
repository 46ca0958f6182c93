"""Indexing and slicing."""

import operator
from dataclasses import replace

from slint_dsl.python.library import binary, constants, containers, matches, tables
from slint_dsl.python.library.arguments import integer, position
from slint_dsl.python.library.positions import cut_at_first_of
from slint_dsl.python.residual import lists, numbers, slices, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open, sort_of
from slint_dsl.python.residual.logic import both, negation
from slint_dsl.python.running.attributes import inherited, special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.merging import as_strings, merged_values
from slint_dsl.python.running.values import (
    ITEMS,
    UNBOUND,
    Class,
    List,
    Match,
    Namespace,
    Record,
    Table,
    Value,
    described,
    is_constant,
)


def _is_dictionary(value: Value) -> bool:
    return isinstance(value, Namespace) or (isinstance(value, Table) and value.type is dict)


def get_item(m: Machine, owner: Value, key: Value) -> Value:
    owner, key = m.single(owner), m.single(key)
    if is_constant(owner) and is_constant(key):
        return constants.computed(m, operator.getitem, owner, key)
    if hook := special(m, owner, "__getitem__"):
        return m.call(hook, key)
    match owner:
        case _ if sort_of(owner) == "string":
            if isinstance(key, slice):
                return _substring(m, owner, key)
            index = integer(m, key)
            m.require(
                _inside(index, strings.string_length(owner)),
                IndexError,
                "string index out of range",
            )
            index = _from_the_end(m, index, owner)
            is_positive = m.facts.decide(numbers.at_most(0, index))
            character = (slices.char_at if is_positive else slices.character_at)(owner, index)
            m.know(numbers.equals(strings.string_length(character), 1))
            return character
        case List() if not isinstance(key, slice) and (
            held := containers.filled_by_a_loop(m, owner)
        ):
            m.require(_inside(integer(m, key), lists.length(held.source)), IndexError)
            return held.at(integer(m, key))
        case List() if (held := containers.filled_by_a_loop(m, owner)) and key.step is None:
            part = replace(held, source=_sublist(m, held.source, key))
            return m.create(List(owner.type), {ITEMS: part})
        case tuple() | List() | Record():
            items = containers.content(m, owner)
            if isinstance(key, slice):
                return m.new_list(
                    _sublist(m, items, key), owner.type if isinstance(owner, List) else tuple
                )
            return _element(m, items, integer(m, key))
        case _ if _is_dictionary(owner):
            return tables.look_up(m, owner, key, lambda: m.throw(KeyError, key))
        case _ if binary.is_bytes(owner):
            return binary.item_of(m, owner, key)
        case Match():
            return matches.group(m, owner, key)
        case Class() if (hook := inherited(m, owner.order, "__class_getitem__")) is not UNBOUND:
            return m.call(hook, owner, key)
        case type():
            return owner
    if owner is None or sort_of(owner):
        m.throw(TypeError)
    raise UnmodelledError(f"indexing {described(owner)}")


def _inside(index: Code, size: Code) -> Code:
    if not is_open(index):
        return numbers.less(index if index >= 0 else -index - 1, size)
    return both(numbers.less(index, size), numbers.at_most(0, numbers.add(index, size)))


def _substring(m: Machine, subject: Code, key: slice) -> Code:
    start, stop, step = (position(m, each) for each in (key.start, key.stop, key.step))
    step = 1 if step is None else m.constant(step, "the step of a slice")
    if step == 1:
        if stop is None and (sides := cut_at_first_of(subject, start)):
            return sides[1]
        if (start is None or (type(start) is int and start >= 0)) and (
            sides := cut_at_first_of(subject, stop)
        ):
            return slices.substring(sides[0], start or 0, None)
        start, stop = (x if x is None else _from_the_end(m, x, subject) for x in (start, stop))
        return slices.substring(subject, 0 if start is None else start, stop)
    if step == 0:
        m.throw(ValueError)
    if step > 0 or (start is None and stop is None):
        part = _substring(m, subject, slice(start, stop)) if step > 0 else strings.reverse(subject)
        return slices.every(part, abs(step))
    return m.guess(
        "string", "a slice with ends and a negative step", "slice first, and then reverse"
    )


def _from_the_end(m: Machine, end: Code, subject: Code) -> Code:
    gap = numbers.subtract(end, strings.string_length(subject))
    return gap if is_open(end) and not is_open(gap) and gap < 0 <= m.facts.bounds(end)[0] else end


def _sublist(m: Machine, items: Value, key: slice) -> Value:
    start, stop, step = (position(m, each) for each in (key.start, key.stop, key.step))
    if is_open(items) or is_open(start) or is_open(stop):
        varying = items if is_open(items) else as_strings(items)
        if varying is not None and step in (None, 1):
            return lists.sublist(varying, 0 if start is None else start, stop)
        if varying is not None and (start, stop, step) == (None, None, -1):
            return lists.backwards(varying)
    ends = (m.constant(each, "an end of a slice") for each in (start, stop, step))
    if (fixed := slice(*ends)).step == 0:
        m.throw(ValueError)
    return containers.counted(m, items)[fixed]


def _element(m: Machine, items: Value, index: Code) -> Value:
    if is_open(items) and index in (0, -1):
        m.require(negation(lists.is_empty(items)), IndexError, "list index out of range")
    else:
        m.require(_inside(index, containers.size_of(items)), IndexError)
    if is_open(items):
        return containers.element(m, items, index)
    if not is_open(index):
        return items[index]
    low, high = m.facts.bounds(index)
    last, *others = [
        at for at in range(len(items) - 1, -len(items) - 1, -1) if low <= at <= high
    ] or [0]
    value = items[last]
    for at in others:
        value = merged_values(numbers.equals(index, at), items[at], value)
    return value


def set_item(m: Machine, owner: Value, key: Value, value: Value) -> None:
    owner, key = m.single(owner), m.single(key)
    if hook := special(m, owner, "__setitem__"):
        m.call(hook, key, value)
    elif _is_dictionary(owner):
        tables.put(m, owner, key, value)
    elif not isinstance(owner, List) or owner.type is not list:
        _unchangeable(m, owner)
    elif not isinstance(key, slice):
        containers.replace_item(m, owner, key, (value,))
    elif is_constant(key) and key.step is None:
        items = list(containers.elements(m, owner))
        items[key] = containers.elements(m, value)
        m.write(owner, ITEMS, tuple(items))
    else:
        raise UnmodelledError("assigning to this slice")


def delete_item(m: Machine, owner: Value, key: Value) -> None:
    owner, key = m.single(owner), m.single(key)
    if hook := special(m, owner, "__delitem__"):
        m.call(hook, key)
    elif _is_dictionary(owner):
        tables.pop(m, owner, key)
    elif not isinstance(owner, List) or owner.type is not list:
        _unchangeable(m, owner)
    elif isinstance(key, slice):
        set_item(m, owner, key, ())
    else:
        containers.pop(m, owner, key)


def _unchangeable(m: Machine, owner: Value) -> None:
    if is_constant(owner) or sort_of(owner) or isinstance(owner, tuple):
        m.throw(TypeError)
    raise UnmodelledError(f"changing an item of {described(owner)}")
