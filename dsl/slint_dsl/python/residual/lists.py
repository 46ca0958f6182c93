"""Lists of strings. Where an operation on one is also a plain operation on a string, it is that."""

import re
from collections.abc import Callable

from slint_dsl.python.residual import marks, numbers, slices, strings
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    Sort,
    below,
    binder,
    builds,
    hole,
    is_op,
    is_open,
    node,
    same,
    sort_of,
    substituted,
)
from slint_dsl.python.residual.logic import all_of, any_of, both, choose, negation
from slint_dsl.python.residual.strings import Declared, concat

_MOST_HOISTED = 3


def listed(*elements: Code) -> Expr:
    return node("list", "list", *elements)


EMPTY = listed()


def segments(xs: Expr) -> tuple[Expr, ...]:
    """What it is the concatenation of."""
    return xs.args if xs.op == "append" else () if xs is EMPTY else (xs,)


@builds("append")
def append(*lists: Expr) -> Expr:
    flat: list[Expr] = []
    for part in (part for xs in lists for part in segments(xs)):
        if flat and part.op == flat[-1].op == "list":
            flat[-1] = listed(*flat[-1].args, *part.args)
        else:
            flat.append(part)
    return node("append", "list", *flat) if len(flat) > 1 else flat[0] if flat else EMPTY


def choose_list(test: Code, then: Expr, otherwise: Expr) -> Expr:
    """A conditional, after the elements with which both sides start."""

    def singly(xs: Expr) -> list[Expr]:
        return [y for x in segments(xs) for y in (map(listed, x.args) if x.op == "list" else [x])]

    ones, others, shared = singly(then), singly(otherwise), 0
    while shared < min(len(ones), len(others)) and ones[shared] is others[shared]:
        shared += 1
    return append(*ones[:shared], choose(test, append(*ones[shared:]), append(*others[shared:])))


@builds("split")
def split(subject: Code, separator: Code | re.Pattern[str]) -> Expr:
    """The groups of a pattern are not captured. A separator must not be empty."""
    if is_open(subject) or is_open(separator):
        return node("split", "list", subject, separator)
    if isinstance(separator, str):
        return listed(*subject.split(separator))
    return listed(*separator.split(subject)[:: separator.groups + 1])


@builds("findAll")
def find_all(subject: Code, pattern: re.Pattern[str]) -> Expr:
    if is_open(subject):
        return node("findAll", "list", subject, pattern)
    return listed(*(found[0] for found in pattern.finditer(subject)))


@builds("chars")
def chars(subject: Code) -> Expr:
    if is_open(subject) and strings.is_character(subject):
        return listed(subject)
    return node("chars", "list", subject) if is_open(subject) else listed(*subject)


@builds("pieces")
def pieces(subject: Code, machine: Declared) -> Expr:
    """The list that a transducer writes, with `marks.START` before each element."""
    if is_open(subject):
        return node("pieces", "list", subject, machine)
    return listed(*strings.apply(subject, machine).split(marks.START)[1:])


@builds("length")
def length(xs: Code) -> Code:
    """Of a list or a string."""
    if sort_of(xs) == "string":
        return strings.string_length(xs)
    match xs:
        case Expr("list", elements):
            return len(elements)
        case Expr("append", parts):
            return numbers.total(0, *(each for part in parts for each in (1, length(part))))
        case Expr("ite", (test, then, otherwise)):
            return choose(test, length(then), length(otherwise))
        case Expr("split", (subject, str(separator))):
            return numbers.add(strings.count(subject, separator), 1)
        case Expr("chars" | "map" | "backwards", (inner, *_)):
            return length(inner)
        case Expr("pieces", (subject, Declared(name, transducer))):
            return length(strings.apply(subject, Declared(name, marks.tally(transducer))))
    return node("length", "int", xs)


def is_empty(xs: Expr) -> Code:
    match xs:
        case Expr("append", parts):
            return all_of(map(is_empty, parts))
        case Expr("filter", (inner, element, test)):
            return negation(some(inner, element, test))
        case Expr("map", (inner, *_)):
            return is_empty(inner)
        case Expr("split"):
            return False
    return numbers.at_most(length(xs), 0)


