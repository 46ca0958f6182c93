"""Lowers a whole file to its `Program`: the statements outside every `fn` become its steps."""

from slint_dsl.program import Input, Program
from slint_dsl.program.builder import PartialCall
from slint_dsl.slint.lowering.blocks import Runner
from slint_dsl.slint.lowering.linker import Linker
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values.fragment import Assumptions
from slint_dsl.slint.values.frame import Variables
from slint_dsl.slint.values.lowered import Equations, Lowered, all_equations, guarded, variable


def lower(file: tree.File, linker: Linker) -> Program:
    """What is found goes to `linker`. The program is of use only if no pass finds an error."""
    inputs = [
        Input(entry.name, entry.type, (entry.definitions or entry.uses)[0])
        for entry in linker.table.variables.values()
        if entry.kind == "input" and entry.type
    ]
    inputs.sort(key=lambda each: each.span)
    runner = _FileRunner(linker, {each.name: variable(each.name, each.type) for each in inputs})
    runner.block(file.statements)
    linker.diagnostics += runner.assumptions.diagnostics
    return runner.steps.program(inputs)


class _FileRunner(Runner):
    def __init__(self, linker: Linker, inputs: Variables) -> None:
        super().__init__(linker, linker.frame(inputs))
        self.assumptions = Assumptions()
        self._waiting: dict[str, list[tree.Check]] = {}
        """The forward `assert`s, by each name that they wait for."""

    def check(self, statement: tree.Check) -> None:
        if statement in self.table.forward:
            for name in self.table.reads[statement.value]:
                if name not in self.frame.variables:
                    self._waiting.setdefault(name, []).append(statement)
        elif statement.keyword == "assert":
            self.require(statement)
        elif statement.keyword == "prove":
            self._prove(statement)

    def _prove(self, statement: tree.Check) -> None:
        operand, stops = self.evaluate(statement.value), self.frame.stops
        claim = self.condition(operand, "`prove`")
        parts = [*[stop.passes for stop in stops], claim]
        self._assume(all_equations([part.if_false for part in parts]), lasting=False)
        calls = [PartialCall(span, callee, passes.term) for span, callee, passes in stops]
        stops.clear()
        self.steps.prove(self.place(statement.span, operand), claim.term, calls)

    def _assume(self, equations: Equations, *, lasting: bool = True) -> None:
        if equations:
            self.assumptions.assume(guarded(equations, self.frame.guard), lasting=lasting)

    def requiring(self, condition: Lowered) -> None:
        self._assume(condition.if_true)

    def assuming(self, equations: Equations) -> None:
        self.assumptions.assume(equations)

    def assigned(self, name: str) -> None:
        for waiting in self._waiting.get(name, ()):
            if all(read in self.frame.variables for read in self.table.reads[waiting.value]):
                self.require(waiting)
