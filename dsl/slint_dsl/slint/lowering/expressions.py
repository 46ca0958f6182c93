"""Lowers an expression, operands first. An error is reported once, where it arises."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from slint_dsl.slint.builtins import BUILTINS
from slint_dsl.slint.editing.symbols import Diagram
from slint_dsl.slint.lowering import functions, languages, machines, operators, reuse
from slint_dsl.slint.lowering.frame import Frame, Stop
from slint_dsl.slint.lowering.values import UNKNOWN, Language, Lowered, Meaning, Operand
from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Diagnostic, Note, SourceError, error
from slint_dsl.source.suggestions import closest, unknown_word
from slint_engine import terms as t
from slint_engine.terms import Sort, build
from slint_engine.terms import regex as r
from slint_engine.terms.transducer import Transducer


class Declared(Protocol):
    """The file's declarations, each lowered when it is first needed."""

    table: Table

    def language(self, entry: Entry, use: tree.Name) -> Language | None: ...

    def transducer(self, entry: Entry) -> tuple[Diagram, r.Regex] | None:
        """With its domain."""

    def inline(
        self, frame: Frame, node: tree.Call, entry: Entry, arguments: tuple[Lowered, ...]
    ) -> Lowered | None: ...

    def spend(self) -> None:
        """Counts one inlined expression."""


class Evaluator:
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
        if frame.diagrams is None:
            self._declared.spend()
        try:
            meaning = self._lower(node)
        except SourceError as failure:
            frame.diagnostics.append(failure.diagnostic)
            meaning = None
        if isinstance(meaning, Language) and frame.diagrams is not None:
            name = node.text if isinstance(node, tree.Name) else None
            frame.diagrams.append(Diagram(node.span, meaning.regex, name))
        return Operand(node, meaning)

    def _lower(self, node: tree.Expression) -> Meaning:
        if isinstance(node, tree.Name):
            return self._name(node)
        if isinstance(node, tree.Constant):
            return Lowered(build.constant(node.value), True)
        if isinstance(node, tree.Call):
            return self._call(node, [self.operand(argument) for argument in node.arguments])
        if isinstance(node, tree.Chain):
            return operators.chain(self._frame, node, [self.operand(x) for x in node.operands])
        if isinstance(node, tree.Prefix):
            return operators.prefix(self._frame, node, self.operand(node.operand))
        if isinstance(node, tree.RegexLiteral):
            return languages.literal(node)
        return self.operand(node.inner).meaning if isinstance(node, tree.Group) else None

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

    def _call(self, node: tree.Call, operands: list[Operand]) -> Lowered | None:
        name = node.callee.text
        if entry := self._meaning.get(node.callee):
            if isinstance(entry.statement, tree.Function):
                return self._own_function(node, entry, entry.statement, operands)
            return self._transduce(node, self._declared.transducer(entry), operands)
        builtin = BUILTINS.get(name)
        if builtin is None:
            raise SourceError(self._unknown_function(node.callee))
        if builtin.kind == "transducer":
            return self._transduce(node, (machines.built_in(name), r.ANYTHING), operands)
        if len(operands) != len(builtin.parameters):
            least = sum(not parameter.optional for parameter in builtin.parameters)
            _check_count(node, least, len(builtin.parameters), builtin.signature)
        return functions.call(self._frame, node, builtin, operands)

    def _unknown_function(self, name: tree.Name) -> Diagnostic:
        table = self._declared.table
        if name.text in table.languages:
            message = f"`{name.text}` is a language, not a function; write `… in {name.text}`"
            return error(name.span, "type", message)
        meant = closest(name.text, [*BUILTINS, *list(table.callables)[:200]])
        return unknown_word(name.span, "type", f"there is no function `{name.text}`", meant)

    def _own_function(
        self, node: tree.Call, entry: Entry, function: tree.Function, operands: list[Operand]
    ) -> Lowered | None:
        parameters = [self._meaning[binding.name] for binding in function.parameters]
        typed = [(p.name, p.sort) for p in parameters if p.sort]
        if not function.sound or len(typed) < len(parameters):
            return None
        signature = f"{entry.name}({', '.join(f'{name}: {sort.value}' for name, sort in typed)})"
        declaration = Note(function.name.span, f"`{entry.name}` is declared here")
        _check_count(node, len(typed), len(typed), signature, [declaration])
        arguments = [
            functions.argument(operand, sort, name, signature)
            for operand, (name, sort) in zip(operands, typed, strict=True)
        ]
        return self._declared.inline(self._frame, node, entry, tuple(arguments))

    def _transduce(
        self, node: tree.Call, machine: tuple[Diagram, r.Regex] | None, operands: list[Operand]
    ) -> Lowered:
        frame, name = self._frame, node.callee.text
        signature = f"{name}(s: string): string"
        _check_count(node, 1, 1, signature)
        subject = functions.argument(operands[0], Sort.STRING, "s", signature)
        if machine is None:
            return UNKNOWN[Sort.STRING]
        diagram, domain = machine
        assert isinstance(diagram.value, Transducer)
        if frame.diagrams is not None:
            frame.diagrams.append(Diagram(node.callee.span, diagram.value, name, diagram.states))
        if domain is not r.ANYTHING:
            passes = frame.folder.result(t.Matches(subject.term, domain), [subject], node.span)
            frame.stops.append(Stop(node.span, name, passes))
            if passes.term is t.FALSE:
                # No run sees this value, so it must set off no error, as an empty needle would.
                return Lowered(t.Text("?"), True)
        return frame.folder.result(t.Apply(diagram.value, subject.term), [subject], node.span)


def _check_count(
    node: tree.Call, least: int, most: int, signature: str, related: Sequence[Note] = ()
) -> None:
    if not least <= len(node.arguments) <= most:
        wanted = f"{least} or {most}" if least < most else f"{most}"
        message = (
            f"`{node.callee.text}` takes {wanted} argument{'s' * (most != 1)}, "
            f"not {len(node.arguments)}: `{signature}`"
        )
        raise SourceError(error(node.span, "type", message, *related))
