"""Lowers a whole file to its `Program`: the statements outside every `fn` become its steps."""

from slint_dsl.program import Assignment, Branch, Input, Program, Proof, Requirement, Step
from slint_dsl.slint.editing.symbols import Diagram
from slint_dsl.slint.lowering.blocks import Runner
from slint_dsl.slint.lowering.declarations import Declarations
from slint_dsl.slint.lowering.fragment import Fragment
from slint_dsl.slint.lowering.frame import Stop, Variables
from slint_dsl.slint.lowering.values import Equations, Lowered, combined, guarded
from slint_dsl.slint.names.table import Table
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Diagnostic
from slint_engine.terms import TRUE, Variable, build


def lower(
    text: str, file: tree.File, table: Table
) -> tuple[Program, list[Diagnostic], list[Diagram]]:
    """The program is of use only if neither this nor an earlier pass finds an error."""
    inputs = [
        Input(entry.name, entry.sort, (entry.definitions or entry.uses)[0])
        for entry in table.variables.values()
        if entry.kind == "input" and entry.sort
    ]
    inputs.sort(key=lambda each: each.span)
    variables: Variables = {i.name: Lowered(Variable(i.name, i.sort), False) for i in inputs}
    declarations = Declarations(text, file, table)
    declarations.lower_all()
    runner = _FileRunner(declarations, variables)
    runner.block(file.statements)
    diagnostics = declarations.diagnostics + runner.fragment.diagnostics
    return Program(tuple(inputs), tuple(runner.steps)), diagnostics, declarations.diagrams


class _FileRunner(Runner):
    def __init__(self, declarations: Declarations, inputs: Variables) -> None:
        super().__init__(declarations, declarations.frame(inputs))
        self.steps: list[Step] = []
        self.fragment = Fragment()
        self._reads = self.table.reads
        self._waiting: dict[str, list[tree.Check]] = {}
        """The forward `assert`s, by each name that they wait for."""

    def check(self, statement: tree.Check) -> None:
        if statement in self.table.forward:
            for name in self._reads[statement.value]:
                if name not in self.frame.variables:
                    self._waiting.setdefault(name, []).append(statement)
        elif statement.keyword == "assert":
            self._assert(statement)
        elif statement.keyword == "prove":
            self._prove(statement)

    def _assert(self, statement: tree.Check) -> None:
        condition = self.condition(statement.value, "`assert`")
        self.run_calls(statement.value)
        self._assume(condition.if_true)
        reads = self._reads[statement.value]
        self.steps.append(
            Requirement("assert", statement.span, self.frame.guard, condition.term, reads)
        )

    def _prove(self, statement: tree.Check) -> None:
        frame, expression = self.frame, statement.value
        parts = [self.condition(expression, "`prove`")]
        parts[:0] = [stop.passes for stop in frame.stops]
        calls = [
            self._call(stop, expression) for stop in frame.stops if stop.passes.term is not TRUE
        ]
        frame.stops.clear()
        claim = combined(build.all_of(*[part.term for part in parts]), parts)
        self._assume(claim.if_false, lasting=False)
        reads = self._reads[expression]
        self.steps.append(Proof(statement.span, frame.guard, claim.term, reads, tuple(calls)))

    def _call(self, stop: Stop, expression: tree.Expression) -> Requirement:
        guard, reads = self.frame.guard, self._reads[expression]
        return Requirement("call", stop.span, guard, stop.passes.term, reads, stop.callee)

    def _assume(self, equations: Equations, *, lasting: bool = True) -> None:
        if equations:
            self.fragment.assume(guarded(equations, self.frame.guard), lasting=lasting)

    def stopping(self, stop: Stop, expression: tree.Expression) -> None:
        self._assume(stop.passes.if_true)
        if stop.passes.term is not TRUE:
            self.steps.append(self._call(stop, expression))

    def assuming(self, equations: Equations) -> None:
        self.fragment.assume(equations)

    def assigned(self, statement: tree.Assign, value: Lowered) -> None:
        frame, name = self.frame, statement.target
        reads = self._reads[statement.value]
        self.steps.append(
            Assignment(name.text, name.span, statement.span, frame.guard, value.term, reads)
        )
        for waiting in self._waiting.get(name.text, ()):
            if all(read in frame.variables for read in self._reads[waiting.value]):
                self._assert(waiting)

    def entering(self, arm: tree.Arm, reads: tuple[str, ...]) -> None:
        self.steps.append(Branch(arm.span, self.frame.guard, reads))
