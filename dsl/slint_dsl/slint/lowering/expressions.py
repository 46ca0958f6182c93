"""Lowers an expression, operands first. An error is reported once, where it arises."""

from dataclasses import replace
from typing import Protocol

from slint_dsl.program import Body, Expression, Type
from slint_dsl.slint.builtins import BUILTINS, calling
from slint_dsl.slint.lowering import choices, operators, reuse
from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.symbols import Diagram
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values import machines, matching
from slint_dsl.slint.values.frame import Frame, Stop
from slint_dsl.slint.values.lowered import (
    UNKNOWN,
    Closure,
    Language,
    Lowered,
    Meaning,
    Operand,
    Results,
    after_a_stop,
    conjunction,
    expect,
    wrong_type,
)
from slint_dsl.source.diagnostics import Diagnostic, Note, SourceError, error
from slint_dsl.source.suggestions import closest, unknown_word
from slint_engine import terms as t
from slint_engine.terms import build
from slint_engine.terms import regex as r


class Declared(Protocol):
    """The declarations of the file and of its imports, each lowered when it is first needed."""

    table: Table
    lambdas: int
    """How many lambdas are being lowered, one inside another."""

    def language(self, entry: Entry, use: tree.Name) -> Language | None: ...

    def transducer(self, entry: Entry) -> tuple[Diagram, r.Regex] | None:
        """With its domain."""

    def inline(
        self, frame: Frame, node: tree.Call, entry: Entry, arguments: tuple[Lowered, ...]
    ) -> tuple[Lowered | Results | None, Body | None]: ...

    def spend(self) -> None:
        """Counts one inlined expression."""