@builds("at")
def at(xs: Expr, index: Code) -> Code:
    """`xs[index]`. Outside the list it is some string."""
    match xs:
        case Expr("ite", (test, then, otherwise)):
            return choose(test, at(then, index), at(otherwise, index))
        case Expr("map", (inner, element, body)):
            return substituted(body, {element: at(inner, index)})
        case Expr("chars", (subject,)):
            return slices.character_at(subject, index)
        case Expr("backwards", (inner,)):
            return at(inner, numbers.subtract(-1, index))
        case _ if is_open(index):
            pass
        case Expr("list", elements):
            return elements[index] if -len(elements) <= index < len(elements) else ""
        case Expr("append", (first, *rest)) if index >= 0 and first.op == "list":
            size = len(first.args)
            return at(first, index) if index < size else at(append(*rest), index - size)
        case Expr("append", (*rest, last)) if index < 0 and last.op == "list":
            size = len(last.args)
            return at(last, index) if -index <= size else at(append(*rest), index + size)
        case Expr("sublist", (inner, int(start), stop)) if start >= 0 and index >= 0:
            return at(inner, start + index)
        case Expr("sublist", (inner, _, stop)) if stop is None and index < 0:
            return at(inner, index)
        case Expr("split", (subject, str(separator))) if index >= 0 or len(separator) == 1:
            return _piece(subject, separator, index)
    return node("at", "string", xs, index)


def _piece(subject: Code, separator: str, index: int) -> Code:
    if index in (0, -1):
        return (slices.after_last if index else slices.before)(subject, separator)
    mark = re.escape(separator)
    if len(separator) > 1:
        pattern = rf"^(?:.*?{mark}){{{index}}}(.*?)(?:{mark}.*|\Z)"
    elif index > 0:
        pattern = f"^(?:[^{mark}]*{mark}){{{index}}}([^{mark}]*).*"
    else:
        pattern = rf"^(?:.*{mark})?([^{mark}]*)(?:{mark}[^{mark}]*){{{-index - 1}}}\Z"
    return strings.sub(subject, re.compile(pattern, re.DOTALL), (1,), 1)


@builds("sublist")
def sublist(xs: Expr, start: Code, stop: Code | None) -> Expr:
    if same(start, 0) and stop is None:
        return xs
    if not is_open(start) and not is_open(stop):
        if xs.op == "list":
            return listed(*xs.args[start:stop])
        if xs.op == "chars":
            return chars(slices.substring(xs.args[0], start, stop))
        if xs.op == "map":
            return mapped(sublist(xs.args[0], start, stop), *xs.args[1:])
        if xs.op == "append" and (start, stop) == (0, -1) and xs.args[-1].op == "list":
            return append(*xs.args[:-1], sublist(xs.args[-1], 0, -1))
    return node("sublist", "list", xs, start, stop)


@builds("backwards")
def backwards(xs: Expr) -> Expr:
    if xs.op == "chars":
        return chars(strings.reverse(xs.args[0]))
    return listed(*xs.args[::-1]) if xs.op == "list" else node("backwards", "list", xs)


def _bound(op: str, sort: Sort, xs: Expr, element: Expr, body: Code) -> Code:
    """A lambda is decided if it reads only its element, so a few other tests move out of it."""
    reading = [x for x in below(body) if element in x.holes]
    outer = list({y: None for x in reading for y in x.children if y.sort == "bool" and not y.holes})
    if not 0 < len(outer) <= _MOST_HOISTED:
        return binder(op, sort, xs, element, body)
    build = {"map": mapped, "filter": filtered, "any": some}[op]
    return choose(
        outer[0], *(build(xs, element, substituted(body, {outer[0]: x})) for x in (True, False))
    )


@builds("map")
def mapped(xs: Expr, element: Expr, body: Code) -> Expr:
    if body is element:
        return xs
    if xs.op == "list":
        return listed(*(substituted(body, {element: each}) for each in xs.args))
    if xs.op == "map":
        return mapped(xs.args[0], xs.args[1], substituted(body, {element: xs.args[2]}))
    result: Expr = _bound("map", "list", xs, element, body)
    return result


@builds("filter")
def filtered(xs: Expr, element: Expr, test: Code) -> Expr:
    if isinstance(test, bool):
        return xs if test else EMPTY
    if xs.op == "list":
        return append(*(choose(substituted(test, {element: x}), listed(x), EMPTY) for x in xs.args))
    result: Expr = _bound("filter", "list", xs, element, test)
    return result


@builds("takeWhile")
def take_while(xs: Expr, element: Expr, test: Code) -> Expr:
    """The elements before the first that fails a test."""
    if isinstance(test, bool):
        return xs if test else EMPTY
    return binder("takeWhile", "list", xs, element, test)


