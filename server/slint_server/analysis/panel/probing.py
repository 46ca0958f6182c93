"""Finds the calls in an expression that work with positions, and their values in one run.

A program's terms have lost what is wanted here: constants are folded, and `slice` and `charAt` have
become `substring`. So each call is lowered again from the tree, over the variables of the run.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slint_dsl.program import Assignment
from slint_dsl.slint.compiler import Compilation
from slint_dsl.slint.lowering.declarations import Declarations
from slint_dsl.slint.lowering.expressions import Evaluator
from slint_dsl.slint.lowering.frame import Variables
from slint_dsl.slint.lowering.values import Lowered
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_engine.evaluate import Interpreter
from slint_engine.support import budget
from slint_engine.terms import Number, Text, Truth, Variable, build
from slint_server.analysis.answering.findings import Run, Value
from slint_server.analysis.panel.cells import Mark
from slint_server.analysis.panel.marks import POSITIONAL, mark_for

_MOST_BODIES = 50
"""For one expression. Functions that call one another twice would otherwise take for ever."""


class Probe(NamedTuple):
    mark: Mark
    subject: str
    written: Span
    """The expression that gives the subject."""
    variable: str | None
    """The file's input or variable that the subject is, also if a parameter stands for it."""
    reads: list[str]
    """The file's inputs and variables that the expression names."""


class _Scope(NamedTuple):
    variables: Variables
    origins: Mapping[str, str | None]
    """For a name that holds one of the file's variables, that variable."""

    def origin(self, node: tree.Expression) -> str | None:
        while isinstance(node, tree.Group):
            node = node.inner
        return self.origins.get(node.text) if isinstance(node, tree.Name) else None

    def reads(self, root: tree.Expression) -> list[str]:
        return list(dict.fromkeys(filter(None, map(self.origin, _inner_first(root)))))


def _inner_first(root: tree.Expression) -> list[tree.Expression]:
    found, pending = [], [root]
    while pending:
        found.append(pending.pop())
        pending += tree.operands(found[-1])
    return found[::-1]


class Prober:
    def __init__(self, compilation: Compilation, run: Run) -> None:
        assert compilation.program is not None
        self._table = compilation.table
        self._declarations = Declarations(compilation.text, compilation.tree, self._table)
        self._bodies = 0
        values = dict(run.inputs)
        variables: Variables = {
            each.name: Lowered(Variable(each.name, each.sort), False)
            for each in compilation.program.inputs
        }
        for step, outcome in zip(compilation.program.steps, run.outcomes, strict=False):
            if isinstance(step, Assignment) and outcome is not None:
                values[step.name] = outcome
                known = isinstance(step.value, Text | Number | Truth)
                term = build.constant(outcome) if known else Variable(step.name, step.value.sort)
                variables[step.name] = Lowered(term, known)
        self._interpreter = Interpreter(values)
        self._file = _Scope(variables, {name: name for name in variables})

    def probes(self, expression: tree.Expression) -> Iterator[Probe]:
        """In the order of evaluation, with those in the functions that it calls."""
        self._bodies = 0
        return self._in_expression(expression, self._file)

    def _lowered(self, node: tree.Expression, scope: _Scope) -> Lowered | None:
        frame = self._declarations.frame(scope.variables)
        meaning = Evaluator(self._declarations, frame).operand(node).meaning
        budget.check()
        # After an error, lowering goes on with a stand-in, whose value would be made up.
        failed = any(found.severity == "error" for found in frame.diagnostics)
        frame.diagnostics.clear()
        return meaning if isinstance(meaning, Lowered) and not failed else None

    def _value(self, node: tree.Expression, scope: _Scope) -> Value | None:
        lowered = self._lowered(node, scope)
        return self._interpreter.value(lowered.term) if lowered else None

    def _in_expression(self, root: tree.Expression, scope: _Scope) -> Iterator[Probe]:
        for call in (node for node in _inner_first(root) if isinstance(node, tree.Call)):
            if entry := self._table.meaning.get(call.callee):
                if isinstance(entry.statement, tree.Function):
                    yield from self._in_function(entry.statement, call, scope)
            elif call.callee.text in POSITIONAL:
                values = [self._value(node, scope) for node in (*call.arguments, call)]
                if None not in values:
                    *arguments, result = (value for value in values if value is not None)
                    mark = mark_for(call.callee.text, call.span, arguments, result)
                    subject = call.arguments[0]
                    origin, reads = scope.origin(subject), scope.reads(subject)
                    yield Probe(mark, str(arguments[0]), subject.span, origin, reads)

    def _in_function(
        self, function: tree.Function, call: tree.Call, caller: _Scope
    ) -> Iterator[Probe]:
        self._bodies += 1
        if self._bodies <= _MOST_BODIES:
            given = dict(
                zip((p.name.text for p in function.parameters), call.arguments, strict=True)
            )
            variables: Variables = {name: self._lowered(given[name], caller) for name in given}
            if None not in variables.values():
                origins = {name: caller.origin(given[name]) for name in given}
                yield from self._in_block(function.body, _Scope(variables, origins))

    def _in_block(self, body: Sequence[tree.Statement], scope: _Scope) -> Iterator[Probe]:
        pending = list(reversed(body))
        while pending:
            match pending.pop():
                case tree.Assign(_, target, value):
                    yield from self._in_expression(value, scope)
                    if (lowered := self._lowered(value, scope)) is None:
                        return
                    scope.variables[target.text] = lowered
                case tree.Check(_, keyword, value):
                    yield from self._in_expression(value, scope)
                    if keyword == "assert" and not self._value(value, scope):
                        return
                case tree.If(_, arms):
                    for arm in arms:
                        if arm.test:
                            yield from self._in_expression(arm.test, scope)
                        if (entered := not arm.test or self._value(arm.test, scope)) is None:
                            return
                        if entered:
                            pending += reversed(arm.body)
                            break
