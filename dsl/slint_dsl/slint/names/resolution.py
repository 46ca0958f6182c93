"""Gives each name its meaning, and checks single assignment along every path.

Paths are not enumerated. One pass keeps, for each name assigned so far, its first assignment and,
if some path misses it, the block that shows that path.
"""

from typing import NamedTuple

from slint_dsl.slint.names.declaring import bind, declare_all
from slint_dsl.slint.names.finding import Finder
from slint_dsl.slint.names.reports import Gap, Reporter
from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Diagnostic, Span, error
from slint_dsl.source.suggestions import closest, unknown_word


class _Assigned(NamedTuple):
    first: Span
    gap: Gap | None = None


def resolve(file: tree.File, table: Table, reporter: Reporter) -> list[Diagnostic]:
    """Fills in `table`, which has the file's imports already."""
    diagnostics = list(declare_all(file, table))
    garbled = {
        name.text
        for statement in (tree.nested(file.statements, functions=True) if file.broken else ())
        if isinstance(statement, tree.Broken)
        for name in statement.value.names
    }
    # The file's own variables come first, so that a `fn` which names one can be told so.
    declared = [entry.statement for entry in table.entries if entry.is_declaration]
    functions = [node for node in declared if isinstance(node, tree.Function)]
    for function in functions if table.is_library else [None, *functions]:
        scope = _Scope(function, table, reporter, garbled)
        scope.check(function.body if function else file.statements)
        diagnostics += scope.diagnostics
    for node in declared:
        if isinstance(node, tree.RegexDeclaration):
            diagnostics += _Scope(None, table, reporter, garbled).check_regex(node)
    return diagnostics


