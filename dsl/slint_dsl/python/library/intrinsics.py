"""What the models under `models/` need, and Python itself cannot say."""

from typing import NoReturn

from slint_dsl.python.library import binary, codings, containers, unordered
from slint_dsl.python.library.octets import LATIN, octets_of
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.running import classes
from slint_dsl.python.running.machine import Exit, Machine
from slint_dsl.python.running.values import (
    Bound,
    Class,
    Field,
    Function,
    Generator,
    Record,
    Value,
)

FUNCTIONS = Methods(
    bind=lambda m, function, receiver: Bound(function, receiver),
    annotated=lambda m, kind: kind.annotated,
    ancestors=lambda m, kind: tuple(each for each in kind.ancestors if isinstance(each, Class)),
    members=lambda m, kind: m.new_table(m.cells(kind)),
    entries=unordered.entries,
    new_class=lambda m, name, *bases: classes.new_class(m, name, list(bases)),
    record=lambda m, kind, items: Record(kind, containers.elements(m, items)),
    some_text=lambda m, construct: m.guess("string", construct),
    some_truth=lambda m, construct: m.guess("bool", construct),
    some_integer=lambda m, construct: m.guess("int", construct),
    octets=lambda m, data: octets_of(m, binary.checked(m, data)),
    from_octets=lambda m, text: binary.made(LATIN, m.single(text)),
    digest=codings.digest,
    is_iterator=lambda m, value: isinstance(m.single(value), Generator),
)


@FUNCTIONS.add
def _unmodelled(_: Machine, construct: str, advice: str | None = None) -> NoReturn:
    raise UnmodelledError(construct, advice)


@FUNCTIONS.add
def reject(m: Machine) -> NoReturn:
    """Ends the path, as arguments that Hypothesis would not count."""
    m.leave(Exit("rejected", m.state(), m.sites))


@FUNCTIONS.add
def _make_named_tuple(m: Machine, kind: Class, fields: tuple[str, ...]) -> None:
    kind.fields = fields
    kind.ancestors.insert(-1, tuple)
    for index, name in enumerate(fields):
        m.write(kind, name, Field(index))


@FUNCTIONS.add
def _freeze(_: Machine, container: Value) -> None:
    """For a result that a cache shares between calls, where we make one for each."""
    container.is_shared = True


@FUNCTIONS.add
def _name_of(m: Machine, function: Value) -> Value:
    if isinstance(m.single(function), Function):
        return m.attribute(function, "__name__")
    return m.guess("string", "the name of a wrapped function")
