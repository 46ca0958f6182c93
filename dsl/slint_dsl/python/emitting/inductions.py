"""Writes a claim whose loops are `Recurrence`s: a program that names the parts of an induction."""

from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from slint_dsl.python.claims import Claim
from slint_dsl.python.emitting.writer import Writer
from slint_dsl.python.loops import conjectures
from slint_dsl.python.loops.induction import Recurrence
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    Sort,
    below,
    holes_of,
    is_open,
    node,
    substituted,
)
from slint_dsl.python.residual.loosening import looser
from slint_dsl.python.running.machine import Exit

Names = tuple[str, ...]


class Loop(NamedTuple):
    """The variables of the program that describe one loop."""

    entry: str
    """Whether the loop is reached."""
    state: Names
    """Inputs that stand for any state between two rounds. What follows is in their order."""
    initial: Names
    goes_on: str
    following: Names
    outcomes: tuple[tuple[str, Names], ...]
    """Where the first holds, the others have been a state of the loop."""
    tests: Mapping[str, int]
    """Of the state, each with its cost."""


class Induction(NamedTuple):
    text: str
    inputs: Mapping[str, str]
    """For each parameter of the claim, the input."""
    failures: Names
    """The claim holds if none of these does."""
    loops: tuple[Loop, ...]
    """A loop comes after each that can run before it."""
    is_looser: bool
    """Whether it allows more runs than the claim's own model, in exchange for being simpler."""


def emit(claim: Claim, inputs: Mapping[str, Expr], exits: Sequence[Exit], *_: object) -> Induction:
    failures = [x.state.path.condition for x in exits if x.kind in ("raise", "unmodelled")]
    loops = [x.state.value for x in exits if isinstance(x.state.value, Recurrence)]
    serials = count()
    described = []
    for position, loop in enumerate(loops):
        later = [*failures, *(x for each in loops[position + 1 :] for x in _parts(each))]
        tests = {x: y for x, y in conjectures.tests_for(loop, later).items() if loop.admits(x)}
        used = (x for part in _parts(loop) for x in below(part) if x in holes_of(part))
        holes = dict.fromkeys([*loop.registers, *used])
        described.append((loop, tests, {x: node("input", x.sort, next(serials)) for x in holes}))

    unknowns = [x for _, _, variables in described for x in variables.values()]

    def unknown(sort: Sort) -> Expr:
        unknowns.append(node("input", sort, next(serials)))
        return unknowns[-1]

    loose = looser([*failures, *(x for loop in loops for x in _parts(loop))], unknown)

    def write(exactly: Callable[[Code], str]) -> tuple[Names, tuple[Loop, ...]]:
        def name(code: Code) -> str:
            return exactly(substituted(code, loose) if loose else code)

        return tuple(map(name, failures)), tuple(_named(*each, name) for each in described)

    # A first pass only finds what will be named, so that the writer knows what is shared.
    roots: list[Code] = []
    write(lambda code: roots.append(code) or "")  # type: ignore[func-returns-value]
    writer = Writer(filter(is_open, roots))
    names = {name: writer.declare(variable, name) for name, variable in inputs.items()}
    for variable in unknowns:
        writer.declare(variable, "state")
    parts = write(lambda code: writer.variable(code, "part"))
    lines = [f"// An induction for `{claim.name}`.", *writer.inputs, *writer.lines]
    return Induction(
        "\n".join([*lines, *writer.declarations.texts, ""]), names, *parts, bool(loops or loose)
    )


def _parts(loop: Recurrence) -> list[Code]:
    ends = (x for outcome in loop.outcomes for x in outcome.values.values())
    return [loop.entry, loop.goes_on, *(x for pair in loop.registers.values() for x in pair), *ends]


def _named(
    loop: Recurrence,
    tests: Mapping[Expr, int],
    variables: Mapping[Expr, Expr],
    name: Callable[[Code], str],
) -> Loop:
    def named(code: Code) -> str:
        return name(substituted(code, variables))

    registers = loop.registers
    return Loop(
        named(loop.entry),
        tuple(map(named, registers)),
        tuple(named(x.initial) for x in registers.values()),
        named(loop.goes_on),
        tuple(named(x.next) for x in registers.values()),
        tuple(
            (named(condition), tuple(named(values[x]) for x in registers))
            for condition, values in loop.outcomes
        ),
        {named(test): cost for test, cost in tests.items()},
    )
