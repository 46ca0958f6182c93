"""S-expressions to engine terms, with sorts checked and `let` and `define-fun` expanded.

Each group is read by a generator that yields the generators of the groups it needs and is sent
their meanings. `Elaborator.term` drives them from a list, so depth costs no stack.
"""

import re
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from slint_dsl.smtlib import literals
from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.foreign import unknown_name
from slint_dsl.smtlib.literals import numeral_at, symbol_at, symbol_name
from slint_dsl.smtlib.meanings import Meaning, SortName, sort_of
from slint_dsl.smtlib.reader import Group, shortened
from slint_dsl.smtlib.symbols import Alias, Constant, Macro, Symbols
from slint_dsl.smtlib.theory import (
    CONSTANTS,
    OPERATORS,
    TRANSDUCER_OPERATORS,
    Operator,
    indexed_operator,
)
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.support import budget
from slint_engine.terms.charset import SMTLIB_CHARS

_Place: TypeAlias = tuple[Group, int]
_Task: TypeAlias = "Generator[_Task, Meaning, Meaning]"


@dataclass
class _Scope:
    """A command's term, or one expansion of a macro."""

    bound: dict[str, Meaning]
    known: dict[Group, Meaning] = field(default_factory=dict)
    in_macro: bool = False


class Elaborator:
    def __init__(self, symbols: Symbols, *, legacy: bool) -> None:
        self._symbols = symbols
        self._legacy = legacy
        self._literals: dict[str, Meaning] = {}
        self._extra: Mapping[str, Operator] = {}
        self._expanding: set[Macro] = set()
        self.first_hex_escape: Span | None = None
        r"""The first `\x41` that was read as four characters."""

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
        self._expanding.clear()
        scope = _Scope(dict(parameters or {}), in_macro=bool(parameters))
        tasks = [self._item(parent, index, scope, sort)]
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

    def _item(self, parent: Group, index: int, scope: _Scope, sort: SortName | None) -> _Task:
        meaning = self._ready(parent, index, scope) or (yield self._group(parent, index, scope))
        if sort is not None and sort_of(meaning) != sort:
            message = f"expected a term of sort {sort}, not {sort_of(meaning)}"
            raise ScriptError("type", message, parent.span_of(index))
        return meaning

    def _ready(self, parent: Group, index: int, scope: _Scope) -> Meaning | None:
        """The meaning of an atom, or of a group that was read before."""
        item = parent.items[index]
        if isinstance(item, Group):
            return scope.known.get(item)
        try:
            return self._literals.get(item) or self._atom(item, parent.starts[index], scope)
        except ScriptError as error:
            raise error.at(parent.span_of(index)) from None

    def _atom(self, token: str, offset: int, scope: _Scope) -> Meaning:
        if token[0] == '"':
            if not (self._legacy or self.first_hex_escape) and (
                found := literals.HEX_ESCAPE.search(token)
            ):
                self.first_hex_escape = Span(offset + found.start(), offset + found.end())
            self._literals[token] = t.Text(literals.string_value(token, legacy=self._legacy))
            return self._literals[token]
        if literals.is_numeral(token):
            self._literals[token] = t.Number(literals.numeral_value(token))
            return self._literals[token]
        name = symbol_name(token)
        if meaning := scope.bound.get(name):
            return meaning
        entry = self._symbols.entries.get(name)
        if isinstance(entry, Constant | Alias):
            if entry.meaning is None:
                raise ScriptError(
                    "unsupported",
                    f"a constant of sort RegLan is supported only once `(assert (= {token} ...))` "
                    "has defined it",
                )
            return entry.meaning
        if name in CONSTANTS:
            return CONSTANTS[name]
        if entry or name in OPERATORS or name in self._extra:
            raise ScriptError("type", f"`{name}` is a function, and needs arguments")
        if token[0] == "-" and literals.is_numeral(token[1:]):
            return t.Number(-literals.numeral_value(token[1:]))
        known = [*scope.bound, *self._symbols.entries, *CONSTANTS]
        raise unknown_name("constant", name or token, known)

    def _group(self, parent: Group, index: int, scope: _Scope) -> _Task:
        group = parent.items[index]
        assert isinstance(group, Group)
        try:
            match group.items:
                case ["let", *_]:
                    meaning = yield from self._let(group, scope)
                case ["!", _, _, *_]:
                    meaning = yield from self._annotated(group, scope)
                case ["as", _, _]:
                    meaning = yield from self._item(
                        group, 1, scope, self._symbols.sort_at(group, 2)
                    )
                case ["_", _, *_]:
                    meaning = _character(group)
                case []:
                    raise ScriptError("syntax", "expected a term, not `()`")
                case _:
                    meaning = yield from self._application(group, scope)
        except ScriptError as error:
            raise error.at(group.span) from None
        scope.known[group] = meaning
        return meaning

    def _application(self, call: Group, scope: _Scope) -> _Task:
        callee = self._callee(call, scope)
        places = _operand_places(call, isinstance(callee, Operator) and callee.associative)
        operands = []
        for group, at in places:
            operands.append(self._ready(group, at, scope) or (yield self._group(group, at, scope)))
        if isinstance(callee, Operator):
            _check_sorts(call, places, _sorts_for(callee, len(places)), operands)
            return callee.apply(*operands)
        _check_sorts(call, places, list(callee.parameters.values()), operands)
        return (yield from self._expansion(callee, tuple(operands)))

    def _callee(self, group: Group, scope: _Scope) -> Operator | Macro:
        head = group.items[0]
        if isinstance(head, Group):
            return _indexed(head)
        name = symbol_name(head)
        found = OPERATORS.get(name) or self._symbols.entries.get(name) or self._extra.get(name)
        if isinstance(found, Operator | Macro):
            return found
        if found or name in scope.bound or name in CONSTANTS:
            error = ScriptError("type", f"`{name}` is a constant, and takes no arguments")
        elif name in TRANSDUCER_OPERATORS:
            error = ScriptError("unsupported", f"`{name}` is supported in `define-fun-rec` only")
        else:
            error = unknown_name("function", name or head, [*OPERATORS, *self._symbols.entries])
        raise error.at(group.span_of(0))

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
        if not scope.in_macro:
            for index in label_positions(group):
                self._symbols.declare(group, index, Alias(meaning, is_label=True))
        return meaning

    def _expansion(self, macro: Macro, operands: tuple[Meaning, ...]) -> _Task:
        if operands not in macro.expansions:
            budget.check()
            if macro in self._expanding:
                raise ScriptError("type", "a `define-fun` can't call itself")
            self._expanding.add(macro)
            scope = _Scope(dict(zip(macro.parameters, operands, strict=True)), in_macro=True)
            body = len(macro.definition.items) - 1
            macro.expansions[operands] = yield self._item(
                macro.definition, body, scope, macro.result
            )
            self._expanding.remove(macro)
        return macro.expansions[operands]


