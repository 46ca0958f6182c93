"""Infers the types of undeclared inputs from their uses, by unification.

A clash is passed over here: the first use wins, and lowering reports the others.
"""

from typing import TypeAlias

from slint_dsl.slint.builtins import BUILTINS
from slint_dsl.slint.names.table import SORTS, Entry, Table
from slint_dsl.slint.syntax import tree
from slint_engine.terms import Sort

_Type: TypeAlias = Entry | Sort | None
"""An entry stands for the type of that variable, or of the result of that `fn`."""

_OPERANDS = {
    **dict.fromkeys(("==>", "or", "and", "not"), Sort.BOOL),
    **dict.fromkeys(("<", "<=", ">", ">=", "+", "-", "*", "%"), Sort.INT),
    **dict.fromkeys(("in", "not in", "++", "|", "&", "~"), Sort.STRING),
}
_TESTS = ("<", "<=", ">", ">=", "in", "not in")


def infer_undeclared(file: tree.File, table: Table) -> None:
    """Sets the type of each undeclared input: `string` where nothing says otherwise."""
    unifier = _Unifier(table)
    for entry in table.callables.values():
        if isinstance(entry.statement, tree.Function):
            unifier.block(entry.statement.body, entry)
    unifier.block(file.statements, None)
    for entry in table.undeclared:
        found = unifier.find(entry)
        entry.sort = found if isinstance(found, Sort) else Sort.STRING


class _Unifier:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._same: dict[_Type, _Type] = {e: e.sort for e in table.entries if e.sort}

    def find(self, start: _Type) -> _Type:
        path = [start]
        while path[-1] in self._same:
            path.append(self._same[path[-1]])
        self._same.update(dict.fromkeys(path[:-1], path[-1]))
        return path[-1]

    def _unify(self, left: _Type, right: _Type) -> None:
        left, right = self.find(left), self.find(right)
        if left is right or left is None or right is None:
            return
        if isinstance(left, Entry):
            self._same[left] = right
        elif isinstance(right, Entry):
            self._same[right] = left

    def block(self, body: tuple[tree.Statement, ...], result: Entry | None) -> None:
        for statement in tree.nested(body):
            wanted: _Type = Sort.BOOL
            if isinstance(statement, tree.Assign):
                wanted = self._table.meaning.get(statement.target)
            elif isinstance(statement, tree.Check) and statement.keyword == "return":
                wanted = result
            for expression in tree.expressions(statement):
                self._unify(wanted, self._type(expression))

    def _type(self, node: tree.Expression) -> _Type:
        operands = [self._type(operand) for operand in tree.operands(node)]
        match node:
            case tree.Name():
                return self._table.meaning.get(node)
            case tree.Constant(_, value):
                return {str: Sort.STRING, int: Sort.INT, bool: Sort.BOOL}[type(value)]
            case tree.Group():
                return operands[0]
            case tree.Chain(_, ("==" | "!=",)):
                self._unify(*operands)
                return Sort.BOOL
            case tree.Chain(_, (operator, *_)) | tree.Prefix(_, operator):
                for operand in operands:
                    self._unify(operand, _OPERANDS[operator])
                return Sort.BOOL if operator in _TESTS else _OPERANDS[operator]
            case tree.Call(_, callee):
                parameters, result = self._signature(callee)
                for parameter, operand in zip(parameters, operands, strict=False):
                    self._unify(operand, parameter)
                return result
        return None

    def _signature(self, callee: tree.Name) -> tuple[list[_Type], _Type]:
        if entry := self._table.meaning.get(callee):
            if isinstance(entry.statement, tree.Function):
                return [self._table.meaning[p.name].sort for p in entry.statement.parameters], entry
            return [Sort.STRING], Sort.STRING
        if builtin := BUILTINS.get(callee.text):
            result = SORTS[builtin.result]
            return [SORTS.get(p.type, Sort.STRING) for p in builtin.parameters], result
        return [], None
