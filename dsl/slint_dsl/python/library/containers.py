"""Lists, tuples and ranges: their elements, and the methods of `list` and `tuple`."""

from slint_dsl.python import limits
from slint_dsl.python.library import constants
from slint_dsl.python.library.arguments import integer
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import lists, numbers
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    UnmodelledError,
    is_op,
    is_open,
    sort_of,
)
from slint_dsl.python.residual.logic import both, negation
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.gathering import Gathered, Log
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.merging import as_strings
from slint_dsl.python.running.values import ITEMS, Generator, List, Range, Record, Table, Value

METHODS = Methods()

_OPEN_LENGTH = "a list of any length in this place"


def content(m: Machine, sequence: tuple[Value, ...] | List | Record) -> Value:
    """A tuple of values, or an expression for a list of strings."""
    if isinstance(sequence, List):
        items = m.single(m.read(sequence))
        if isinstance(items, Gathered):
            return tuple(map(items.made_from, counted(m, items.source)))
        if isinstance(items, Log):
            items.refuse()
        return items.args if is_op(items, "list") else items
    return sequence.items if isinstance(sequence, Record) else sequence


def filled_by_a_loop(m: Machine, value: Value) -> Gathered | None:
    held = m.single(m.read(value)) if isinstance(value, List | Table) else None
    return held if isinstance(held, Gathered) else None


def copied(m: Machine, iterable: Value = (), /, *, kind: type) -> Value:
    """`list(iterable)` or `tuple(iterable)`."""
    made = m.new_list(())
    if isinstance(iterable := m.single(iterable), Generator):
        m.iterate(iterable, lambda item: append(m, made, item))
        iterable = made
    if isinstance(iterable, List) and (held := filled_by_a_loop(m, iterable)):
        return m.create(List(kind), {ITEMS: held})
    return m.new_list(gathered(m, iterable), kind)


def gathered(m: Machine, iterable: Value, *, unordered: bool = False) -> Value:
    """The `content` of a list of all that an iterable gives."""
    iterable = m.single(iterable)
    if isinstance(iterable, tuple | List | Record) and not special(m, iterable, "__iter__"):
        return content(m, iterable)
    if isinstance(iterable, str | range | bytes):
        constants.check_size(len(iterable[: limits.MAX_CONSTANT_SIZE + 1]))
        return tuple(iterable)
    if sort_of(iterable) == "string":
        return lists.chars(iterable)
    made = m.new_list(())
    m.iterate(iterable, lambda item: append(m, made, item), unordered=unordered)
    return content(m, made)


def elements(m: Machine, iterable: Value, *, unordered: bool = False) -> tuple[Value, ...]:
    """All that an iterable gives. The path must bound how many they are."""
    return counted(m, gathered(m, iterable, unordered=unordered))


def counted(m: Machine, items: Value) -> tuple[Value, ...]:
    if not is_open(items):
        return tuple(items)
    if items.op == "list":
        return tuple(items.args)
    if items.op == "ite":
        return counted(m, items.args[1 if m.holds(items.args[0]) else 2])
    if items.op == "append":
        return tuple(each for part in items.args for each in counted(m, part))
    size, found = lists.length(items), 0
    is_bounded = m.facts.ceiling(size, limits.MAX_BOUNDED_ROUNDS) is not None
    while not m.holds(numbers.at_most(size, found)):
        found += 1
        if found > limits.UNROLLED_ROUNDS and not is_bounded:
            raise UnmodelledError(_OPEN_LENGTH, "test its length first")
    return tuple(element(m, items, index) for index in range(found))


def element(m: Machine, items: Expr, index: Code) -> Code:
    return m.refined(lists.at(items, index))


def size_of(items: Value) -> Code:
    return lists.length(items) if is_open(items) else len(items)


def joined(m: Machine, first: Value, second: Value) -> Value:
    """Two contents as one."""
    if is_open(first) or is_open(second):
        ones, others = (
            x if is_open(x) else as_strings(tuple(map(m.single, x))) for x in (first, second)
        )
        if ones is not None and others is not None:
            return lists.append(ones, others)
    items = counted(m, first) + counted(m, second)
    constants.check_size(len(items))
    return items


