"""The statement `class`, and making instances."""

import ast
from collections.abc import Mapping, MutableMapping
from functools import partial

from slint_dsl.python.reading.scopes import bound_by, scope_of
from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.running.attributes import inherited, special
from slint_dsl.python.running.machine import Action, Machine
from slint_dsl.python.running.names import assign_name
from slint_dsl.python.running.values import (
    UNBOUND,
    Class,
    Frame,
    Instance,
    Text,
    Value,
    is_a,
    name_of,
    order_of,
    unavailable,
)

_READ_AS_TEXT = frozenset(
    f"__{name}__"
    for name in (
        *("eq", "ne", "lt", "le", "gt", "ge", "hash", "bool", "len", "iter", "reversed", "call"),
        *("contains", "getitem", "int", "index"),
    )
)
_BASES = (object, str, dict, Mapping, MutableMapping)
_MARKERS = ("ClassVar", "KW_ONLY", "InitVar")


def define_class(m: Machine, frame: Frame, definition: ast.ClassDef) -> Class:
    bases = [m.single(m.evaluate(frame, each)) for each in definition.bases]
    options = {str(each.arg): m.evaluate(frame, each.value) for each in definition.keywords}
    if options.pop("metaclass", type) is not type:
        raise UnmodelledError(f"the metaclass of `{definition.name}`")
    # Most operations don't know a subclass of `int`, so only a model that provides them has one.
    is_model = frame.module.file is not None and frame.module.file.model
    kind = new_class(m, definition.name, [x for x in bases if not (is_model and x is int)])
    kind.ancestors[-1:-1] = [x for x in bases if is_model and x is int]
    frame.captured = True
    body = Frame(frame.module, definition.name, scope_of(definition), frame, "class", defines=kind)
    m.create(body)
    for statement in definition.body:
        if gap := tried_on_import(m, partial(m.execute, body, [statement])):
            for name in bound_by([statement]):
                assign_name(m, body, name, unavailable(gap.construct, gap.advice))
    annotations = [each for each in definition.body if isinstance(each, ast.AnnAssign)]
    marks = {
        ast.unparse(x.target): [k for k in _MARKERS if k in ast.unparse(x.annotation)]
        for x in annotations
    }
    if any(found and found != ["ClassVar"] for found in marks.values()):
        raise UnmodelledError("`InitVar` and `KW_ONLY` in a class")
    kind.annotated = tuple(name for name, found in marks.items() if not found)
    members = {name: value for name, value in m.cells(body).items() if value is not UNBOUND}
    m.create(kind, members)
    for name, value in members.items():
        if told := special(m, value, "__set_name__"):
            m.call(told, kind, name)
    if (hook := inherited(m, kind.ancestors, "__init_subclass__")) is not UNBOUND:
        m.call(
            m.attribute(hook, "__func__") if isinstance(hook, Instance) else hook, kind, **options
        )
    if str in kind.ancestors:
        _check_text_class(m, kind)
    return kind


def _check_text_class(m: Machine, kind: Class) -> None:
    """Most operations read an instance as its text, so the class must not give them a meaning."""
    for each in kind.order:
        for name in m.cells(each) if isinstance(each, Class) else ():
            if name in _READ_AS_TEXT:
                raise UnmodelledError(f"`{name}` in `{kind.name}`, a subclass of `str`")


def tried_on_import(m: Machine, action: Action) -> UnmodelledError | None:
    """Runs an action. If that is on import and meets what has no model, it is undone."""
    if not m.importing:
        action()
        return None
    undo, mark = m.checkpoint(), len(m.exits)
    entry, ends = m.path, m.run(action)
    gaps = [each.state.value for each in m.exits[mark:] if each.kind == "unmodelled"]
    if not gaps:
        m.join(ends, entry, mark)
        return None
    undo()
    first: UnmodelledError = gaps[0]
    return first


def new_class(m: Machine, name: str, bases: list[Value]) -> Class:
    bases = [each for base in bases for each in (*_mixins(m, base), base)]
    for base in bases:
        if not (isinstance(base, Class) or base in _BASES or _is_exception(base)):
            what = f"`{base.__name__}`" if isinstance(base, type) else "something that is no class"
            raise UnmodelledError(f"the class `{name}`, which derives from {what}")
    kind = Class(name, _linearised(bases or [object]))
    kind.fields = next((x.fields for x in bases if isinstance(x, Class) and x.fields), None)
    m.create(kind)
    return kind


def _mixins(m: Machine, base: Value) -> list[Value]:
    """Our own source for the methods that an abstract class brings."""
    if base is Mapping or base is MutableMapping:
        return [m.attribute(m.modules.find("collections"), f"_{base.__name__}")]
    return []


def _is_exception(base: Value) -> bool:
    return isinstance(base, type) and issubclass(base, BaseException)


def _linearised(bases: list[Class | type]) -> list[Class | type]:
    """C3, as Python orders the ancestors of a class."""
    rows, order = [*map(order_of, bases), list(bases)], []
    while rows := [row for row in rows if row]:
        free = [row[0] for row in rows if not any(row[0] in other[1:] for other in rows)]
        if not free:
            raise UnmodelledError("a class whose bases have no consistent order")
        order.append(free[0])
        rows = [row[1:] if row[0] is free[0] else row for row in rows]
    return order


def instantiate(
    m: Machine, kind: Class | type, args: tuple[Value, ...], kwargs: dict[str, Value]
) -> Value:
    classes = order_of(kind)
    if (maker := inherited(m, classes, "__new__")) is not UNBOUND:
        made = m.with_class(m.call(m.attribute(kind, "__new__"), kind, *args, **kwargs))
    else:
        made = allocate(m, kind, args)
    if is_a(made, kind) and (initialise := special(m, made, "__init__")):
        m.call(initialise, *args, **kwargs)
    elif maker is UNBOUND and (
        kwargs or (args and BaseException not in classes and str not in classes)
    ):
        raise UnmodelledError(f"these arguments of `{name_of(kind)}`")
    return made


def allocate(m: Machine, kind: Class | type, args: tuple[Value, ...]) -> Instance | Text:
    """The `__new__` of a built-in class."""
    classes = order_of(kind)
    if isinstance(kind, Class) and str in classes:
        return Text(kind, m.single(m.call(str, *args)))
    # These two look at their arguments: one may choose a subclass, the others check their types.
    is_particular = (kind is OSError and len(args) > 1) or UnicodeError in classes[1:]
    if is_particular or tuple in classes:
        raise UnmodelledError(f"making this `{name_of(kind)}`")
    made: Instance = m.create(Instance(kind), {"args": args} if BaseException in classes else {})
    made.table = m.new_table({}) if dict in classes else None
    return made
