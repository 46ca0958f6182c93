"""Lowers the body of a `fn`, for one list of arguments."""

from typing import NamedTuple

from slint_dsl.program import Body
from slint_dsl.slint.lowering.blocks import Runner
from slint_dsl.slint.lowering.choices import Choice, merged
from slint_dsl.slint.lowering.expressions import Declared
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values.frame import Frame
from slint_dsl.slint.values.lowered import Equations, Lowered, Results, conjunction, required_if
from slint_dsl.source.diagnostics import Diagnostic
from slint_engine.terms import FALSE, TRUE


class Inlined(NamedTuple):
    result: Lowered | Results | None
    passes: Lowered
    """That nothing in the body stops."""
    diagnostics: tuple[Diagnostic, ...]
    body: Body | None


def lower(declared: Declared, frame: Frame, function: tree.Function) -> Inlined:
    """The variables of `frame` are the parameters."""
    runner = _BodyRunner(declared, frame)
    runner.block(function.body)
    result = runner.result()
    body = runner.steps.body(function.span, (each.name.text for each in function.parameters))
    found = tuple(dict.fromkeys(frame.diagnostics))
    return Inlined(result, conjunction(runner.conditions), found, body)


class _BodyRunner(Runner):
    def __init__(self, declared: Declared, frame: Frame) -> None:
        super().__init__(declared, frame)
        self.conditions: list[Lowered] = []
        self._returns: list[Choice | None] = []

    def result(self) -> Lowered | Results | None:
        """The value of the first `return` whose path is taken."""
        choices = [choice for choice in self._returns if choice]
        if not choices or (len(choices) < len(self._returns) and self.frame.runs):
            return None
        found = merged(choices, "the result", "at an earlier `return`; a `fn` has one type")
        if isinstance(found, Diagnostic):
            self.frame.diagnostics.append(found)
            return None
        return found

    def check(self, statement: tree.Check) -> None:
        if statement.keyword != "return":
            self.require(statement)
            return
        operand = self.run(statement.value)
        value = self.values(operand, "a `fn` returns")
        self._returns.append(Choice(self.path, operand.node.span, value) if value else None)
        self.steps.give_back(self.place(statement.span, operand))
        self.exits.append(self.path)
        self.returned, self.frame.guard = True, FALSE

    def requiring(self, condition: Lowered) -> None:
        self.conditions.append(required_if(self.frame.guard, condition))

    def assuming(self, equations: Equations) -> None:
        self.conditions.append(Lowered(TRUE, True, equations, equations))
