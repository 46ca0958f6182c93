"""Tells the variables in an expression from the callables and languages that the file declares."""

from collections.abc import Mapping

from slint_dsl.slint.builtins import BUILTINS
from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.syntax import tree

_TAKE_PATTERNS = frozenset(
    name for name, each in BUILTINS.items() if any(p.type == "pattern" for p in each.parameters)
)


class Finder:
    def __init__(self, table: Table, variables: Mapping[str, Entry], *, in_function: bool) -> None:
        self._table = table
        self._variables = variables
        self._in_function = in_function
        self._found: list[tree.Name] = []
        self._declarative = False

    def variables(self, root: tree.Expression, *, pattern: bool) -> list[tree.Name]:
        """Resolves the declarations that `root` names, and gives its other names in order."""
        self._found, self._declarative = [], False
        self._visit(root, pattern)
        if self._declarative:
            self._table.declarative.add(root)
        return self._found

    def _visit(self, node: tree.Expression, pattern: bool) -> None:
        if type(node) is tree.Name:
            language = self._table.languages.get(node.text)
            # Only where a pattern is due does a language win over a variable of the file.
            wins = pattern and not self._in_function
            if language and (wins or node.text not in self._variables):
                self._use(node, language)
            else:
                self._found.append(node)
        elif type(node) is tree.Call:
            takes_pattern = not self._call(node.callee) and node.callee.text in _TAKE_PATTERNS
            for index, argument in enumerate(node.arguments):
                self._visit(argument, takes_pattern and index == 1)
        elif type(node) is tree.Chain:
            test = node.operators[0] in ("in", "not in")
            pattern = pattern or node.operators[0] in ("|", "&")
            for index, operand in enumerate(node.operands):
                self._visit(operand, index == 1 if test else pattern)
        elif type(node) is tree.Invalid:
            self._mention(node)
        elif type(node) is not tree.Constant:
            for operand in tree.operands(node):
                self._visit(operand, pattern)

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
