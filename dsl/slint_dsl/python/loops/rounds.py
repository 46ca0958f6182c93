"""One round of a loop, as expressions over holes."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from slint_dsl.python.residual import lists
from slint_dsl.python.residual.expressions import Code, Expr, Sort, hole, same, sort_of, substituted
from slint_dsl.python.residual.logic import any_of, both, negation
from slint_dsl.python.running.gathering import AnyMembers, Log, each_part
from slint_dsl.python.running.machine import Action, Exit, Machine
from slint_dsl.python.running.merging import (
    Store,
    alternatives,
    as_strings,
    choice,
    merged_items,
    merged_values,
    shape_of,
)
from slint_dsl.python.running.values import (
    ITEMS,
    UNBOUND,
    Entries,
    Later,
    List,
    Module,
    Object,
    Table,
    Value,
    unavailable,
)

Cell: TypeAlias = tuple[Object, str]

_DEFAULTS: dict[Sort, Code] = {"string": "", "int": 0, "bool": False, "list": lists.EMPTY}
_OTHER = "other"
"""The shape of all values that no hole can stand for."""
_MOST_TRIALS = 8


class Register(NamedTuple):
    initial: Code
    next: Code
    """After a round that goes on."""


class _Option(NamedTuple):
    """One shape that a variable can have: whether it does, and the value or the hole for that."""

    present: Code
    value: Value


@dataclass(frozen=True, eq=False)
class Round:
    element: Expr | None
    leaves: Code
    """Whether the round leaves the loop, in any way."""
    registers: Mapping[Expr, Register]
    layouts: Mapping[Cell, Mapping[Hashable, _Option]]
    is_faithful: bool
    """False if the body reads a value that no hole stands for."""
    ways_out: tuple[Exit, ...]
    additions: Mapping[Object, tuple[Code, Value]]
    """For each container with a `Log`: whether the round adds an item, and that item."""

    def given(self, test: Expr, truth: bool) -> "Round":
        """The round, where a test that it does not affect has this outcome."""

        def fixed(code: Code) -> Code:
            return substituted(code, {test: truth})

        registers = {hole: Register(*map(fixed, each)) for hole, each in self.registers.items()}
        return replace(self, leaves=fixed(self.leaves), registers=registers)

    def restore(self, m: Machine, value_of: Callable[[Expr], Code]) -> None:
        """Sets the variables from a value for each hole, which is asked for only if it is read."""
        for (owner, name), layout in self.layouts.items():
            known: list[Value] = []

            def compute(
                options: Mapping[Hashable, _Option] = layout, known: list[Value] = known
            ) -> Value:
                known += [] if known else [_assembled(options, value_of)]
                return known[0]

            m.write(owner, name, Later(compute, known, is_summary=True))


def _assembled(layout: Mapping[Hashable, _Option], value_of: Callable[[Expr], Code]) -> Value:
    """The last option needs no test of its own, and an earlier one comes before a later."""
    options, free = [], True
    for index, (present, value) in enumerate(layout.values()):
        test = free if index == len(layout) - 1 else both(free, value_of(present))
        if test is not False:
            options.append((test, value_of(value) if isinstance(value, Expr) else value))
        free = both(free, negation(test))
    return choice(options)


def _content(store: Store, cell: Cell) -> Value:
    owner, name = cell
    cells = store.get(owner, {})
    return cells[name] if name in cells else owner.initially(name)


def _shaped(cell: Cell, value: Value, before: Store) -> Iterator[tuple[Hashable, Code, Value]]:
    """Each alternative of a value: its shape, its test, and itself."""
    for test, each in alternatives(value):
        if isinstance(cell[0], List) and (strings := as_strings(each)) is not None:
            each = strings
        is_old = isinstance(each, Object) and (each in before or each.settled is not None)
        if sort_of(each) and shape_of(each) == sort_of(each):
            yield sort_of(each), test, each
        elif is_old or each is None or each is UNBOUND or isinstance(each, type):
            yield id(each), test, each
        else:
            yield _OTHER, test, each


def trial(
    m: Machine,
    element: Expr | None,
    body: Action,
    *,
    logging: bool = False,
    sets: AnyMembers | None = None,
) -> Round:
    """Runs the body until the holes cover all that it changes. The machine stays as it was.

    With `logging`, what is added to an empty container is logged. `sets` stands for any set.
    """
    before, layouts = m.store, dict[Cell, dict[Hashable, _Option]]()
    misses: list[str] = []
    logged: list[Object] = []

    def missed() -> Value:
        misses.append(_OTHER)
        return unavailable("a loop that carries such a value from round to round")

    def widen(cell: Cell, value: Value) -> bool:
        owner = cell[0]
        if owner in logged:
            return False
        if logging and _wants_a_log(cell, value, before):
            logged.append(owner)
            layouts.pop(cell, None)
            return True
        other = sets if sets and isinstance(owner, Table) and owner.type is set else Later(missed)
        layout, grew = layouts.setdefault(cell, {}), False
        for shape, _, each in _shaped(cell, value, before):
            if shape not in layout:
                stand_in = (
                    hole(each.sort if isinstance(each, Expr) else shape)
                    if shape in _DEFAULTS
                    else each
                )
                layout[shape], grew = (
                    _Option(hole("bool"), other if shape == _OTHER else stand_in),
                    True,
                )
        return grew

    for _ in range(_MOST_TRIALS):
        undo, mark, entry = m.checkpoint(), len(m.exits), m.path
        misses.clear()
        for cell, layout in layouts.items():
            m.write(*cell, _assembled(layout, lambda each: each))
        for container in logged:
            m.write(container, ITEMS, Log((), lambda: m.refined(missed())))
        start = m.store
        with m.setting(m, holes=(*m.holes, hole("bool") if element is None else element)):
            ends = m.run(body)
        ways_out = tuple(m.exits[mark:])
        undo()
        after = ends[0].store if ends else start
        changed = {cell: _content(after, cell) for cell in _changed(start, after)}
        grew = [
            widen(cell, _content(before, cell)) | widen(cell, value)
            for cell, value in changed.items()
        ]
        if not any(grew):
            break
    else:
        misses.append(_OTHER)
    leaves = negation(ends[0].path.since(entry)) if ends else True
    registers = {}
    for cell, layout in layouts.items():
        first, then = (
            list(_shaped(cell, _content(store, cell), before)) for store in (before, after)
        )
        for shape, (present, value) in layout.items():
            tests = (
                any_of(test for kind, test, _ in side if kind == shape) for side in (first, then)
            )
            registers[present] = Register(*tests)
            if shape in _DEFAULTS:
                initial = next((x for kind, _, x in first if kind == shape), _DEFAULTS[value.sort])
                registers[value] = Register(
                    initial, next((x for kind, _, x in then if kind == shape), value)
                )
    additions = {x: found for x in logged if (found := _addition(_content(after, (x, ITEMS))))}
    if misses and sum(_work_out(m, cell) for cell in layouts):
        return trial(m, element, body, logging=logging, sets=sets)
    is_faithful = not misses and len(additions) == len(logged)
    return Round(
        element, leaves if ways_out else False, registers, layouts, is_faithful, ways_out, additions
    )


def _work_out(m: Machine, cell: Cell) -> bool:
    """Replaces what an earlier loop has left to be worked out by its value, if there is any."""
    options = alternatives(_content(m.store, cell))
    if not any(isinstance(each, Later) and each.is_summary for _, each in options):
        return False
    values = [x.compute() if isinstance(x, Later) and x.is_summary else x for _, x in options]
    merge = merged_items if isinstance(cell[0], List) else merged_values
    value = values[-1]
    for (test, _), each in zip(options[:-1], values, strict=False):
        value = merge(test, each, value)
    m.write(*cell, value)
    return True


def _wants_a_log(cell: Cell, value: Value, before: Store) -> bool:
    """Whether an empty list or dictionary gets what no list of strings can hold."""
    owner, initial = cell[0], _content(before, cell)
    if isinstance(owner, Table):
        return owner.type is dict and isinstance(initial, Entries) and not initial.pairs
    is_other = any(shape == _OTHER for shape, _, _ in _shaped(cell, value, before))
    return isinstance(owner, List) and initial == () and is_other


def _addition(log: Value) -> tuple[Code, Value] | None:
    options = alternatives(log)
    if not all(isinstance(each, Log) and len(each.items) < 2 for _, each in options):
        return None
    found = next(((test, each.items[0]) for test, each in options if each.items), (False, None))
    try:
        each_part(found, lambda code: code)
    except TypeError:
        return None
    return found


def _changed(before: Store, after: Store) -> Iterator[Cell]:
    for owner, cells in after.items():
        is_old = owner in before or owner.settled is not None or isinstance(owner, Module)
        if is_old and cells is not before.get(owner):
            yield from (
                (owner, name)
                for name, value in cells.items()
                if not same(value, _content(before, (owner, name)))
            )
