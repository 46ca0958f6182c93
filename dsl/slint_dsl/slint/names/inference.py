"""Infers the types of undeclared inputs from their uses, by unification.

A clash is passed over here: the first use wins, and lowering reports the others.
"""

from typing import TypeAlias

from slint_dsl.program import Type
from slint_dsl.slint.builtins import overloads
from slint_dsl.slint.names.table import TYPES, Entry, Table
from slint_dsl.slint.syntax import tree

_Slot: TypeAlias = Entry | tuple[Entry, int] | Type | None
"""An entry stands for the type of that variable; with a number, for that result of a `fn`."""

_OPERANDS = {
    **dict.fromkeys(("==>", "or", "and", "not"), Type.BOOL),
    **dict.fromkeys(("+", "-", "*", "%"), Type.INT),
    **dict.fromkeys(("in", "not in", "++", "|", "&", "~"), Type.STRING),
}


def infer_undeclared(file: tree.File, table: Table) -> None:
    """Sets the type of each undeclared input: `string` where nothing says otherwise."""
    unifier = _Unifier(table)
    for entry in table.callables.values():
        if isinstance(entry.statement, tree.Function):
            unifier.block(entry.statement.body, entry)
    unifier.block(file.statements, None)
    for slot in unifier.ordered:
        unifier.unify(slot, Type.INT)
    for entry in table.undeclared:
        found = unifier.find(entry)
        entry.type = found if isinstance(found, Type) and found is not Type.LIST else Type.STRING


class _Unifier:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._same: dict[_Slot, _Slot] = {e: e.type for e in table.meaning.values() if e.type}
        self.ordered: list[_Slot] = []
        """What `<` and its kin compare: integers, unless something shows them to be strings."""

    def find(self, start: _Slot) -> _Slot:
        path = [start]
        while path[-1] in self._same:
            path.append(self._same[path[-1]])
        self._same.update(dict.fromkeys(path[:-1], path[-1]))
        return path[-1]

    def unify(self, left: _Slot, right: _Slot) -> None:
        left, right = self.find(left), self.find(right)
        if left == right or left is None or right is None:
            return
        if not isinstance(left, Type):
            self._same[left] = right
        elif not isinstance(right, Type):
            self._same[right] = left

    def block(self, body: tuple[tree.Statement, ...], function: Entry | None) -> None:
        for statement in tree.nested(body):
            for expression in tree.expressions(statement):
                for index, found in enumerate(self._slots(expression, statement)):
                    self.unify(self._wanted(statement, function, index), found)

    def _wanted(self, statement: tree.Statement, function: Entry | None, index: int) -> _Slot:
        if isinstance(statement, tree.Assign):
            targets = statement.targets
            return self._table.meaning.get(targets[index]) if index < len(targets) else None
        if isinstance(statement, tree.Check) and statement.keyword == "return":
            return (function, index) if function else None
        return Type.BOOL

    def _slots(self, node: tree.Expression, statement: tree.Statement) -> list[_Slot]:
        """One for each result of a statement's whole expression."""
        if isinstance(node, tree.Several):
            return [self._slot(value) for value in node.values]
        first = self._slot(node)
        count = len(statement.targets) if isinstance(statement, tree.Assign) else 1
        return [(first[0], i) for i in range(count)] if isinstance(first, tuple) else [first]

    def _slot(self, node: tree.Expression) -> _Slot:
        operands = [self._slot(operand) for operand in tree.operands(node)]
        match node:
            case tree.Name():
                return self._table.meaning.get(node)
            case tree.Constant(_, value):
                return {str: Type.STRING, int: Type.INT, bool: Type.BOOL}[type(value)]
            case tree.Group() | tree.Lambda():
                return operands[0]
            case tree.Chain(_, (operator, *_)) | tree.Prefix(_, operator):
                return self._operation(operator, operands)
            case tree.Call(_, callee):
                return self._applied(*self._signature(callee, operands), operands)
            case tree.Conditional(_, tests):
                return self._applied([Type.BOOL, operands[-1]] * len(tests), operands[-1], operands)
            case tree.ListLiteral():
                return self._applied([Type.STRING] * len(operands), Type.LIST, operands)
            case tree.Index():
                return self._applied([Type.LIST, Type.INT], Type.STRING, operands)
        return None

    def _applied(self, parameters: list[_Slot], result: _Slot, operands: list[_Slot]) -> _Slot:
        for parameter, operand in zip(parameters, operands, strict=False):
            self.unify(operand, parameter)
        return result

    def _operation(self, operator: str, operands: list[_Slot]) -> _Slot:
        if operator not in _OPERANDS:
            self.unify(*operands)
            self.ordered += operands * (operator not in ("==", "!="))
            return Type.BOOL
        wanted = _OPERANDS[operator]
        if operator == "++" and Type.LIST in map(self.find, operands):
            wanted = Type.LIST
        result = Type.BOOL if operator in ("in", "not in") else wanted
        return self._applied([wanted] * len(operands), result, operands)

    def _signature(self, callee: tree.Name, operands: list[_Slot]) -> tuple[list[_Slot], _Slot]:
        meaning = self._table.meaning
        if entry := meaning.get(callee):
            if isinstance(entry.statement, tree.Function):
                return [meaning[p.name].type for p in entry.statement.parameters], (entry, 0)
            return [Type.STRING], Type.STRING
        first = self.find(operands[0]) if operands else None
        for builtin in overloads(callee.text):
            # A lambda's slot is that of its body.
            kinds = [each.type.rpartition(" ")[2] for each in builtin.parameters]
            parameters: list[_Slot] = [TYPES.get(kind, Type.STRING) for kind in kinds]
            if first is not Type.LIST or Type.LIST in parameters:
                return parameters, builtin.result_type
        return [], None
