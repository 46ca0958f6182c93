"""Truth, equality, order, identity and membership."""

import ast
import operator

from slint_dsl.python.library import binary, constants, containers, sets, tables
from slint_dsl.python.library.arguments import as_integer
from slint_dsl.python.residual import lists, numbers, searching, strings
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    UnmodelledError,
    hole,
    is_open,
    same,
    sort_of,
)
from slint_dsl.python.residual.languages import matches, one_of
from slint_dsl.python.residual.logic import all_of, any_of, both, either, equivalent, negation
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.gathering import AnyMembers
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.merging import alternatives, shape_of
from slint_dsl.python.running.values import (
    UNBOUND,
    Characters,
    Choice,
    Encoded,
    List,
    Namespace,
    Object,
    Range,
    Record,
    Table,
    Value,
    described,
    is_a,
    is_constant,
    type_of,
)

_ORDERS = {ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge}
_MIRRORED = {"lt": "gt", "le": "ge", "gt": "lt", "ge": "le", "eq": "eq", "ne": "ne"}


def truth(m: Machine, value: Value) -> Code:
    value = m.single(value)
    if hook := special(m, value, "__bool__") or special(m, value, "__len__"):
        return m.truth(m.call(hook))
    match value:
        case Expr(sort="bool"):
            return value
        case Expr(sort="int"):
            return negation(numbers.equals(value, 0))
        case Expr(sort="string"):
            return negation(strings.equal_strings(value, ""))
        case Encoded(_, text) | Characters(text):
            return truth(m, text)
        case List() | Table() if held := containers.filled_by_a_loop(m, value):
            return negation(lists.is_empty(held.source))
        case List():
            items = containers.content(m, value)
            return negation(lists.is_empty(items)) if is_open(items) else bool(items)
        case Table() | Record() | Range() | Namespace():
            return truth(m, m.call(len, value))
    return bool(value)


def compare(m: Machine, kind: type[ast.cmpop], left: Value, right: Value) -> Code:
    if kind in (ast.In, ast.NotIn):
        return equivalent(contains(m, right, left), kind is ast.In)
    if kind in (ast.Is, ast.IsNot):
        return equivalent(identical(m, left, right), kind is ast.Is)
    if (
        kind is ast.NotEq
        and (hooked := _hooked(m, "ne", m.single(left), m.single(right))) is not None
    ):
        return hooked
    if kind in (ast.Eq, ast.NotEq):
        return equivalent(equal(m, left, right), kind is ast.Eq)
    return _ordered(m, kind, m.single(left), m.single(right))


def identical(m: Machine, left: Value, right: Value) -> Code:
    left, right = m.refined(left), m.with_class(right)
    if isinstance(left, Choice):
        return any_of(both(test, identical(m, each, right)) for test, each in alternatives(left))
    if sort_of(left) == sort_of(right) == "bool":
        return equivalent(left, right)
    if left is right and not isinstance(left, str | int | bytes | tuple):
        return True
    if type_of(left) is type_of(right) and special(m, left, "_is_one_of_a_kind"):
        return equal(m, left, right)
    if (
        type_of(left) is not type_of(right)
        or isinstance(left, Object | type)
        or isinstance(right, Object)
    ):
        return False
    return both(
        equal(m, left, right), m.guess("bool", f"`is` between two of {described(left)}", "use `==`")
    )


def _hooked(m: Machine, name: str, left: Value, right: Value) -> Code | None:
    """The answer of a method such as `__eq__`, if either side has one that gives it."""
    for one, other, method in ((left, right, name), (right, left, _MIRRORED[name])):
        if hook := special(m, one, f"__{method}__"):
            if one is left and type_of(right) is not type_of(left) and is_a(right, type_of(left)):
                raise UnmodelledError("comparing an object with one of a subclass")
            if (result := m.single(m.call(hook, other))) is not NotImplemented:
                if sort_of(result) != "bool":
                    raise UnmodelledError(f"a `__{method}__` that gives {described(result)}")
                return result
    return None


def equal(m: Machine, left: Value, right: Value) -> Code:
    left, right = m.single(left), m.single(right)
    if is_constant(left) and is_constant(right):
        return bool(left == right)
    if (hooked := _hooked(m, "eq", left, right)) is not None:
        return hooked
    if sort_of(left) == sort_of(right) == "string":
        return strings.equal_strings(left, right)
    if sort_of(left) == sort_of(right) == "bool":
        return equivalent(left, right)
    if (one := as_integer(left)) is not None and (other := as_integer(right)) is not None:
        return numbers.equals(one, other)
    if any(is_a(left, kind) and is_a(right, kind) for kind in (tuple, list)):
        return _equal_sequences(m, containers.content(m, left), containers.content(m, right))
    if sets.is_set(left) and sets.is_set(right):
        return both(sets.is_subset(m, left, right), sets.is_subset(m, right, left))
    if isinstance(left, Table) and isinstance(right, Table) and left.type is right.type:
        return tables.equal_dictionaries(m, left, right)
    if isinstance(left, Encoded) and isinstance(right, Encoded):
        return strings.equal_strings(*binary.aligned(m, left, right)[1])
    for data, constant in ((left, right), (right, left)):
        if isinstance(data, Encoded) and isinstance(constant, bytes):
            text = constant.decode(data.encoding, "ignore")
            return text.encode(data.encoding) == constant and strings.equal_strings(data.text, text)
    kinds = {type_of(left), type_of(right)}
    if not isinstance(left, Object | type) and (len(kinds) == 1 or float in kinds):
        return m.guess("bool", f"`==` between {described(left)} and {described(right)}")
    if isinstance(left, Namespace) or isinstance(right, Namespace):
        raise UnmodelledError("comparing a `__dict__`")
    return left is right


