"""Lowers statements. Each block of an `if` is visited once; conditional terms join the results."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from slint_dsl.program import Expression, Type
from slint_dsl.program.builder import Builder, PartialCall, Place
from slint_dsl.slint.lowering.choices import Choice, merged
from slint_dsl.slint.lowering.expressions import Declared, Evaluator
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values.frame import Frame, Variables
from slint_dsl.slint.values.lowered import (
    ALWAYS,
    UNKNOWN,
    Equations,
    Lowered,
    Operand,
    Results,
    described,
    expect,
    guarded,
    settled,
    wrong_type,
)
from slint_dsl.source.diagnostics import Diagnostic, SourceError, Span, error
from slint_engine.terms import FALSE, build

_Assigned = dict[str, tree.Name]
"""The names that a block assigns, each with one place where it does."""


class _Way(NamedTuple):
    """A block of an `if` that does not end in a `return`."""

    test: Lowered
    assigned: _Assigned
    variables: Variables


class Runner(ABC):
    """Lowers the statements that the file and the body of a `fn` have in common, to steps."""

    def __init__(self, declared: Declared, frame: Frame) -> None:
        self.table = declared.table
        self.frame = frame
        self.steps = Builder()
        self.path = ALWAYS
        """The tests of the enclosing blocks. Unlike the frame's guard, it ignores `return`s."""
        self.returned = False
        """Whether every way through the current block has met a `return`."""
        self.exits: list[Lowered] = []
        """The path of each `return` so far."""
        self.evaluate = Evaluator(declared, frame).outermost

    @abstractmethod
    def check(self, statement: tree.Check) -> None: ...

    @abstractmethod
    def requiring(self, condition: Lowered) -> None:
        """From here on, the run goes on only where `condition` holds or the guard does not."""

    @abstractmethod
    def assuming(self, equations: Equations) -> None:
        """The test of an `if` may need these to be true."""

    def assigned(self, name: str) -> None:  # noqa: B027
        """Told after each assignment."""

    def place(self, span: Span, operand: Operand) -> Place:
        guard = self.frame.guard
        return Place(span, guard, self.table.reads[operand.node], operand.record.under(guard))

    def run(self, expression: tree.Expression) -> Operand:
        """Lowers an expression whose calls end the run if they stop."""
        operand = self.evaluate(expression)
        for span, callee, passes in self.frame.stops:
            self.requiring(passes)
            self.steps.call(self.place(span, operand), PartialCall(span, callee, passes.term))
        self.frame.stops.clear()
        return operand

    def values(self, operand: Operand, user: str) -> Lowered | Results | None:
        node, meaning, _ = operand
        if meaning is None or isinstance(meaning, (Lowered, Results)):
            return meaning
        advice = "give a language its name with `regex Name = …`"
        failure = wrong_type(node, f"{user} a string, an int, a bool or a list", meaning, advice)
        self.frame.diagnostics.append(failure.diagnostic)
        return None

    def condition(self, operand: Operand, user: str) -> Lowered:
        try:
            return expect(operand, Type.BOOL, user)
        except SourceError as failure:
            self.frame.diagnostics.append(failure.diagnostic)
            return UNKNOWN[Type.BOOL]

    def require(self, statement: tree.Check) -> None:
        operand = self.run(statement.value)
        condition = self.condition(operand, f"`{statement.keyword}`")
        self.requiring(condition)
        self.steps.require(self.place(statement.span, operand), condition.term)

    def block(self, body: tuple[tree.Statement, ...]) -> _Assigned:
        assigned: _Assigned = {}
        for statement in body:
            if self.returned and self.frame.is_inlined:
                break
            if isinstance(statement, tree.Assign):
                self._assign(statement)
                assigned |= {target.text: target for target in statement.targets}
            elif isinstance(statement, tree.Check):
                self.check(statement)
            elif isinstance(statement, tree.If):
                assigned |= self._if(statement)
        return assigned

    def _assign(self, statement: tree.Assign) -> None:
        operand, targets = self.run(statement.value), statement.targets
        found = self.values(operand, "a variable holds")
        values = found.values if isinstance(found, Results) else (found,) if found else ()
        if found and len(values) != len(targets):
            names = f"{len(targets)} names" if targets[1:] else "one name"
            message = f"this is {described(found)}, but it is assigned to {names}"
            if isinstance(found, Lowered) and found.is_list:
                message += "; take its elements by index, as in `a, b := xs[0], xs[1]`"
            self.frame.diagnostics.append(error(operand.node.span, "type", message))
        if len(values) != len(targets):
            self.frame.variables.update(dict.fromkeys(target.text for target in targets))
            return
        place = self.place(statement.span, operand)
        for target, value in zip(targets, values, strict=True):
            self.frame.variables[target.text] = value
            entry = self.table.meaning[target]
            entry.type = entry.type or value.type
            self.steps.assign(place, target.text, target.span, value.term, value.type)
            self.assigned(target.text)

    def _if(self, statement: tree.If) -> _Assigned:
        frame, exits = self.frame, len(self.exits)
        before, outer, path, returned = frame.variables, frame.guard, self.path, self.returned
        otherwise, other_path, exhaustive = outer, path, False
        reads: dict[str, None] = {}
        ways: list[_Way] = []
        for arm in statement.arms:
            frame.variables, frame.guard = before, otherwise
            test, record = self._test(arm, reads)
            frame.guard = build.all_of(otherwise, test.term)
            otherwise = build.all_of(otherwise, build.negation(test.term))
            if equations := guarded(test.if_true, frame.guard) | guarded(test.if_false, otherwise):
                self.assuming(equations)
            constant = other_path.constant and test.constant
            self.path = Lowered(build.all_of(other_path.term, test.term), constant)
            other_path = Lowered(build.all_of(other_path.term, build.negation(test.term)), constant)
            # A call leaves out what its constant arguments rule out.
            outcome = settled(test) if frame.is_inlined else None
            if outcome is not False:
                frame.variables, self.returned = dict(before), False
                self.steps.branch(Place(arm.span, frame.guard, tuple(reads), record))
                assigned = self.block(arm.body)
                ways += [] if self.returned else [_Way(test, assigned, frame.variables)]
            if exhaustive := outcome is True or arm.test is None:
                break
        ways += [] if exhaustive else [_Way(ALWAYS, {}, before)]
        frame.variables, self.path, self.returned = before, path, returned or not ways
        stays = [build.negation(each.term) for each in self.exits[exits:]]
        frame.guard = FALSE if self.returned else build.all_of(outer, *stays)
        assigned = {name: place for way in ways for name, place in way.assigned.items()}
        before.update({name: _after(name, ways) for name in assigned})
        return assigned

    def _test(self, arm: tree.Arm, reads: dict[str, None]) -> tuple[Lowered, Expression | None]:
        if arm.test is None:
            return ALWAYS, None
        reads |= dict.fromkeys(self.table.reads[arm.test])
        operand = self.run(arm.test)
        return self.condition(operand, "`if`"), operand.record.under(self.frame.guard)


def _after(name: str, ways: list[_Way]) -> Lowered | Diagnostic | None:
    """The value of a name after an `if`; `None` unless each way through has assigned it."""
    if not all(name in way.assigned for way in ways):
        return None
    choices = []
    for test, assigned, variables in ways:
        if not isinstance(value := variables[name], Lowered):
            return value
        choices.append(Choice(test, assigned[name].span, value))
    clash = "in an earlier block; to be read after the `if`, it needs one type"
    found = merged(choices, f"`{name}`", clash)
    assert not isinstance(found, Results)
    return found
