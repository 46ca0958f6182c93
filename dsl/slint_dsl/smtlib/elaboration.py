"""S-expressions to engine terms, with sorts checked and `let` and `define-fun` expanded.

Each group is read by a generator that yields the generators of the groups it needs and is sent
their meanings. `_run` drives them from a list, so depth costs no stack.
"""

from collections.abc import Generator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

from slint_dsl.smtlib import literals
from slint_dsl.smtlib.errors import NotConstantError, ScriptError
from slint_dsl.smtlib.escapes import OLD_NAMES, Spelling
from slint_dsl.smtlib.extensions import EXTRA_CONSTANTS, EXTRA_OPERATORS
from slint_dsl.smtlib.foreign import unknown_name
from slint_dsl.smtlib.indexed import indexed_constant, indexed_operator
from slint_dsl.smtlib.literals import symbol_at, symbol_name
from slint_dsl.smtlib.meanings import Meaning, SortName, sort_of
from slint_dsl.smtlib.reader import Group
from slint_dsl.smtlib.signatures import check_sorts, operand_places, sorts_for
from slint_dsl.smtlib.stand_ins import Postponed, StandIns, UninterpretedFunction
from slint_dsl.smtlib.symbols import Body, Constant, Definition, Symbols
from slint_dsl.smtlib.theory import CONSTANTS, OPERATORS, TRANSDUCER_OPERATORS, Operator
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.support import budget

_Task: TypeAlias = "Generator[_Task, Meaning, Meaning]"

_OPERATORS = OPERATORS | EXTRA_OPERATORS
_CONSTANTS = CONSTANTS | EXTRA_CONSTANTS


@dataclass
class _Scope:
    """A command's term, or one expansion of a definition."""

    bound: dict[str, Meaning]
    is_legacy: bool
    horizon: int | None = None
    """Names declared from this mark on are out of scope."""
    declares_labels: bool = False
    known: dict[Group, Meaning] = field(default_factory=dict)