class _Scope:
    """The body of one `fn`, or all that is outside them."""

    def __init__(
        self, function: tree.Function | None, table: Table, reporter: Reporter, garbled: set[str]
    ) -> None:
        self._function = function
        self._table = table
        self._reporter = reporter
        self._garbled = garbled
        """Names in text that did not parse. It may define them, so they get no more errors."""
        self._variables = {} if function else table.variables
        self._finder = Finder(table, self._variables, function)
        self._assigned: dict[str, _Assigned] = {}
        self._waiting: list[tuple[tree.Check, tree.Name]] = []
        self.diagnostics: list[Diagnostic] = []

    def check(self, body: tuple[tree.Statement, ...]) -> None:
        table, variables, function = self._table, self._variables, self._function
        if function:
            self.diagnostics += bind(function, function.parameters, table, variables)
        for statement in tree.nested(body):
            for name in statement.targets if isinstance(statement, tree.Assign) else ():
                entry = variables.get(name.text) or table.add(
                    Entry(name.text, "variable", statement, function), variables
                )
                table.define(name, entry)
        self._block(body, outermost=function is None)
        self._settle_forward_asserts()

    def check_regex(self, declaration: tree.RegexDeclaration) -> list[Diagnostic]:
        for name in self._finder.variables(declaration.value, declaration, pattern=True):
            if entry := self._variables.get(name.text):
                self._table.use(name, entry)
            elif name.text not in self._garbled and not self._table.lacks_imports:
                message = f"there is no regex or automaton named `{name.text}`"
                meant = closest(name.text, self._table.languages)
                advice = "an imported declaration cannot read its file's variables"
                advice = advice if self._table.is_library else ""
                self.diagnostics.append(unknown_word(name.span, "type", message, meant, advice))
        return self.diagnostics

    def _block(self, body: tuple[tree.Statement, ...], *, outermost: bool = False) -> list[str]:
        """Checks a block, and gives the names that it assigns."""
        assigned: list[str] = []
        for statement in body:
            if isinstance(statement, tree.Assign):
                self._read(statement.value, statement)
                for name in statement.targets:
                    assigned += self._assign(statement, name)
            elif isinstance(statement, tree.Check):
                may_wait = outermost and statement.keyword == "assert"
                self._read(statement.value, statement, may_wait=may_wait)
                if statement.keyword == "return" and not self._function:
                    message = "`return` only ends a `fn`"
                    self.diagnostics.append(error(statement.span, "syntax", message))
            elif isinstance(statement, tree.If):
                assigned += self._if(statement)
            elif isinstance(statement, tree.Broken):
                self._read(statement.value, statement)
        return assigned

    def _assign(self, statement: tree.Assign, name: tree.Name) -> list[str]:
        entry, earlier = self._variables[name.text], self._assigned.get(name.text)
        if entry.kind != "variable" or earlier:
            first = earlier.first if earlier else entry.definitions[0]
            self.diagnostics.append(self._reporter.reassigned(statement, name, entry, first))
        if earlier and earlier.gap is None:
            return []
        self._assigned[name.text] = _Assigned(name.span)
        return [name.text]

    def _if(self, statement: tree.If) -> list[str]:
        before = self._assigned
        outcomes: dict[tree.Arm, dict[str, _Assigned]] = {}
        for arm in statement.arms:
            self._assigned = before
            if arm.test:
                self._read(arm.test, statement)
            self._assigned = dict(before)
            assigned = self._block(arm.body)
            if not (self._function and tree.always_returns(arm.body)):
                outcomes[arm] = {name: self._assigned[name] for name in assigned}
        self._assigned = before
        names = dict.fromkeys(name for outcome in outcomes.values() for name in outcome)
        for name in names:
            first = next(outcome[name].first for outcome in outcomes.values() if name in outcome)
            before[name] = _Assigned(first, _gap(name, statement, outcomes))
        return list(names)

    def _read(
        self, expression: tree.Expression, statement: tree.Statement, *, may_wait: bool = False
    ) -> None:
        reads: dict[str, None] = {}
        for name in self._finder.variables(expression, statement, pattern=False):
            repeated, reads[name.text] = name.text in reads, None
            entry = self._variables.get(name.text) or self._unknown(name, statement, repeated)
            if entry is None:
                continue
            self._table.use(name, entry)
            state = self._assigned.get(name.text)
            if entry.kind != "variable" or (state and state.gap is None):
                continue
            if repeated or name.text in self._garbled:
                continue
            if state and state.gap:
                self.diagnostics.append(
                    self._reporter.partly_assigned(name, state.first, state.gap)
                )
            elif may_wait and isinstance(statement, tree.Check):
                self._waiting.append((statement, name))
            else:
                self.diagnostics.append(self._reporter.not_yet_assigned(name, entry, statement))
        self._table.reads[expression] = tuple(reads)

    def _unknown(self, name: tree.Name, statement: tree.Statement, repeated: bool) -> Entry | None:
        if name.text in self._garbled:
            return None
        if self._function is None:
            entry = self._table.add(Entry(name.text, "input", statement), self._variables)
            self._table.undeclared.append(entry)
            return entry
        if self._function.sound and not repeated and not self._table.lacks_imports:
            self.diagnostics.append(self._reporter.unseen(name, self._function, self._variables))
        return None

    def _settle_forward_asserts(self) -> None:
        waits: dict[tree.Check, list[tree.Name]] = {}
        for statement, name in self._waiting:
            first, gap = self._assigned[name.text]
            if gap:
                self.diagnostics.append(self._reporter.partly_assigned(name, first, gap))
            else:
                waits.setdefault(statement, []).append(name)
        self._table.forward.update(waits)
        self.diagnostics += [self._reporter.forward_assert(*wait) for wait in waits.items()]


def _gap(
    name: str, statement: tree.If, outcomes: dict[tree.Arm, dict[str, _Assigned]]
) -> Gap | None:
    for arm, outcome in outcomes.items():
        if name not in outcome:
            return arm
        if outcome[name].gap:
            return outcome[name].gap
    return statement if statement.arms[-1].test else None
