"""Dictionaries. A key that depends on the arguments is compared with each of the others."""

from collections.abc import Mapping

from slint_dsl.python import limits
from slint_dsl.python.library import containers
from slint_dsl.python.library.octets import LATIN
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import lists
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open
from slint_dsl.python.residual.logic import all_of, any_of
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.gathering import AnyMembers, Gathered, Log
from slint_dsl.python.running.machine import Action, Machine
from slint_dsl.python.running.merging import merged_values
from slint_dsl.python.running.values import (
    ITEMS,
    UNBOUND,
    Class,
    Encoded,
    Entries,
    Function,
    Instance,
    List,
    Method,
    Namespace,
    Table,
    Value,
    described,
    is_constant,
)
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet

METHODS = Methods()


def pairs(
    m: Machine, table: Table | Namespace, *, in_any_order: bool = False
) -> Mapping[Value, Value]:
    if isinstance(table, Namespace):
        return {k: v for k, v in m.cells(table.owner).items() if v is not UNBOUND}
    if table.is_unordered and not in_any_order:
        raise UnmodelledError("the order of a dictionary that was made from a set")
    held = m.single(m.read(table))
    if isinstance(held, AnyMembers):
        raise UnmodelledError(held.construct)
    if isinstance(held, Log):
        held.refuse()
    if isinstance(held, Gathered):
        entries: dict[Value, Value] = {}
        for key, value in map(held.made_from, containers.counted(m, held.source)):
            entries[_own_key(m, entries, key)] = value
        return entries
    found: Mapping[Value, Value] = held.pairs
    return found


def with_key(m: Machine, held: Gathered, key: Value) -> Gathered:
    """Of the pairs that a loop has entered, those with this key."""
    kept = lists.filtered(held.source, held.element, m.equal(held.item[0], checked_key(m, key)))
    return Gathered(kept, held.element, held.item)


def checked_key(m: Machine, key: Value) -> Value:
    key = m.single(key)
    if type(key) is tuple:
        return tuple(checked_key(m, each) for each in key)
    if isinstance(key, List | Table) and key.type in (list, dict, set):
        m.throw(TypeError)
    if not (is_open(key) or isinstance(key, Encoded) or _is_fixed(m, key)):
        raise UnmodelledError(f"{described(key)} as a key")
    return key


def _is_fixed(m: Machine, key: Value) -> bool:
    """Whether our own Python compares it as the run would."""
    if type(key) is tuple:
        return all(_is_fixed(m, each) for each in key)
    if isinstance(key, Instance):
        return not special(m, key, "__eq__")
    return is_constant(key) or isinstance(key, Class | Function | type)


def _tests(m: Machine, entries: Mapping[Value, Value], key: Value) -> list[tuple[Code, Value]]:
    """Each key of `entries` that `key` may equal, with the test for that."""
    if _is_fixed(m, key) or key in entries:
        if key in entries:
            return [(True, key)]
        candidates = [
            each for each in entries if not isinstance(each, str | int) and not _is_fixed(m, each)
        ]
    elif len(candidates := list(entries)) > limits.MAX_TABLE:
        raise UnmodelledError(f"a look-up among more than {limits.MAX_TABLE} keys")
    return [(test, each) for each in candidates if (test := m.equal(key, each)) is not False]


def look_up(m: Machine, table: Table | Namespace, key: Value, missing: Action) -> Value:
    if held := containers.filled_by_a_loop(m, table):
        same_key = with_key(m, held, key)
        return m.branch(lists.is_empty(same_key.source), missing, lambda: same_key.at(-1)[1])
    entries, key = pairs(m, table, in_any_order=True), checked_key(m, key)
    if (is_open(key) or isinstance(key, Encoded)) and len(entries) > limits.MAX_TABLE:
        present = m.call(m.attribute(table, "__contains__"), key)
        return m.branch(present, lambda: _any_value(m, entries), missing)
    tests = _tests(m, entries, key)

    def found() -> Value:
        values = [entries[each] for _, each in tests]
        if len(values) > 1 and all(isinstance(each, bytes) for each in values):
            values = [Encoded(LATIN, each.decode(LATIN)) for each in values]  # These merge.
        value = values.pop()
        for (test, _), each in reversed(list(zip(tests, values, strict=False))):
            value = merged_values(test, each, value)
        return value

    present = (
        m.call(m.attribute(table, "__contains__"), key)
        if len(tests) > 2
        else any_of(x for x, _ in tests)
    )
    return m.branch(present, found, missing)