def _equal_sequences(m: Machine, left: Value, right: Value) -> Code:
    if is_open(left) and is_open(right):
        return lists.equal_lists(left, right)
    if is_open(left) or is_open(right):
        varying, fixed = (left, right) if is_open(left) else (right, left)
        alike = [m.equal(lists.at(varying, index), each) for index, each in enumerate(fixed)]
        return both(numbers.equals(lists.length(varying), len(fixed)), all_of(alike))
    return len(left) == len(right) and all_of(
        [m.equal(*pair) for pair in zip(left, right, strict=True)]
    )


def _ordered(m: Machine, kind: type[ast.cmpop], left: Value, right: Value) -> Code:
    if is_constant(left) and is_constant(right):
        return constants.computed(m, _ORDERS[kind], left, right)
    if (hooked := _hooked(m, _ORDERS[kind].__name__, left, right)) is not None:
        return hooked
    if kind in (ast.Gt, ast.GtE):
        left, right = right, left
    strict = kind in (ast.Lt, ast.Gt)
    if (one := as_integer(left)) is not None and (other := as_integer(right)) is not None:
        return numbers.less(one, other) if strict else numbers.at_most(one, other)
    if sort_of(left) == sort_of(right) == "string":
        return (
            searching.precedes(left, right) if strict else negation(searching.precedes(right, left))
        )
    if sets.is_set(left) and sets.is_set(right):
        inside = sets.is_subset(m, left, right)
        return both(inside, negation(sets.is_subset(m, right, left))) if strict else inside
    if any(is_a(left, each) and is_a(right, each) for each in (tuple, list)):
        return _lexicographic(
            m, strict, containers.elements(m, left), containers.elements(m, right)
        )
    if {type_of(left), type_of(right)} <= {str, int, bool, type(None), list, tuple}:
        m.throw(TypeError)
    raise UnmodelledError(f"the order of {described(left)} and {described(right)}")


def _lexicographic(
    m: Machine, strict: bool, left: tuple[Value, ...], right: tuple[Value, ...]
) -> Code:
    if not left or not right:
        return len(left) < len(right) if strict else len(left) <= len(right)
    return m.branch(
        m.equal(left[0], right[0]),
        lambda: _lexicographic(m, strict, left[1:], right[1:]),
        lambda: compare(m, ast.Lt if strict else ast.LtE, left[0], right[0]),
    )


def contains(m: Machine, container: Value, item: Value) -> Code:
    container, item = m.single(container), m.single(item)
    if is_constant(container) and is_constant(item) and not isinstance(container, range):
        return constants.computed(m, operator.contains, container, item)
    if hook := special(m, container, "__contains__"):
        return m.truth(m.call(hook, item))
    match container:
        case _ if sort_of(container) == "string":
            if sort_of(item) != "string":
                m.throw(TypeError)
            return searching.occurs(container, item)
        case Encoded() | bytes():
            return binary.contains(m, container, item)
        case Characters(text) if sort_of(item) == "string":
            return both(numbers.equals(lists.length(item), 1), searching.occurs(text, item))
        case Table() if held := containers.filled_by_a_loop(m, container):
            return negation(lists.is_empty(tables.with_key(m, held, item).source))
        case List() if containers.filled_by_a_loop(m, container):
            pass
        case Table() if isinstance(members := m.single(m.read(container)), AnyMembers):
            tables.checked_key(m, item)
            return m.guess("bool", members.construct)
        case Table():
            keys = tuple(tables.pairs(m, container, in_any_order=True))
            return _among(m, tables.checked_key(m, item), keys)
        case Namespace(owner):
            return m.read(owner, m.constant(item, "a name")) is not UNBOUND
        case range() | Range() if (number := as_integer(item)) is not None:
            return containers.in_range(container, number)
        case tuple() | List() | Record():
            items = containers.content(m, container)
            if not is_open(items):
                return _among(m, item, items)
            if sort_of(item) or item is None:
                element = hole("string")
                return lists.some(items, element, m.equal(element, item))
        case None | int() | Expr():
            m.throw(TypeError)
    return m.call(m.attribute(m.modules.find("builtins"), "_is_among"), item, container)


def _among(m: Machine, item: Value, options: tuple[Value, ...]) -> Code:
    if is_constant(item) and all(map(is_constant, options)):
        return item in options
    if isinstance(item, Encoded) and all(isinstance(each, bytes) for each in options):
        _, (text, *texts) = binary.aligned(m, item, *options)
        return matches(text, one_of(texts))
    words = [each for each in options if isinstance(each, str) and shape_of(each) == "string"]
    if shape_of(item) != "string":
        words = []
    others = [each for each in options if not words or not isinstance(each, str)]
    found = matches(item, one_of(words)) if words else False
    return either(found, any_of([same(item, each) or m.equal(item, each) for each in others]))