class Elaborator:
    """Reads the terms of one script."""

    def __init__(self, symbols: Symbols, stand_ins: StandIns, spelling: Spelling) -> None:
        self._symbols = symbols
        self._stand_ins = stand_ins
        self._spelling = spelling
        self._literals: dict[str, Meaning] = {}
        """Those that mean the same in both spellings."""
        self._extra: Mapping[str, Operator] = {}

    def term(
        self,
        parent: Group,
        index: int,
        sort: SortName | None = None,
        *,
        parameters: Mapping[str, Meaning] | None = None,
        operators: Mapping[str, Operator] | None = None,
    ) -> Meaning:
        """The meaning of an item of `parent`, which may use further parameters and operators."""
        self._extra = operators or {}
        is_legacy = self._spelling.is_legacy
        scope = _Scope(dict(parameters or {}), is_legacy, declares_labels=not parameters)
        return _run(self._item(parent, index, scope, sort))

    def meaning_of(self, definition: Definition) -> Meaning:
        """Of one without parameters."""
        return _run(self._expansion(definition, ()))

    def body(self, parent: Group, index: int) -> Body:
        """An item that has just been read, for a definition to read again."""
        return Body(parent, index, self._symbols.mark(), self._spelling.is_legacy)

    def _item(self, parent: Group, index: int, scope: _Scope, sort: SortName | None) -> _Task:
        meaning = self._ready(parent, index, scope) or (yield self._task(parent, index, scope))
        if sort is not None and sort_of(meaning) != sort:
            message = f"expected a term of sort {sort}, not {sort_of(meaning)}"
            raise ScriptError("type", message, parent.span_of(index))
        return meaning

    def _ready(self, parent: Group, index: int, scope: _Scope) -> Meaning | None:
        """The meaning of an item, unless that takes a task."""
        item = parent.items[index]
        if isinstance(item, Group):
            return scope.known.get(item)
        try:
            return self._literals.get(item) or self._atom(item, parent.starts[index], scope)
        except ScriptError as error:
            raise error.at(parent.span_of(index)) from None

    def _atom(self, token: str, offset: int, scope: _Scope) -> Meaning | None:
        """`None` for a definition whose body has to be read first."""
        if token[0] == '"':
            text = t.Text(literals.string_value(token, legacy=scope.is_legacy))
            if "\\" in token:
                self._spelling.note(token, offset)
            else:
                self._literals[token] = text
            return text
        if literals.is_numeral(token):
            self._literals[token] = t.Number(literals.numeral_value(token))
            return self._literals[token]
        name = symbol_name(token)
        if meaning := scope.bound.get(name):
            return meaning
        entry = self._symbols.lookup(name, scope.horizon)
        if isinstance(entry, Constant):
            return entry.meaning or self._undefined_language(token, offset)
        if isinstance(entry, Definition) and not entry.parameters:
            return entry.expansions.get(())
        if not entry and name in _CONSTANTS:
            self._spelling.has_old_name |= name in OLD_NAMES
            return _CONSTANTS[name]
        if entry or name in _OPERATORS or name in self._extra:
            raise ScriptError("type", f"`{name}` is a function, and needs arguments")
        if token[0] == "-" and literals.is_numeral(token[1:]):
            return t.Number(-literals.numeral_value(token[1:]))
        known = [*scope.bound, *self._symbols.entries, *CONSTANTS]
        raise unknown_name("constant", name or token, known)

    def _undefined_language(self, token: str, offset: int) -> Meaning:
        message = (
            f"a constant of sort RegLan is supported only once `(assert (= {token} ...))` "
            "has defined it"
        )
        refusal = NotConstantError(message, "RegLan")
        refusal.at(Span(offset, offset + len(token)))
        return self._stand_ins.postponed(Postponed(refusal))

    def _task(self, parent: Group, index: int, scope: _Scope) -> _Task:
        item = parent.items[index]
        try:
            if isinstance(item, str):
                definition = self._symbols.entries[symbol_name(item)]
                assert isinstance(definition, Definition)
                return (yield from self._expansion(definition, ()))
            match item.items:
                case ["let", *_]:
                    meaning = yield from self._let(item, scope)
                case ["!", _, _, *_]:
                    meaning = yield from self._annotated(item, scope)
                case ["as", _, _]:
                    meaning = yield from self._item(item, 1, scope, self._symbols.sort_at(item, 2))
                case ["_", _, *_]:
                    meaning = indexed_constant(item)
                case []:
                    raise ScriptError("syntax", "expected a term, not `()`")
                case _:
                    meaning = yield from self._application(item, scope)
        except ScriptError as error:
            raise error.at(parent.span_of(index)) from None
        scope.known[item] = meaning
        return meaning

    def _application(self, call: Group, scope: _Scope) -> _Task:
        callee, stated = self._callee(call, scope)
        places = operand_places(call, isinstance(callee, Operator) and callee.associative)
        operands = []
        for group, at in places:
            operands.append(self._ready(group, at, scope) or (yield self._task(group, at, scope)))
        if isinstance(callee, Operator):
            check_sorts(call, places, sorts_for(callee, len(places)), operands)
            meaning = self._applied(callee, operands, call.span)
        else:
            check_sorts(call, places, list(callee.parameters.values()), operands)
            meaning = yield from self._expansion(callee, tuple(operands))
        if stated and sort_of(meaning) != stated:
            raise ScriptError("type", f"expected a term of sort {stated}, not {sort_of(meaning)}")
        return meaning

    def _applied(self, operator: Operator, operands: list[Meaning], span: Span) -> Meaning:
        apply = partial(operator.apply, self._stand_ins) if operator.is_partial else operator.apply
        try:
            return apply(*operands)
        except NotConstantError as refusal:
            refusal.at(span)
            return self._stand_ins.postponed(Postponed(refusal, apply, tuple(operands)))

    def _callee(self, call: Group, scope: _Scope) -> tuple[Operator | Definition, SortName | None]:
        """Also gives the sort of the result, if `(as name sort)` states it."""
        match call.items[0]:
            case Group(["as", "const", _]) as head if not self._symbols.lookup("const"):
                raise unknown_name("function", "Array", []).at(head.span)
            case Group(["as", _, _]) as head:
                return self._function(head, 1, scope), self._symbols.sort_at(head, 2)
        return self._function(call, 0, scope), None

    def _function(self, parent: Group, index: int, scope: _Scope) -> Operator | Definition:
        item = parent.items[index]
        if isinstance(item, Group):
            return indexed_operator(item)
        name = symbol_name(item)
        entry = self._symbols.lookup(name, scope.horizon)
        if isinstance(entry, UninterpretedFunction):
            return Operator.uninterpreted(entry)
        if isinstance(entry, Operator) or (isinstance(entry, Definition) and entry.parameters):
            return entry
        extra = self._extra if scope.horizon is None else {}
        if operator := extra.get(name) or _OPERATORS.get(name):
            self._spelling.has_old_name |= name in OLD_NAMES
            return operator
        if entry or name in scope.bound or name in _CONSTANTS:
            error = ScriptError("type", f"`{name}` is a constant, and takes no arguments")
        elif name in TRANSDUCER_OPERATORS:
            error = ScriptError("unsupported", f"`{name}` is supported in `define-fun-rec` only")
        else:
            error = unknown_name("function", name or item, [*_OPERATORS, *self._symbols.entries])
        raise error.at(parent.span_of(index))

    def _let(self, group: Group, scope: _Scope) -> _Task:
        group.expect(3, "(let ((name term) ...) term)")
        values: dict[str, Meaning] = {}
        for pair in group.group(1, "a list of bindings").groups("`(name term)`", 2):
            name = symbol_at(pair, 0)
            if name in values:
                raise ScriptError("type", f"this `let` binds `{name}` twice", pair.span)
            values[name] = yield from self._item(pair, 1, scope, None)
        hidden = {name: scope.bound[name] for name in values if name in scope.bound}
        scope.bound.update(values)
        meaning = yield from self._item(group, 2, scope, None)
        for name in values:
            del scope.bound[name]
        scope.bound.update(hidden)
        return meaning

    def _annotated(self, group: Group, scope: _Scope) -> _Task:
        meaning = yield from self._item(group, 1, scope, None)
        if scope.declares_labels:
            body = None if scope.bound else self.body(group, 1)
            for index in label_positions(group):
                label = Definition({}, sort_of(meaning), body, {(): meaning}, is_label=True)
                self._symbols.declare(group, index, label)
        return meaning

    def _expansion(self, definition: Definition, operands: tuple[Meaning, ...]) -> _Task:
        if operands not in definition.expansions:
            budget.check()
            if definition.body is None:
                message = "this was defined while a RegLan constant had a definition that is gone"
                raise ScriptError("unsupported", message)
            parent, index, horizon, is_legacy = definition.body
            bound = dict(zip(definition.parameters, operands, strict=True))
            scope = _Scope(bound, is_legacy, horizon)
            definition.expansions[operands] = yield self._item(
                parent, index, scope, definition.result
            )
        return definition.expansions[operands]


def _run(task: _Task) -> Meaning:
    tasks = [task]
    meaning: Meaning | None = None
    while True:
        try:
            tasks.append(next(tasks[-1]) if meaning is None else tasks[-1].send(meaning))
            meaning = None
        except StopIteration as finished:
            tasks.pop()
            result: Meaning = finished.value
            if not tasks:
                return result
            meaning = result


def label_positions(group: Group) -> list[int]:
    """Where the names stand in `(! term :named name …)`."""
    items = group.items
    if not (isinstance(items[2], str) and items[2][0] == ":") or items[-1] == ":named":
        raise ScriptError("syntax", "expected `(! term :named name)`", group.span)
    return [index + 1 for index in range(2, len(items)) if items[index] == ":named"]