def unpacked(m: Machine, value: Value, count: int, star: int | None) -> tuple[Value, ...]:
    """The values for `count` targets, of which the one at `star` takes the rest."""
    if (
        star is None
        and isinstance(value := m.single(value), List)
        and (held := filled_by_a_loop(m, value))
    ):
        m.require(numbers.equals(lists.length(held.source), count), ValueError)
        return tuple(map(held.at, range(count)))
    items = gathered(m, value)
    size = size_of(items)
    fits = numbers.equals(size, count) if star is None else numbers.at_most(count - 1, size)
    m.require(fits, ValueError)
    item = (lambda at: element(m, items, at)) if is_open(items) else items.__getitem__
    if star is None:
        return tuple(map(item, range(count)))
    end = star + 1 - count
    rest = lists.sublist(items, star, end or None) if is_open(items) else items[star : end or None]
    return *map(item, range(star)), m.new_list(rest), *map(item, range(end, 0))


def in_range(span: range | Range, number: Code) -> Code:
    if span.step > 0:
        inside = both(numbers.at_most(span.start, number), numbers.less(number, span.stop))
    else:
        inside = both(numbers.at_most(number, span.start), numbers.less(span.stop, number))
    if abs(span.step) == 1:
        return inside
    offset = numbers.remainder(numbers.subtract(number, span.start), abs(span.step))
    return both(inside, numbers.equals(offset, 0))


def range_length(span: Range) -> Code:
    distance = numbers.total(0, 1 if span.step > 0 else -1, numbers.subtract(span.stop, span.start))
    stride = abs(span.step)
    count = distance if stride == 1 else numbers.quotient(numbers.add(distance, stride - 1), stride)
    return numbers.maximum(count, 0)


@METHODS.add
def append(m: Machine, target: List, item: Value, /) -> None:
    def write() -> None:
        if not add_to_log(m, target, item):
            m.write(target, ITEMS, joined(m, content(m, target), (item,)))

    m.attempt(write)


def add_to_log(m: Machine, target: List | Table, item: Value) -> bool:
    if isinstance(log := m.single(m.read(target)), Log):
        m.write(target, ITEMS, Log((*log.items, item), log.refuse))
    return isinstance(log, Log)


@METHODS.add
def extend(m: Machine, target: List, iterable: Value, /, *, unordered: bool = False) -> None:
    def write() -> None:
        more = gathered(m, iterable, unordered=unordered)
        m.write(target, ITEMS, joined(m, content(m, target), more))

    m.attempt(write)


def _cut(m: Machine, target: List, index: int) -> tuple[Value, Value]:
    items = content(m, target)
    if is_open(items):
        return lists.sublist(items, 0, index) if index else (), lists.sublist(items, index, None)
    return items[:index], items[index:]


@METHODS.add
def insert(m: Machine, target: List, index: Value, item: Value, /) -> None:
    before, after = _cut(m, target, m.constant(integer(m, index), "a position in a list"))
    m.write(target, ITEMS, joined(m, joined(m, before, (item,)), after))


@METHODS.add
def pop(m: Machine, target: List, index: Value = -1, /) -> Value:
    return replace_item(m, target, index, ())


def replace_item(m: Machine, target: List, index: Value, new: tuple[Value, ...]) -> Value:
    """Puts `new` in the place of an element, and gives that."""
    at, items = m.constant(integer(m, index), "a position in a list"), content(m, target)
    short = (
        lists.is_empty(items)
        if is_open(items) and at in (0, -1)
        else numbers.at_most(size_of(items), at if at >= 0 else -at - 1)
    )
    m.require(negation(short), IndexError)
    after = () if at == -1 else _cut(m, target, at + 1)[1]
    m.write(target, ITEMS, joined(m, joined(m, _cut(m, target, at)[0], new), after))
    return element(m, items, at) if is_open(items) else items[at]


@METHODS.add
def reverse(m: Machine, target: List, /) -> None:
    items = content(m, target)
    m.write(target, ITEMS, lists.backwards(items) if is_open(items) else items[::-1])


@METHODS.add
def clear(m: Machine, target: List, /) -> None:
    m.write(target, ITEMS, ())


@METHODS.add
def copy(m: Machine, target: List, /) -> Value:
    return m.new_list(content(m, target))


@METHODS.add
def sort(m: Machine, target: List, /, **options: Value) -> None:
    m.write(target, ITEMS, content(m, m.single(m.call(sorted, target, **options))))
