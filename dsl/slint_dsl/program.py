"""A `.slint` file lowered to engine terms: all that solving and running it need.

Every term is over the inputs alone: assignments and calls are inlined, and the two sides of an `if`
are joined by conditional terms. `guard` is always the conjunction of the tests that lead into the
enclosing blocks (true at top level); it says nothing of the `assert`s passed on the way.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from slint_dsl.source.diagnostics import Span
from slint_engine.terms import Sort, Term


@dataclass(frozen=True)
class Input:
    """A free input. Its term is the engine variable of the same name."""

    name: str
    sort: Sort
    span: Span


@dataclass(frozen=True)
class Assignment:
    """`name := …` outside a `fn`. A name has one for each block that assigns it."""

    name: str
    name_span: Span
    span: Span
    guard: Term
    value: Term
    reads: tuple[str, ...]
    """The variables that the statement names."""


@dataclass(frozen=True)
class Requirement:
    """An `assert`, or a call that can stop: the run ends here if `guard` and not `condition`."""

    kind: Literal["assert", "call"]
    span: Span
    guard: Term
    condition: Term
    reads: tuple[str, ...]
    callee: str | None = None
    """For a call: the transducer, or the `fn` whose `assert`s and calls it sums up."""


@dataclass(frozen=True)
class Proof:
    """A `prove`. `claim` includes that no call in it stops."""

    span: Span
    guard: Term
    claim: Term
    reads: tuple[str, ...]
    calls: tuple[Requirement, ...] = ()
    """The calls in it that can stop, to tell why a counterexample refutes it. They are no steps."""


@dataclass(frozen=True)
class Branch:
    """A written block of an `if` outside a `fn`. `span` runs from its `{` to its `}`."""

    span: Span
    guard: Term
    """True for the inputs that take this block."""
    reads: tuple[str, ...]


Step: TypeAlias = Assignment | Requirement | Proof | Branch


@dataclass(frozen=True)
class Program:
    inputs: tuple[Input, ...]
    steps: tuple[Step, ...]
    """In the order of execution. An input reaches a step if it meets the step's guard and every
    earlier requirement. A forward `assert` stands after the assignment that it waits for: once in
    each block, with the same span, if that is inside an `if`."""
