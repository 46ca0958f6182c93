"""Tells the variables in an expression from the callables and languages that the file declares."""

from collections.abc import Mapping

from slint_dsl.program import Type
from slint_dsl.slint.builtins import BUILTINS
from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.syntax import tree


class Finder:
    """Resolves what an expression names, but for the variables: their scope checks those."""

    def __init__(
        self, table: Table, variables: Mapping[str, Entry], function: tree.Function | None
    ) -> None:
        self._table = table
        self._variables = variables
        self._function = function
        self._elements: dict[str, Entry] = {}
        """The parameters of the lambdas around the node that is being visited."""
        self._found: list[tree.Name] = []
        self._declarative = False

    def variables(
        self, root: tree.Expression, statement: tree.Statement, *, pattern: bool
    ) -> list[tree.Name]:
        """Resolves the declarations that `root` names, and gives its other names in order."""
        self._found, self._declarative, self._statement = [], False, statement
        self._visit(root, pattern)
        if self._declarative:
            self._table.declarative.add(root)
        return self._found

    def _visit(self, node: tree.Expression, pattern: bool) -> None:
        if type(node) is tree.Name:
            self._name(node, pattern)
        elif type(node) is tree.Call:
            is_built_in = not self._call(node.callee)
            for index, argument in enumerate(node.arguments):
                self._visit(argument, is_built_in and self._takes_pattern(node.callee, index))
        elif type(node) is tree.Chain:
            test = node.operators[0] in ("in", "not in")
            pattern = pattern or node.operators[0] in ("|", "&")
            for index, operand in enumerate(node.operands):
                self._visit(operand, index == 1 if test else pattern)
        elif type(node) is tree.Lambda:
            self._lambda(node)
        elif type(node) is tree.Invalid:
            self._mention(node)
        elif type(node) is not tree.Constant:
            pattern = pattern and isinstance(node, (tree.Group, tree.Prefix, tree.Repeat))
            for operand in tree.operands(node):
                self._visit(operand, pattern)

    def _name(self, node: tree.Name, pattern: bool) -> None:
        language = self._table.languages.get(node.text)
        # Only where a pattern is due does a language win over a variable of the file.
        wins = pattern and not self._function
        if element := self._elements.get(node.text):
            self._table.use(node, element)
        elif language and (wins or node.text not in self._variables):
            self._use(node, language)
        else:
            self._found.append(node)

    def _takes_pattern(self, callee: tree.Name, index: int) -> bool:
        builtin = BUILTINS.get(callee.text) if index and self._table.languages else None
        return builtin is not None and any(
            each.type == "pattern" for each in builtin.parameters[index : index + 1]
        )

    def _lambda(self, node: tree.Lambda) -> None:
        name, outer = node.parameter, self._elements
        entry = Entry(name.text, "parameter", self._statement, self._function, Type.STRING)
        entry.scope = node.span
        self._table.define(name, self._table.add(entry, {}))
        self._elements = {**outer, name.text: entry}
        self._visit(node.body, False)
        self._elements = outer

    def _use(self, name: tree.Name, declaration: Entry) -> None:
        self._table.use(name, declaration)
        self._declarative = True

    def _call(self, name: tree.Name) -> Entry | None:
        if entry := self._table.callables.get(name.text):
            self._use(name, entry)
        return entry

    def _mention(self, broken: tree.Invalid) -> None:
        """Names in text that did not parse still count for an editor, but raise no errors."""
        for name in broken.callees:
            self._call(name)
        for name in broken.names:
            if entry := self._variables.get(name.text) or self._table.languages.get(name.text):
                self._table.use(name, entry)
