"""Sets, sorted lists and dictionaries of any size, where a proof can do without their order.

Each is made from a list of strings. A set that holds `Gathered` members stands for some of them,
in some order, and going through it is left to an induction.
"""

from slint_dsl.python import limits
from slint_dsl.python.library import containers, tables
from slint_dsl.python.residual import lists, numbers
from slint_dsl.python.residual.expressions import Code, UnmodelledError, hole, is_open, sort_of
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.running.gathering import Gathered
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import ITEMS, List, Namespace, Table, Value


def of_any_size(m: Machine, container: List | Table) -> Gathered | None:
    """Its items, if the path does not bound their number and no round is to be followed."""
    if m.rounds or m.holes or m.importing:
        return None
    held = m.single(m.read(container))
    if is_open(held):
        held = Gathered(held, element := hole("string"), element)
    if not isinstance(held, Gathered):
        return None
    is_small = m.facts.ceiling(lists.length(held.source), limits.UNROLLED_ROUNDS) is not None
    return None if is_small else held


def as_set(m: Machine, held: Gathered, kind: type = set) -> Value:
    return m.create(Table(kind), {ITEMS: Gathered(held.source, held.element, (held.item, None))})


def members_of(m: Machine, iterable: Value, *, in_any_order: bool) -> tuple[Value, Gathered | None]:
    """`iterable`, or a list of what it gives; and its items, if they are `of_any_size`."""
    if m.rounds:
        return iterable, None
    made = m.new_list(())
    m.iterate(iterable, lambda item: containers.append(m, made, item), unordered=in_any_order)
    held = of_any_size(m, made)
    return made, held if held and is_plain(held.item) else None


def entries(m: Machine, table: Table | Namespace) -> Value:
    """The pairs of a dictionary, to be gone through."""
    held = isinstance(table, Table) and of_any_size(m, table)
    return as_set(m, held) if held else tuple(tables.pairs(m, table).items())


def is_plain(value: Value) -> bool:
    """Whether any two such values can be hashed and compared."""
    return all(map(is_plain, value)) if type(value) is tuple else sort_of(value) is not None


def sorted_list(m: Machine, held: Gathered, items: List, key: Value) -> Value:
    """Covers `sorted(items, key=key)`, whichever way round."""
    if key is not None:
        keys = of_any_size(m, m.single(m.call(list, m.call(map, key, items))))
        if keys is None or not is_plain(keys.item):
            raise UnmodelledError("sorting by such a key")
    made = m.new_list(())
    m.iterate(as_set(m, held), lambda item: containers.append(m, made, item))
    return made


def size_of(m: Machine, held: Gathered) -> Code:
    most = lists.length(held.source)
    unknown = numbers.maximum(m.guess("int", "the number of different items"), 1)
    return choose(lists.is_empty(held.source), 0, numbers.minimum(unknown, most))