def _at_most_one(xs: Expr) -> tuple[Code, Code] | None:
    """For a list that never has two elements: whether it has one, and that."""
    if xs.op == "list" and len(xs.args) < 2:
        return (True, xs.args[0]) if xs.args else (False, "")
    if xs.op != "ite":
        return None
    test, then, otherwise = xs.args
    if not (one := _at_most_one(then)) or not (other := _at_most_one(otherwise)):
        return None
    value = (
        other[1]
        if one[0] is False
        else one[1]
        if other[0] is False
        else choose(test, one[1], other[1])
    )
    return choose(test, one[0], other[0]), value


@builds("flatMap")
def flat_mapped(xs: Expr, element: Expr, body: Expr) -> Expr:
    """The lists that `body` gives, one after the other."""
    if single := _at_most_one(body):
        return mapped(filtered(xs, element, single[0]), element, single[1])
    if xs.op == "list":
        return append(*(substituted(body, {element: each}) for each in xs.args))
    return binder("flatMap", "list", xs, element, body)


def terminated(xs: Expr, end: str, change: Callable[[Code], Code] = lambda text: text) -> Code:
    """One string, in which `end` follows each element as `change` writes it."""
    match xs:
        case Expr("list", elements):
            return concat(*(each for x in elements for each in (change(x), end)))
        case Expr("append", parts):
            return concat(*(terminated(part, end, change) for part in parts))
        case Expr("ite", (test, then, otherwise)):
            return choose(test, terminated(then, end, change), terminated(otherwise, end, change))
        case Expr("flatMap", (inner, element, body)):
            return join(mapped(inner, element, terminated(body, end, change)), "")
    element = hole("string")
    return join(mapped(xs, element, concat(change(element), end)), "")


@builds("any")
def some(xs: Expr, element: Expr, test: Code) -> Code:
    if not is_open(test) or element not in test.holes:
        return both(test, negation(is_empty(xs)))
    match xs:
        case Expr("list", elements):
            return any_of(substituted(test, {element: each}) for each in elements)
        case Expr("append", parts):
            return any_of(some(part, element, test) for part in parts)
        case Expr("ite", (condition, then, otherwise)):
            return choose(condition, some(then, element, test), some(otherwise, element, test))
        case Expr("map", (inner, own, body)):
            return some(inner, own, substituted(test, {element: body}))
        case Expr("flatMap", (inner, own, body)):
            return some(inner, own, some(body, element, test))
        case Expr("filter", (inner, own, kept)):
            return some(inner, own, both(kept, substituted(test, {element: own})))
    return _bound("any", "bool", xs, element, test)


@builds("join")
def join(xs: Expr, separator: Code) -> Code:
    match xs:
        case Expr("list", elements):
            return concat(*[each for x in elements for each in (separator, x)][1:])
        case Expr("ite", (test, then, otherwise)):
            return choose(test, join(then, separator), join(otherwise, separator))
        case Expr("append", (*rest, last)):
            front = append(*rest)
            between = choose(any_of([is_empty(front), is_empty(last)]), "", separator)
            return concat(join(front, separator), between, join(last, separator))
        case Expr("flatMap") if isinstance(separator, str):
            return slices.substring(terminated(xs, separator), 0, -len(separator) or None)
        case Expr("chars", (subject,)) if same(separator, ""):
            return subject
        case Expr("split", (subject, str(old))) if isinstance(separator, str):
            return subject if old == separator else strings.replace_all(subject, old, separator)
        case Expr("pieces", (subject, Declared(name, transducer))) if isinstance(separator, str):
            return strings.apply(subject, Declared(name, marks.joining(transducer, separator)))
        case Expr("sublist", (Expr("split", (subject, str(old))), start, stop)) if same(
            old, separator
        ):
            if same(start, 1) and stop is None:
                return slices.after(subject, old)
            if same(start, 0) and same(stop, -1) and len(old) == 1:
                return slices.before_last(subject, old)
    return node("join", "string", xs, separator)


@builds("sameList")
def equal_lists(left: Expr, right: Expr) -> Code:
    if left is right:
        return True
    for one, other in ((left, right), (right, left)):
        if is_op(one, "list"):
            alike = (strings.equal_strings(at(other, i), x) for i, x in enumerate(one.args))
            return both(numbers.equals(length(other), len(one.args)), all_of(alike))
    return node("sameList", "bool", left, right)
