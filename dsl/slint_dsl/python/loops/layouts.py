"""The holes that stand for what a loop's variables hold between two rounds."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from slint_dsl.python.loops import shapes
from slint_dsl.python.residual import lists, numbers
from slint_dsl.python.residual.expressions import Code, Expr, Sort, hole, sort_of
from slint_dsl.python.residual.logic import any_of, both, choose, negation
from slint_dsl.python.running.gathering import AnyMembers, Log
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.merging import (
    Store,
    alternatives,
    as_strings,
    choice,
)
from slint_dsl.python.running.values import (
    ITEMS,
    UNBOUND,
    Entries,
    Later,
    List,
    Object,
    Table,
    Value,
    unavailable,
)

Cell: TypeAlias = tuple[Object, str]

_DEFAULTS: dict[Sort, Code] = {"string": "", "int": 0, "bool": False, "list": lists.EMPTY}
_OTHER = "other"
"""The shape of all values that no hole can stand for."""


class Register(NamedTuple):
    initial: Code
    next: Code
    """After a round that goes on."""


class Option(NamedTuple):
    """One shape that a variable can have: whether it does, and the value or the hole for that."""

    present: Code
    value: Value


def assembled(layout: Mapping[Hashable, Option], value_of: Callable[[Expr], Code]) -> Value:
    """The last option needs no test of its own, and an earlier one comes before a later."""
    options, free = [], True
    for index, (present, value) in enumerate(layout.values()):
        test = free if index == len(layout) - 1 else both(free, value_of(present))
        if test is not False:
            options.append((test, shapes.with_leaves(value, value_of)))
        free = both(free, negation(test))
    return choice(options)


def content_of(store: Store, cell: Cell) -> Value:
    owner, name = cell
    cells = store.get(owner, {})
    return cells[name] if name in cells else owner.initially(name)


def _shaped(cell: Cell, value: Value, before: Store) -> Iterator[tuple[Hashable, Code, Value]]:
    """Each alternative of a value: its shape, its test, and itself."""
    owner = cell[0]
    for test, each in alternatives(value):
        is_old = isinstance(each, Object) and (each in before or each.settled is not None)
        if isinstance(owner, List):
            strings = as_strings(each)
            yield (_OTHER, test, each) if strings is None else ("list", test, strings)
        elif is_old or each is UNBOUND or isinstance(each, type):
            yield id(each), test, each
        else:
            is_set = isinstance(owner, Table) and owner.type is not dict
            yield shapes.shape_of(each, is_set=is_set) or _OTHER, test, each


class Layouts:
    """The holes that stand for the variables which a round changes. They grow as more is seen."""

    def __init__(self, m: Machine, *, logging: bool, sets: AnyMembers | None) -> None:
        self._m, self._before, self._logging, self._sets = m, m.store, logging, sets
        self.of: dict[Cell, dict[Hashable, Option]] = {}
        self.logged: list[Object] = []
        self.has_missed = False
        """Whether the body has read a value that no hole stands for."""
        self._large: set[Cell] = set()
        """Those whose numbers may not stay modest."""

    def _missed(self) -> Value:
        self.has_missed = True
        return unavailable("a loop that carries such a value from round to round")

    def enter(self) -> None:
        m, self.has_missed = self._m, False
        for cell, layout in self.of.items():
            m.write(*cell, assembled(layout, lambda each: each))
        for container in self.logged:
            m.write(container, ITEMS, Log((), lambda: m.refined(self._missed())))

    def _options(self, cell: Cell, value: Value) -> list[tuple[Hashable, Code, Value]]:
        """A table that is once without a shape is always taken to be."""
        found = list(_shaped(cell, value, self._before))
        if isinstance(cell[0], Table) and _OTHER in {*self.of[cell], *(x for x, _, _ in found)}:
            return [(_OTHER, True, value)]
        return found

    def widen(self, cell: Cell, value: Value) -> bool:
        """Whether the holes did not yet cover this content of a cell."""
        owner = cell[0]
        if owner in self.logged:
            return False
        if self._logging and _wants_a_log(cell, value, self._before):
            self.logged.append(owner)
            self.of.pop(cell, None)
            return True
        layout = self.of.setdefault(cell, {})
        new = [(x, each) for x, _, each in self._options(cell, value) if x not in layout]
        for shape, each in new:
            if shape == _OTHER and isinstance(owner, Table):
                layout.clear()
            layout[shape] = Option(hole("bool"), self._stand_in(cell, shape, each))
        leaves = (y for _, _, x in self._options(cell, value) for y in shapes.leaves_of(x))
        if cell not in self._large and not all(
            numbers.grows_slowly(x) for x in leaves if sort_of(x) == "int"
        ):
            self._large.add(cell)
            for shape, (present, old) in layout.items():
                layout[shape] = Option(present, self._stand_in(cell, shape, old))
            return True
        return bool(new)

    def _stand_in(self, cell: Cell, shape: Hashable, value: Value) -> Value:
        if shape == _OTHER:
            is_set = isinstance(cell[0], Table) and cell[0].type is set
            return self._sets if self._sets and is_set else Later(self._missed)
        modest = cell not in self._large
        return shapes.with_leaves(value, lambda x: hole(sort_of(x) or "string", modest=modest))

    def registers(self, after: Store) -> dict[Expr, Register]:
        registers = {}
        for cell, layout in self.of.items():
            sides = [self._options(cell, content_of(x, cell)) for x in (self._before, after)]
            for shape, (present, stand_in) in layout.items():
                first, then = ([(x, y) for kind, x, y in side if kind == shape] for side in sides)
                registers[present] = Register(*(any_of(x for x, _ in y) for y in (first, then)))
                holes = shapes.leaves_of(stand_in)
                if holes:
                    initial = _leaves(first, [_DEFAULTS[x.sort] for x in holes])
                    registers |= zip(
                        holes, map(Register, initial, _leaves(then, holes)), strict=True
                    )
        return registers


def _leaves(options: list[tuple[Code, Value]], otherwise: list[Code]) -> list[Code]:
    """Of some alternatives that have one shape."""
    leaves = shapes.leaves_of(options[-1][1]) if options else otherwise
    for test, value in options[:-1]:
        leaves = [choose(test, *pair) for pair in zip(shapes.leaves_of(value), leaves, strict=True)]
    return leaves


def _wants_a_log(cell: Cell, value: Value, before: Store) -> bool:
    """Whether an empty list or dictionary gets what no list of strings can hold."""
    owner, initial = cell[0], content_of(before, cell)
    if isinstance(owner, Table):
        return owner.type is dict and isinstance(initial, Entries) and not initial.pairs
    is_other = any(shape == _OTHER for shape, _, _ in _shaped(cell, value, before))
    return isinstance(owner, List) and initial == () and is_other