def label_positions(group: Group) -> list[int]:
    """Where the names stand in `(! term :named name …)`."""
    items = group.items
    if not (isinstance(items[2], str) and items[2][0] == ":") or items[-1] == ":named":
        raise ScriptError("syntax", "expected `(! term :named name)`", group.span)
    return [index + 1 for index in range(2, len(items)) if items[index] == ":named"]


def _character(group: Group) -> Meaning:
    match group.items:
        case ["_", "char", str(code)]:
            if re.fullmatch("#x[0-9a-fA-F]{1,5}", code) and int(code[2:], 16) in SMTLIB_CHARS:
                return t.Text(chr(int(code[2:], 16)))
            raise ScriptError("syntax", "expected a character from `#x0` to `#x2FFFF`")
    raise unknown_name("indexed constant", symbol_at(group, 1), ["char"])


def _indexed(head: Group) -> Operator:
    if head.head != "_" or len(head.items) < 3:
        arrays = head.items[:2] == ("as", "const")
        raise unknown_name("function", "Array" if arrays else shortened(head), []).at(head.span)
    name = symbol_at(head, 1)
    if name not in ("re.loop", "re.^", "divisible"):
        raise unknown_name("indexed function", name, ["re.loop", "re.^"]).at(head.span)
    operator = indexed_operator(name, [numeral_at(head, i) for i in range(2, len(head.items))])
    if operator is None:
        raise ScriptError("type", f"these are not indices that `{name}` takes", head.span)
    return operator


def _operand_places(call: Group, flatten: bool) -> list[_Place]:
    """Files nest an associative operator thousands deep; level by level, that is quadratic."""
    if not flatten:
        return [(call, index) for index in range(1, len(call.items))]
    places = []
    pending = _operand_places(call, False)[::-1]
    while pending:
        group, index = place = pending.pop()
        item = group.items[index]
        if isinstance(item, Group) and len(item.items) > 1 and item.items[0] == call.items[0]:
            pending += _operand_places(item, False)[::-1]
        else:
            places.append(place)
    return places


def _sorts_for(operator: Operator, count: int) -> tuple[SortName | None, ...]:
    sorts, surplus = operator.sorts, count - len(operator.sorts)
    if surplus > 0 and operator.variadic:
        return sorts + sorts[-1:] * surplus
    return sorts[:surplus] if -operator.optional <= surplus < 0 else sorts


def _check_sorts(
    call: Group, places: list[_Place], sorts: Sequence[SortName | None], operands: list[Meaning]
) -> None:
    if len(sorts) != len(operands):
        wanted = f"{len(sorts)} argument{'s' * (len(sorts) != 1)}"
        message = f"`{shortened(call.items[0])}` takes {wanted}, not {len(operands)}"
        raise ScriptError("type", message)
    common = None
    for (group, index), sort, operand in zip(places, sorts, operands, strict=True):
        found = sort_of(operand)
        if sort is None:
            sort = common = common or found
        if found != sort:
            name = shortened(call.items[0])
            message = f"argument {index} of `{name}` must be of sort {sort}, not {found}"
            raise ScriptError("type", message, group.span_of(index))
