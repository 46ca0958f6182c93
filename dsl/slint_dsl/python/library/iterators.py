"""The built-in functions that go through an iterable."""

from functools import partial
from typing import Any

from slint_dsl.python.library import (
    constants,
    containers,
    sets,
    unordered,
)
from slint_dsl.python.library.arguments import as_integer
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import lists, numbers
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import (
    UNBOUND,
    Consumer,
    Generator,
    Instance,
    Range,
    Value,
    described,
)

FUNCTIONS = Methods()

_POSITION = "position"


def _quantifier(decisive: bool) -> Any:
    def search(m: Machine, iterable: Value, /) -> Code:
        end = object()

        def look(item: Value) -> None:
            truth = m.truth(item)
            m.branch(truth if decisive else negation(truth), lambda: m.jump(end, decisive))

        def to_the_end() -> bool:
            m.iterate(iterable, look, unordered=True)
            return not decisive

        return m.block(end, to_the_end)

    return search


@FUNCTIONS.add
def _sorted(m: Machine, iterable: Value, /, *, key: Value = None, reverse: Value = False) -> Value:
    iterable, held = unordered.members_of(m, iterable, in_any_order=key is None)
    if held:
        m.truth(reverse)
        return unordered.sorted_list(m, held, iterable, key)
    items = containers.gathered(m, iterable, unordered=key is None)
    backwards = m.holds(m.truth(reverse))
    if is_open(items) and m.facts.bounds(lists.length(items))[1] > 4:
        raise UnmodelledError("sorting a list that depends on the arguments")
    items = containers.counted(m, items)
    keys = items if key is None else tuple(m.call(key, each) for each in items)
    if copies := constants.exported(m, (keys,)):
        order = constants.computed(
            m, lambda: tuple(sorted(range(len(keys)), key=copies[0].__getitem__, reverse=backwards))
        )
        return m.new_list(tuple(items[at] for at in order))
    return m.call(_model(m, "_sorted_by"), m.new_list(items), m.new_list(keys), backwards)


def _model(m: Machine, name: str) -> Value:
    return m.attribute(m.modules.find("builtins"), name)


@FUNCTIONS.add
def _reversed(m: Machine, value: Value, /) -> Value:
    value = m.single(value)
    if isinstance(value, Generator) or sets.is_set(value):
        m.throw(TypeError)
    if isinstance(value, Instance):
        raise UnmodelledError(f"`reversed` of {described(value)}")
    if isinstance(value, Range) and value.step == 1:
        return _iter(m, Range(numbers.add(value.stop, -1), numbers.add(value.start, -1), -1))
    items = containers.gathered(m, value)
    return _iter(m, m.new_list(lists.backwards(items)) if is_open(items) else items[::-1])


@FUNCTIONS.add
def _iter(m: Machine, value: Value, /) -> Value:
    value = m.single(value)
    if value is None or as_integer(value) is not None:
        m.throw(TypeError)
    if isinstance(value, Generator):
        return value
    if type(value) is tuple:
        return _resumable(m, value)
    return m.create(
        Generator(lambda consume, unordered: m.iterate(value, consume, unordered=unordered))
    )


def _resumable(m: Machine, items: tuple[Value, ...]) -> Value:
    """An iterator that knows its position, so that one loop can go on where another stopped."""

    def step(consume: Consumer, index: int) -> None:
        m.write(iterator, _POSITION, index + 1)
        consume(items[index])

    def run(consume: Consumer, _: bool) -> None:
        m.write(iterator, "used", UNBOUND)
        for index in range(len(items)):
            m.spend()
            is_next = numbers.equals(m.read(iterator, _POSITION), index)
            m.branch(is_next, partial(step, consume, index))

    iterator = m.create(Generator(run), {_POSITION: 0})
    return iterator


FUNCTIONS.update(any=_quantifier(True), all=_quantifier(False))
