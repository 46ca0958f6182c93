"""One round of a loop, as expressions over holes."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, replace

from slint_dsl.python.loops.layouts import Cell, Layouts, Option, Register, assembled, content_of
from slint_dsl.python.residual.expressions import Code, Expr, hole, same, substituted
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.running.gathering import AnyMembers, Log, each_part
from slint_dsl.python.running.machine import Action, Exit, Machine
from slint_dsl.python.running.merging import (
    Store,
    alternatives,
    merged_items,
    merged_values,
)
from slint_dsl.python.running.values import (
    ITEMS,
    Later,
    List,
    Module,
    Object,
    Value,
)

_MOST_TRIALS = 8


@dataclass(frozen=True, eq=False)
class Round:
    element: Expr | None
    leaves: Code
    """Whether the round leaves the loop, in any way."""
    registers: Mapping[Expr, Register]
    layouts: Mapping[Cell, Mapping[Hashable, Option]]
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
                options: Mapping[Hashable, Option] = layout, known: list[Value] = known
            ) -> Value:
                known += [] if known else [assembled(options, value_of)]
                return known[0]

            m.write(owner, name, Later(compute, known, is_summary=True))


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
    before, layouts = m.store, Layouts(m, logging=logging, sets=sets)
    for _ in range(_MOST_TRIALS):
        undo, mark, entry = m.checkpoint(), len(m.exits), m.path
        layouts.enter()
        start = m.store
        with m.setting(m, holes=(*m.holes, hole("bool") if element is None else element)):
            ends = m.run(body)
        ways_out = tuple(m.exits[mark:])
        undo()
        after = ends[0].store if ends else start
        changed = {cell: content_of(after, cell) for cell in _changed(start, after)}
        grew = [
            layouts.widen(cell, content_of(before, cell)) | layouts.widen(cell, value)
            for cell, value in changed.items()
        ]
        if not any(grew):
            break
    else:
        layouts.has_missed = True
    if layouts.has_missed and sum(_work_out(m, cell) for cell in layouts.of):
        return trial(m, element, body, logging=logging, sets=sets)
    leaves = bool(ways_out) and (negation(ends[0].path.since(entry)) if ends else True)
    logs = {x: _addition(content_of(after, (x, ITEMS))) for x in layouts.logged}
    additions = {x: found for x, found in logs.items() if found}
    is_faithful = not layouts.has_missed and len(additions) == len(logs)
    registers = layouts.registers(after)
    return Round(element, leaves, registers, layouts.of, is_faithful, ways_out, additions)


def _work_out(m: Machine, cell: Cell) -> bool:
    """Replaces what an earlier loop has left to be worked out by its value, if there is any."""
    options = alternatives(content_of(m.store, cell))
    if not any(isinstance(each, Later) and each.is_summary for _, each in options):
        return False
    values = [x.compute() if isinstance(x, Later) and x.is_summary else x for _, x in options]
    merge = merged_items if isinstance(cell[0], List) else merged_values
    value = values[-1]
    for (test, _), each in zip(options[:-1], values, strict=False):
        value = merge(test, each, value)
    m.write(*cell, value)
    return True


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
                if not same(value, content_of(before, (owner, name)))
            )
