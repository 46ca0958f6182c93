"""Lowers statements. Each block of an `if` is visited once; conditional terms join the results."""

from abc import ABC, abstractmethod

from slint_dsl.slint.lowering.expressions import Declared, Evaluator
from slint_dsl.slint.lowering.frame import Frame, Stop, Variables
from slint_dsl.slint.lowering.values import (
    UNKNOWN,
    Equations,
    Lowered,
    combined,
    described,
    expect,
    guarded,
    only_if,
    wrong_type,
)
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Diagnostic, Note, SourceError, error
from slint_engine import terms as t
from slint_engine.terms import Sort, build

_Outcome = dict[str, tree.Name]
"""The names that a block assigns, each with one place where it does."""


class Runner(ABC):
    """What the file and the body of a `fn` have in common."""

    def __init__(self, declared: Declared, frame: Frame) -> None:
        self.table = declared.table
        self.frame = frame
        self._evaluator = Evaluator(declared, frame)

    @abstractmethod
    def check(self, statement: tree.Check) -> None: ...

    @abstractmethod
    def stopping(self, stop: Stop, expression: tree.Expression) -> None:
        """A call in `expression`, which is being evaluated, can stop."""

    @abstractmethod
    def assuming(self, equations: Equations) -> None:
        """The test of an `if` may need these to be true."""

    def assigned(self, statement: tree.Assign, value: Lowered) -> None:  # noqa: B027
        """Told after each assignment."""

    def entering(self, arm: tree.Arm, reads: tuple[str, ...]) -> None:  # noqa: B027
        """Told before each block, with the variables in the tests that decide on it."""

    def value(self, expression: tree.Expression, user: str) -> Lowered | None:
        """The string, integer or Boolean of an expression whose calls end the run if they stop."""
        meaning = self._evaluator.outermost(expression).meaning
        self.run_calls(expression)
        if meaning is None or isinstance(meaning, Lowered):
            return meaning
        advice = "give a language its name with `regex Name = …`"
        failure = wrong_type(expression, f"{user} a string, an int or a bool", meaning, advice)
        self.frame.diagnostics.append(failure.diagnostic)
        return None

    def condition(self, expression: tree.Expression, user: str) -> Lowered:
        """The Boolean of an expression. Its calls that can stop are left in the frame."""
        try:
            return expect(self._evaluator.outermost(expression), Sort.BOOL, user)
        except SourceError as failure:
            self.frame.diagnostics.append(failure.diagnostic)
            return UNKNOWN[Sort.BOOL]

    def run_calls(self, expression: tree.Expression) -> None:
        for stop in self.frame.stops:
            self.stopping(stop, expression)
        self.frame.stops.clear()

    def block(self, body: tuple[tree.Statement, ...]) -> _Outcome:
        outcome: _Outcome = {}
        for statement in body:
            if isinstance(statement, tree.Assign):
                self._assign(statement)
                outcome[statement.target.text] = statement.target
            elif isinstance(statement, tree.Check):
                self.check(statement)
            elif isinstance(statement, tree.If):
                outcome |= self._if(statement)
        return outcome

    def _assign(self, statement: tree.Assign) -> None:
        value = self.value(statement.value, "a variable holds")
        self.frame.variables[statement.target.text] = value
        if value:
            entry = self.table.meaning[statement.target]
            entry.sort = entry.sort or value.term.sort
            self.assigned(statement, value)

    def _if(self, statement: tree.If) -> _Outcome:
        frame = self.frame
        before, outer = frame.variables, frame.guard
        otherwise = outer
        reads: dict[str, None] = {}
        taken: list[tuple[Lowered, _Outcome, Variables]] = []
        for arm in statement.arms:
            frame.variables, frame.guard = before, otherwise
            test = Lowered(t.TRUE, True)
            if arm.test:
                reads |= dict.fromkeys(self.table.reads[arm.test])
                test = self.condition(arm.test, "`if`")
                self.run_calls(arm.test)
            frame.guard = build.all_of(otherwise, test.term)
            otherwise = build.all_of(otherwise, build.negation(test.term))
            if test.if_true or test.if_false:
                self.assuming(
                    guarded(test.if_true, frame.guard) | guarded(test.if_false, otherwise)
                )
            frame.variables = dict(before)
            self.entering(arm, tuple(reads))
            outcome = self.block(arm.body)
            taken.append((test, outcome, {name: frame.variables[name] for name in outcome}))
        frame.variables, frame.guard = before, outer
        assigned = {name: place for _, outcome, _ in taken for name, place in outcome.items()}
        for name in assigned:
            complete = statement.arms[-1].test is None and all(name in o for _, o, _ in taken)
            choices = [(test, o[name], values[name]) for test, o, values in taken if complete]
            before[name] = _chosen(choices) if complete else None
        return assigned


def _chosen(
    choices: list[tuple[Lowered, tree.Name, Lowered | Diagnostic | None]],
) -> Lowered | Diagnostic | None:
    """The value of a name after an `if`, from each block's test, assignment and value."""
    known: list[tuple[Lowered, tree.Name, Lowered]] = []
    for test, name, value in choices:
        if not isinstance(value, Lowered):
            return value
        known.append((test, name, value))
        _, first_name, first = known[0]
        if value.term.sort is not first.term.sort:
            message = (
                f"`{name.text}` is {described(value)} here but {described(first)} in an earlier "
                "block; to be read after the `if`, it needs one type"
            )
            note = Note(first_name.span, f"`{name.text}` is {described(first)} here")
            return error(name.span, "type", message, note)
    result = known[-1][2]
    for test, _, value in reversed(known[:-1]):
        if test.constant and isinstance(test.term, t.Truth):
            result = value if test.term.value else result
        else:
            sides = [only_if(test.term, value), only_if(build.negation(test.term), result)]
            both = combined(build.if_then_else(test.term, value.term, result.term), sides)
            result = both._replace(constant=both.constant and test.constant)
    return result


class BodyRunner(Runner):
    """Lowers the body of a `fn` to its result, and one condition for all that can stop it."""

    def __init__(self, declared: Declared, frame: Frame) -> None:
        super().__init__(declared, frame)
        self._conditions: list[Lowered] = []
        self.result: Lowered | None = None

    @property
    def passes(self) -> Lowered:
        return combined(build.all_of(*[c.term for c in self._conditions]), self._conditions)

    def check(self, statement: tree.Check) -> None:
        if statement.keyword == "return":
            self.result = self.value(statement.value, "a `fn` returns")
            return
        condition = self.condition(statement.value, f"`{statement.keyword}`")
        self.run_calls(statement.value)
        self._require(condition)

    def stopping(self, stop: Stop, expression: tree.Expression) -> None:
        self._require(stop.passes)

    def assuming(self, equations: Equations) -> None:
        self._conditions.append(Lowered(t.TRUE, True, equations, equations))

    def _require(self, condition: Lowered) -> None:
        guard = self.frame.guard
        term = build.implies(guard, condition.term)
        self._conditions.append(only_if(guard, condition)._replace(term=term))
