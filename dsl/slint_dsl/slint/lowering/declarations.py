"""Lowers the file's declarations, each when it is first needed, and inlines calls.

A `fn` is lowered once with unknown arguments, which finds the errors of its own text, and then once
for each different list of arguments, which finds those that are the fault of a call.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from slint_dsl.slint.editing.symbols import Diagram
from slint_dsl.slint.lowering import languages, machines
from slint_dsl.slint.lowering.blocks import BodyRunner
from slint_dsl.slint.lowering.expressions import Evaluator
from slint_dsl.slint.lowering.folding import Folder
from slint_dsl.slint.lowering.frame import Frame, Stop, Variables
from slint_dsl.slint.lowering.values import UNKNOWN, Equations, Language, Lowered
from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.syntax import tree
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Diagnostic, Note, SourceError, Span, error
from slint_dsl.source.suggestions import arrows
from slint_engine.terms import TRUE, Sort, Variable
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer


class _Inlined(NamedTuple):
    result: Lowered | None
    passes: Lowered
    diagnostics: tuple[Diagnostic, ...]


class _ExplosionError(Exception):
    """Inlining is past a limit. It unwinds to the outermost call."""


class Declarations:
    def __init__(self, text: str, file: tree.File, table: Table) -> None:
        self.table = table
        self.diagnostics: list[Diagnostic] = []
        self.diagrams: list[Diagram] = []
        self._text = text
        self._folder = Folder()
        self._constants = _Constants(self, file)
        self._open: list[Entry] = []
        """The declarations that are being lowered, each needed by the one before."""
        self._languages: dict[Entry, Language | None] = {}
        self._transducers: dict[Entry, tuple[Diagram, Regex] | None] = {}
        self._results: dict[Entry, Lowered | None] = {}
        self._own_faults: set[tuple[Span, str]] = set()
        self._inlined: dict[tuple[Entry, tuple[Lowered, ...]], _Inlined] = {}
        self._allowance = limits.MAX_INLINED_EXPRESSIONS

    def frame(self, variables: Variables) -> Frame:
        """A frame outside every `fn`, whose findings are the file's."""
        return Frame(
            self._text,
            self._folder,
            variables,
            diagnostics=self.diagnostics,
            diagrams=self.diagrams,
        )

    def lower_all(self) -> None:
        """Finds the errors of each declaration, used or not."""
        for entry in self.table.entries:
            if entry.kind == "transducer":
                self.transducer(entry)
            elif isinstance(node := entry.statement, tree.Declaration) and entry.owner is None:
                (self._result if entry.kind == "function" else self.language)(entry, node.name)

    @contextmanager
    def _opened(self, entry: Entry, use: tree.Name) -> Iterator[None]:
        if entry in self._open:
            cycle = arrows([each.name for each in (*self._open[self._open.index(entry) :], entry)])
            fault = "a `fn` cannot be recursive" if entry.kind == "function" else "this is circular"
            raise SourceError(error(use.span, "type", f"{fault}: {cycle}"))
        if len(self._open) >= limits.MAX_NESTING:
            message = f"declarations use one another more than {limits.MAX_NESTING} levels deep"
            raise limits.exceeded(use.span, message)
        self._open.append(entry)
        try:
            yield
        finally:
            self._open.pop()

    def language(self, entry: Entry, use: tree.Name) -> Language | None:
        if entry not in self._languages:
            if isinstance(entry.statement, tree.RegexDeclaration):
                with self._opened(entry, use):
                    self._languages[entry] = self._regex(entry.statement)
            else:
                value = diagram.value if (diagram := self._machine(entry)) else None
                self._languages[entry] = Language(value) if isinstance(value, Regex) else None
        return self._languages[entry]

    def _regex(self, node: tree.RegexDeclaration) -> Language | None:
        operand = Evaluator(self, self.frame(self._constants)).operand(node.value)
        try:
            found = languages.pattern(operand, "`regex`")
            if found is not None and not isinstance(found, Language):
                raise languages.too_open(operand, "`regex`")
        except SourceError as failure:
            self.diagnostics.append(failure.diagnostic)
            return None
        if found:
            self.diagrams.append(Diagram(node.span, found.regex, node.name.text))
        return found

    def _machine(self, entry: Entry) -> Diagram | None:
        assert isinstance(entry.statement, tree.Machine)
        diagram, errors = machines.lower(entry.statement)
        self.diagnostics += errors
        self.diagrams += [diagram] if diagram else []
        return diagram

    def transducer(self, entry: Entry) -> tuple[Diagram, Regex] | None:
        if entry not in self._transducers:
            self._transducers[entry] = None
            if (diagram := self._machine(entry)) and isinstance(diagram.value, Transducer):
                try:
                    domain = machines.domain(diagram.value, entry.name, entry.definitions[0])
                    self._transducers[entry] = diagram, domain
                except SourceError as failure:
                    self.diagnostics.append(failure.diagnostic)
        return self._transducers[entry]

    def _result(self, entry: Entry, use: tree.Name) -> Lowered | None:
        """The result of a `fn` for unknown arguments; `None` if its own text has an error."""
        if entry not in self._results:
            assert isinstance(entry.statement, tree.Function)
            sorts = [
                self.table.meaning[binding.name].sort for binding in entry.statement.parameters
            ]
            with self._opened(entry, use):
                unknown = tuple(sort and UNKNOWN[sort] for sort in sorts)
                result, _, found = self._body(entry.statement, unknown, self.diagrams)
            self.diagnostics += found
            self._own_faults.update((each.span, each.code) for each in found)
            entry.sort = result.term.sort if result else None
            sound = all(each.severity != "error" for each in found)
            self._results[entry] = UNKNOWN[entry.sort] if entry.sort and sound else None
        return self._results[entry]

    def _body(
        self,
        function: tree.Function,
        arguments: tuple[Lowered | None, ...],
        diagrams: list[Diagram] | None,
    ) -> _Inlined:
        names = [binding.name.text for binding in function.parameters]
        variables: Variables = dict(zip(names, arguments, strict=True))
        frame = Frame(self._text, self._folder, variables, in_function=True, diagrams=diagrams)
        runner = BodyRunner(self, frame)
        runner.block(function.body)
        found = [
            each for each in frame.diagnostics if (each.span, each.code) not in self._own_faults
        ]
        return _Inlined(runner.result, runner.passes, tuple(dict.fromkeys(found)))

    def spend(self) -> None:
        self._allowance -= 1
        if self._allowance < 0 or len(self._inlined) > limits.MAX_INLINED_CALLS:
            self._allowance = -1
            raise _ExplosionError

    def inline(
        self, frame: Frame, node: tree.Call, entry: Entry, arguments: tuple[Lowered, ...]
    ) -> Lowered | None:
        unknown = self._result(entry, node.callee)
        if (
            unknown is None
            or self._allowance < 0
            or (frame.in_function and frame.diagrams is not None)
        ):
            return unknown
        if (entry, arguments) not in self._inlined:
            assert isinstance(entry.statement, tree.Function)
            try:
                with self._opened(entry, node.callee):
                    self._inlined[entry, arguments] = self._body(entry.statement, arguments, None)
            except _ExplosionError:
                if frame.in_function:
                    raise
                message = (
                    f"inlining up to here takes more than {limits.MAX_INLINED_CALLS:,} "
                    f"calls or {limits.MAX_INLINED_EXPRESSIONS:,} expressions; "
                    "only calls with equal arguments are shared"
                )
                raise limits.exceeded(node.span, message) from None
        result, passes, found = self._inlined[entry, arguments]
        if not frame.in_function:
            result, passes = result and _at_call(result, node), _at_call(passes, node)
            found = tuple(_blamed_on(node, each) for each in found)
        frame.diagnostics += found
        if passes.term is not TRUE or passes.if_true or passes.if_false:
            frame.stops.append(Stop(node.span, entry.name, passes))
        return result


