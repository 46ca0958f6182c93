"""The steps of a program, and the expressions that they evaluate.

The `guard` of a step is the conjunction of the tests that lead into the enclosing blocks (true at
top level); it says nothing of the `assert`s passed on the way. In a `Body` it counts from the call,
and also says that no earlier `return` was taken.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import KW_ONLY, field
from typing import Literal, TypeAlias

from slint_dsl.program.types import Type
from slint_dsl.source.diagnostics import Span
from slint_engine.support.records import record, unique_record
from slint_engine.terms import TRUE, Sort, Term, Variable
from slint_engine.terms.operation import recurse_anywhere


@record
class Input:
    """A free input."""

    name: str
    type: Type
    span: Span

    @property
    def sort(self) -> Sort:
        return self.type.sort

    @property
    def variable(self) -> Variable:
        """Its term."""
        return self.type.variable(self.name)


@unique_record
class Expression:
    """One evaluation of a written expression. Parentheses around it are no part of it."""

    span: Span
    term: Term | None
    """`None` for what is not one value: a language, a lambda, or several results."""
    type: Type | None
    _operands: tuple[Expression, ...] = ()
    variable: str | None = None
    """The name, if the expression is just a variable or a parameter."""
    callee: str | None = None
    body: Body | None = None
    """For a call of a `fn`, what it does with these arguments."""
    guard: Term = TRUE
    """When it is evaluated, given that the expression or the body around it is."""
    _shift: int = 0
    """How far the operands have still to be moved, so that moving a tree costs one node."""

    @property
    def operands(self) -> tuple[Expression, ...]:
        """In the order of the text; for a call, its arguments."""
        return tuple(operand.moved(self._shift) for operand in self._operands)

    def moved(self, distance: int) -> Expression:
        """The same, written `distance` characters further on."""
        if not distance:
            return self
        return self._copy(self.span.moved(distance), self.guard, self._shift + distance)

    def under(self, guard: Term) -> Expression:
        return self if guard is self.guard else self._copy(self.span, guard, self._shift)

    def _copy(self, span: Span, guard: Term, shift: int) -> Expression:
        # Each statement comes through here after an edit, and `dataclasses.replace` is slow.
        same = self.term, self.type, self._operands, self.variable, self.callee, self.body
        return Expression(span, *same, guard, shift)

    def walk(self) -> Iterator[Expression]:
        """Itself and all within it, outer ones first. It does not enter the bodies of calls."""
        pending = [self]
        for each in pending:
            yield each
            pending += each.operands


@record
class _Step:
    _: KW_ONLY
    index: int
    """Its identity: its place among the steps of its program or body. Spans can repeat."""
    expression: Expression | None = field(default=None, compare=False, repr=False)
    """What it evaluates; for a branch, its own test. A call that can stop has none: it is a part of
    the expression of a later step."""


@record
class Assignment(_Step):
    """`name := …`. A name has one for each block that assigns it."""

    name: str
    name_span: Span
    span: Span
    guard: Term
    value: Term
    reads: tuple[str, ...]
    """The variables that the statement names."""
    type: Type


@record
class Requirement(_Step):
    """An `assert`, or a call that can stop: the run ends here if `guard` and not `condition`."""

    kind: Literal["assert", "call"]
    span: Span
    guard: Term
    condition: Term
    reads: tuple[str, ...]
    callee: str | None = None
    """For a call: a built-in, a transducer, or the `fn` whose `assert`s and calls it sums up. For
    an index, its text, such as `xs[0]`."""

    @property
    def ends(self) -> Term:
        """False where `condition` fails because a recursive call goes on for ever."""
        return ending_of(self.condition)


def ending_of(goes_on: Term) -> Term:
    """That the calls in the condition `goes_on` come to an end, by returning or by stopping."""
    if not recurse_anywhere([goes_on]):
        return TRUE
    from slint_engine.recursion.endings import ending

    return ending(goes_on)


@record
class Proof(_Step):
    """A `prove`. `claim` includes that no call in it stops."""

    span: Span
    guard: Term
    claim: Term
    reads: tuple[str, ...]
    calls: tuple[Requirement, ...] = ()
    """The calls in it that can stop, to tell why a counterexample refutes it. They are no steps,
    and have the index of the proof."""


@record
class Branch(_Step):
    """A written block of an `if`. `span` runs from its `{` to its `}`."""

    span: Span
    guard: Term
    """True for the inputs that take this block."""
    reads: tuple[str, ...]


@record
class Return(_Step):
    span: Span
    guard: Term


Step: TypeAlias = Assignment | Requirement | Proof | Branch
BodyStep: TypeAlias = Assignment | Requirement | Branch | Return


@unique_record
class Body:
    """A `fn` for one list of arguments. Calls with equal arguments share it."""

    span: Span
    """The declaration."""
    parameters: tuple[str, ...]
    steps: tuple[BodyStep, ...]
    """Without those that constant arguments rule out."""


@record
class Program:
    """The inputs of a file, and its statements outside every `fn`."""

    inputs: tuple[Input, ...]
    steps: tuple[Step, ...]
    """In the order of execution. An input reaches a step if it meets the step's guard and every
    earlier requirement. A forward `assert` stands after the assignment that it waits for: once in
    each block, with the same span, if that is inside an `if`."""