def _any_value(m: Machine, entries: Mapping[Value, Value]) -> Value:
    """A guess that is like the values, which must be all strings or all bytes."""
    construct = f"a look-up among more than {limits.MAX_TABLE} keys"
    if (kinds := set(map(type, entries.values()))) not in ({str}, {bytes}):
        raise UnmodelledError(construct)
    texts = [each.decode(LATIN) if bytes in kinds else each for each in entries.values()]
    sizes, letters = list(map(len, texts)), CharSet.of("".join(texts))
    if letters - UNICODE_SCALARS:
        raise UnmodelledError(construct)
    unknown = m.guess("string", construct, None, r.repeat(r.Chars(letters), min(sizes), max(sizes)))
    return Encoded(LATIN, unknown) if bytes in kinds else unknown


def _own_key(m: Machine, entries: Mapping[Value, Value], key: Value) -> Value:
    """The key of `entries` that equals `key`, else that itself."""
    key = checked_key(m, key)
    return next((each for test, each in _tests(m, entries, key) if m.holds(test)), key)


def put(m: Machine, table: Table | Namespace, key: Value, value: Value) -> None:
    if isinstance(table, Namespace):
        m.write(table.owner, m.constant(key, "the name of an attribute"), value)
        return

    def write() -> None:
        if containers.add_to_log(m, table, (checked_key(m, key), value)):
            return
        entries = pairs(m, table, in_any_order=True)
        m.write(table, ITEMS, Entries({**entries, _own_key(m, entries, key): value}))

    m.attempt(write)


def keywords(m: Machine, table: Value) -> Mapping[str, Value]:
    """What `**table` gives."""
    table = m.single(table)
    if isinstance(table, Table) and all(isinstance(key, str) for key in pairs(m, table)):
        return pairs(m, table)
    raise UnmodelledError("`**` on anything but a dictionary with constant names")


def equal_dictionaries(m: Machine, left: Table, right: Table) -> Code:
    ones, others = pairs(m, left), pairs(m, right)
    if len(ones) != len(others):
        return False
    return all_of(
        [m.equal(value, look_up(m, right, key, lambda: UNBOUND)) for key, value in ones.items()]
    )


@METHODS.add
def _get(m: Machine, table: Table, key: Value, default: Value = None, /) -> Value:
    return look_up(m, table, key, lambda: default)


@METHODS.add
def _setdefault(m: Machine, table: Table, key: Value, default: Value = None, /) -> Value:
    def missing() -> Value:
        put(m, table, key, default)
        return default

    return look_up(m, table, key, missing)


@METHODS.add
def pop(m: Machine, table: Table, key: Value, default: Value = UNBOUND, /) -> Value:
    if isinstance(table, Namespace):
        raise UnmodelledError("removing from a `__dict__`")
    entries = dict(pairs(m, table))
    value = entries.pop(_own_key(m, entries, key), default)
    if value is UNBOUND:
        m.throw(KeyError, key)
    m.write(table, ITEMS, Entries(entries))
    return value


@METHODS.add
def update(m: Machine, table: Table, other: Value = (), /, **named: Value) -> None:
    other = m.single(other)
    if isinstance(other, Namespace) or (isinstance(other, Table) and other.type is dict):
        other = tuple(pairs(m, other).items())
    elif isinstance(other, Instance):
        other = _pairs_of(m, other)
    m.iterate(other, lambda pair: put(m, table, *containers.unpacked(m, pair, 2, None)))
    for key, value in named.items():
        put(m, table, key, value)


def _pairs_of(m: Machine, mapping: Instance) -> Value:
    """CPython reads a subclass of `dict` directly, unless that has its own way to iterate."""
    if mapping.table and isinstance(special(m, mapping, "__iter__"), Method):
        return tuple(pairs(m, mapping.table).items())
    return m.call(m.attribute(m.modules.find("builtins"), "_pairs_of"), mapping)


def from_a_set(m: Machine, items: Value) -> Table:
    """The dictionary of pairs that come in no fixed order. That must not matter to its content."""
    entries: dict[Value, Value] = {}
    for pair in containers.elements(m, items, unordered=True):
        key, value = containers.unpacked(m, pair, 2, None)
        if not is_constant((key, value)) or key in entries:
            raise UnmodelledError("this dictionary, which is made from a set")
        entries[key] = value
    table: Table = m.new_table(entries)
    table.is_unordered = True
    return table


@METHODS.add
def _clear(m: Machine, table: Table, /) -> None:
    for key in list(pairs(m, table)):
        if isinstance(table, Namespace):
            put(m, table, key, UNBOUND)
        else:
            pop(m, table, key)


@METHODS.add
def _copy(m: Machine, table: Table, /) -> Value:
    return m.new_table(pairs(m, table))


def _view(name: str) -> None:
    def view(m: Machine, table: Table, /) -> Value:
        return m.call(m.attribute(m.modules.find("builtins"), f"_dict_{name}"), table)

    METHODS[name] = view


for _name in ("keys", "values", "items"):
    _view(_name)