def _blamed_on(call: tree.Call, found: Diagnostic) -> Diagnostic:
    name = call.callee.text
    return replace(
        found,
        span=call.span,
        message=f"in this call of `{name}`, {found.message}",
        related=(Note(found.span, f"here, as called through `{name}`"), *found.related),
        fixes=(),
    )


def _at_call(value: Lowered, call: tree.Call) -> Lowered:
    def moved(equations: Equations) -> Equations:
        return frozenset(
            each._replace(span=call.span, inlined=False, origin=each.span) if each.inlined else each
            for each in equations
        )

    return value._replace(if_true=moved(value.if_true), if_false=moved(value.if_false))


class _Constants(Variables):
    """The file's variables as a `regex` sees them, wherever it stands: computed when named."""

    def __init__(self, declarations: Declarations, file: tree.File) -> None:
        self._declarations = declarations
        self._file = file
        self._pending: set[str] = set()

    def __missing__(self, name: str) -> Lowered | None:
        entry = self._declarations.table.variables[name]
        if name in self._pending:
            message = f"this is circular: `{name}` needs a `regex` that needs `{name}`"
            raise SourceError(error(entry.definitions[0], "type", message))
        self._pending.add(name)
        if isinstance(node := entry.statement, tree.Assign) and node in self._file.statements:
            value = Evaluator(self._declarations, self._declarations.frame(self)).operand(
                node.value
            )
            found = value.meaning if isinstance(value.meaning, Lowered) else None
        else:
            found = Lowered(Variable(name, entry.sort or Sort.STRING), False)
        self[name] = found
        return found
