"""Finds the calls in an expression that work with positions, pieces or matches in one run."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from slint_dsl.patterns.parser import read_literal
from slint_dsl.program import Body, Expression, Requirement, Type
from slint_dsl.slint.builtins import overloads
from slint_dsl.slint.compiler import Compilation
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import NoReturnError
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_server.analysis.answering.findings import Run
from slint_server.analysis.panel.cells import Mark
from slint_server.analysis.panel.marks import POSITIONAL, mark_for
from slint_server.analysis.panel.pieces import SEARCHING, match_marks, piece_marks
from slint_server.analysis.panel.replacements import REPLACING, changes_of, removal, writing

_MARKED = POSITIONAL | SEARCHING | REPLACING
_MOST_BODIES = 50
"""For one expression. Functions that call one another twice would otherwise take for ever."""

_Origins = Mapping[str, str | None]
"""For a name that holds one of the file's inputs or variables, that one."""


class Probe(NamedTuple):
    """A mark, and the string that it goes on."""

    mark: Mark
    subject: str
    term: Term
    """It tells that two expressions give the same subject."""
    written: Span
    """The expression that gives the subject."""
    variable: str | None
    """The file's input or variable that the subject is, also if a parameter stands for it."""
    reads: list[str]
    """The file's inputs and variables that the expression names."""
    source: Term | None = None
    """For the result of a replacement: the string that it was made from."""


class Prober:
    """Follows one run through the expressions that a program remembers."""

    def __init__(self, compilation: Compilation, run: Run) -> None:
        assert compilation.program is not None
        self._value = Interpreter(run.inputs).value
        self._source = compilation.source
        self._declared = compilation.table.callables
        self._origins = {name: name for name in compilation.table.variables}
        self._bodies = 0
        self._records: dict[Span, list[Expression]] = {}
        for step in compilation.program.steps:
            if step.expression:
                self._records.setdefault(step.expression.span, []).append(step.expression)

    def probes(self, expression: tree.Expression) -> Iterator[Probe]:
        """In the order of evaluation, with those in the file's own functions that it calls."""
        self._bodies = 0
        for record in self._records.get(tree.ungrouped(expression).span, ()):
            with suppress(NoReturnError):
                yield from self._in_expression(record, self._origins)

    def _in_expression(self, root: Expression, origins: _Origins) -> Iterator[Probe]:
        evaluated, pending = [], [root]
        while pending:
            if self._value((each := pending.pop()).guard):
                evaluated.append(each)
                pending += each.operands[:1] if self._takes_lambda(each) else each.operands
        for call in reversed(evaluated):
            budget.check()
            if call.body and call.body.span.file is None:
                given = [origins.get(argument.variable or "") for argument in call.operands]
                inner = dict(zip(call.body.parameters, given, strict=True))
                yield from self._in_body(call.body, inner)
            elif call.callee in _MARKED and call.callee not in self._declared:
                yield from self._probe(call.callee, call, origins)

    def _takes_lambda(self, call: Expression) -> bool:
        """A lambda's body has a value for each element, and so none to show."""
        if call.callee is None or call.callee in self._declared:
            return False
        return any("=>" in p.type for each in overloads(call.callee) for p in each.parameters)

    def _probe(self, name: str, call: Expression, origins: _Origins) -> Iterator[Probe]:
        subject = call.operands[0]
        if subject.type is not Type.STRING or subject.term is None:
            return
        named = sorted((each.span, each.variable) for each in subject.walk() if each.variable)
        reads = list(dict.fromkeys(filter(None, (origins.get(variable) for _, variable in named))))
        value, origin = str(self._value(subject.term)), origins.get(subject.variable or "")
        changes = (
            changes_of(call.term, value, self._value) if name in REPLACING and call.term else []
        )
        for mark in chain(removal(name, call.span, value, changes), self._marks(name, call, value)):
            budget.check()
            yield Probe(mark, value, subject.term, subject.span, origin, reads)
        if changes and call.term:
            result = str(self._value(call.term))
            for mark in writing(name, call.span, result, changes):
                yield Probe(mark, result, call.term, call.span, None, reads, subject.term)

    def _marks(self, name: str, call: Expression, subject: str) -> Iterable[Mark]:
        if name not in POSITIONAL | SEARCHING:
            return []
        second = call.operands[1]
        rest = [self._value(each.term) for each in call.operands[1:] if each.term]
        if second.term is None:
            return match_marks(
                name, call.span, subject, read_literal(self._source(second.span)), rest
            )
        if name == "split":
            return piece_marks(call.span, subject, str(rest[0]))
        return (
            [mark_for(name, call.span, [subject, *rest], self._value(call.term))]
            if call.term
            else []
        )

    def _in_body(self, body: Body, origins: _Origins) -> Iterator[Probe]:
        self._bodies += 1
        for step in body.steps if self._bodies <= _MOST_BODIES else ():
            if step.expression:
                yield from self._in_expression(step.expression, origins)
            if isinstance(step, Requirement) and step.kind == "assert" and self._fails(step):
                return

    def _fails(self, step: Requirement) -> bool:
        return bool(self._value(step.guard)) and not self._value(step.condition)