class Evaluator:
    """Gives the meaning of expressions in one frame, and the program's record of them."""

    def __init__(self, declared: Declared, frame: Frame) -> None:
        self._declared = declared
        self._meaning = declared.table.meaning
        self._frame = frame

    def outermost(self, node: tree.Expression) -> Operand:
        """The whole expression of a statement."""
        table = self._declared.table
        if node in table.declarative or isinstance(node, tree.Invalid):
            return self.operand(node)
        return reuse.lowered(self._frame, node, table.reads[node], self.operand)

    def operand(self, node: tree.Expression) -> Operand:
        frame = self._frame
        if frame.is_inlined:
            self._declared.spend()
        if isinstance(node, tree.Group):
            operand = self.operand(node.inner)._replace(node=node)
        else:
            operand = self._compound(node)
        if isinstance(operand.meaning, Language) and frame.diagrams is not None:
            name = node.text if isinstance(node, tree.Name) else None
            frame.diagrams.append(Diagram(node.span, operand.meaning.regex, name))
        return operand

    def _compound(self, node: tree.Expression) -> Operand:
        operands: list[Operand] = []
        meaning: Meaning
        body = None
        try:
            if isinstance(node, tree.Conditional):
                meaning = choices.conditional(self._frame, node, self.operand, operands)
            elif isinstance(node, tree.Lambda):
                meaning = self._closure(node)
            else:
                operands = [self.operand(each) for each in tree.operands(node)]
                if isinstance(node, tree.Call):
                    meaning, body = self._call(node, operands)
                else:
                    meaning = self._lower(node, operands)
        except SourceError as failure:
            self._frame.diagnostics.append(failure.diagnostic)
            meaning = None
        term, type_ = (meaning.term, meaning.type) if isinstance(meaning, Lowered) else (None, None)
        variable = node.text if term and isinstance(node, tree.Name) else None
        callee = node.callee.text if isinstance(node, tree.Call) else None
        records = tuple([each.record for each in operands])
        record = Expression(node.span, term, type_, records, variable, callee, body)
        return Operand(node, meaning, record)

    def _lower(self, node: tree.Expression, operands: list[Operand]) -> Meaning:
        if isinstance(node, tree.Name):
            return self._name(node)
        if isinstance(node, tree.Constant):
            return Lowered(build.constant(node.value), True)
        if isinstance(node, tree.Chain):
            return operators.chain(self._frame, node, operands)
        if isinstance(node, tree.Prefix):
            return operators.prefix(self._frame, node, operands[0])
        if isinstance(node, tree.RegexLiteral):
            return matching.literal(node)
        if isinstance(node, tree.Repeat):
            return matching.repeat(node, operands[0])
        if isinstance(node, tree.Several):
            return _results(operands)
        if isinstance(node, (tree.ListLiteral, tree.Index)):
            from slint_dsl.slint.lowering import list_operators

            if isinstance(node, tree.Index):
                return list_operators.index(self._frame, node, *operands)
            return list_operators.literal(self._frame, node, operands)
        return None

    def _name(self, node: tree.Name) -> Meaning:
        entry = self._meaning.get(node)
        if entry is None:
            return None
        if entry.kind in ("regex", "automaton"):
            return self._declared.language(entry, node)
        try:
            value = self._frame.variables[node.text]
        except KeyError:
            return None
        if isinstance(value, Diagnostic):
            self._frame.variables[node.text] = None
            read = Note(node.span, f"`{node.text}` is read here")
            raise SourceError(replace(value, related=(*value.related, read)))
        return value

    def _closure(self, node: tree.Lambda) -> Closure:
        frame, declared, name = self._frame, self._declared, node.parameter.text

        def apply(element: Lowered) -> tuple[Operand, Lowered]:
            variables, stops = frame.variables, frame.stops
            frame.variables, frame.stops = variables.copy(), []
            frame.variables[name] = element
            declared.lambdas += 1
            try:
                return self.operand(node.body), conjunction([stop.passes for stop in frame.stops])
            finally:
                declared.lambdas -= 1
                frame.variables, frame.stops = variables, stops

        # No input can have this name.
        element = t.Variable(f"element {declared.lambdas}", t.Sort.STRING)
        return Closure(node, apply, Lowered(element, False))

    def _call(self, node: tree.Call, operands: list[Operand]) -> tuple[Meaning, Body | None]:
        if entry := self._meaning.get(node.callee):
            if isinstance(entry.statement, tree.Function):
                return self._own_function(node, entry, entry.statement, operands)
            return self._own_transducer(node, entry, operands), None
        builtin = calling.overload_for(node.callee.text, operands)
        if builtin is None and self._declared.table.lacks_imports:
            return None, None
        if builtin is None:
            raise SourceError(self._unknown_function(node.callee))
        result = calling.lower(self._frame, node, builtin, operands)
        return result if calling.has_known_type(node.callee.text, operands) else None, None

    def _unknown_function(self, name: tree.Name) -> Diagnostic:
        table = self._declared.table
        if name.text in table.languages:
            message = f"`{name.text}` is a language, not a function; write `… in {name.text}`"
            return error(name.span, "type", message)
        meant = closest(name.text, [*BUILTINS, *list(table.callables)[:200]])
        return unknown_word(name.span, "type", f"there is no function `{name.text}`", meant)

    def _own_function(
        self, node: tree.Call, entry: Entry, function: tree.Function, operands: list[Operand]
    ) -> tuple[Meaning, Body | None]:
        parameters = [self._meaning[binding.name] for binding in function.parameters]
        typed = [(p.name, p.type) for p in parameters if p.type]
        if not function.sound or len(typed) < len(parameters):
            return None, None
        signature = f"{entry.name}({', '.join(f'{name}: {each.value}' for name, each in typed)})"
        declaration = Note(function.name.span, f"`{entry.name}` is declared here")
        calling.check_count(node, len(typed), len(typed), signature, [declaration])
        arguments = [
            expect(operand, wanted, f"`{name}` in `{signature}`")
            for operand, (name, wanted) in zip(operands, typed, strict=True)
        ]
        return self._declared.inline(self._frame, node, entry, tuple(arguments))

    def _own_transducer(self, node: tree.Call, entry: Entry, operands: list[Operand]) -> Lowered:
        frame, signature = self._frame, f"{entry.name}(s: string): string"
        machine = self._declared.transducer(entry)
        calling.check_count(node, 1, 1, signature)
        subject = expect(operands[0], Type.STRING, f"`s` in `{signature}`")
        if machine is None:
            return UNKNOWN[Type.STRING]
        diagram, domain = machine
        output = machines.applied(frame, node, diagram, subject.term)
        if domain is not r.ANYTHING:
            passes = frame.folder.result(t.Matches(subject.term, domain), [subject], node.span)
            frame.stops.append(Stop(node.span, entry.name, passes))
            if passes.term is t.FALSE:
                return after_a_stop(Type.STRING)
        return frame.folder.result(output, [subject], node.span)


def _results(operands: list[Operand]) -> Results | None:
    values = []
    for node, meaning, _ in operands:
        if meaning is None:
            return None
        if not isinstance(meaning, Lowered):
            raise wrong_type(node, "each of several results is one value", meaning)
        values.append(meaning)
    return Results(tuple(values))
