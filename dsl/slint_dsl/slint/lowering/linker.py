"""Gives each use of a declaration its value, and inlines calls.

A declaration is lowered when it is first needed. A `fn` is lowered once with unknown arguments,
which finds the errors of its own text, and then once for each different list of arguments, which
finds those that are the fault of a call. The first pass also finds the functions at which a cycle
of calls closes; `recursion` lowers their calls.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from slint_dsl.program import Body, Type
from slint_dsl.slint.lowering import bodies
from slint_dsl.slint.lowering.bodies import Inlined
from slint_dsl.slint.lowering.expressions import Evaluator
from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.symbols import Diagram
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values import machines, matching
from slint_dsl.slint.values.folding import Folder
from slint_dsl.slint.values.frame import Frame, Stop, Variables
from slint_dsl.slint.values.lowered import UNKNOWN, Equations, Language, Lowered, Results, variable
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Diagnostic, Note, SourceError, Span, error
from slint_dsl.source.suggestions import arrows
from slint_engine.terms import TRUE
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer

if TYPE_CHECKING:
    from slint_dsl.slint.lowering.recursion import Recursion


class _ExplosionError(Exception):
    """Inlining is past a limit. It unwinds to the outermost call."""


class Linker:
    """The lowered declarations of a file and of its imports, with all that is found in them."""

    def __init__(self, texts: Mapping[str | None, str], file: tree.File, table: Table) -> None:
        self.table = table
        self.diagnostics: list[Diagnostic] = []
        self.diagrams: list[Diagram] = []
        self.lambdas = 0
        self._texts = texts
        self._folder = Folder()
        self._constants = _Constants(self, file)
        self._open: list[Entry] = []
        """The declarations that are being lowered, each needed by the one before."""
        self._languages: dict[Entry, Language | None] = {}
        self._transducers: dict[Entry, tuple[Diagram, Regex] | None] = {}
        self._results: dict[Entry, Lowered | Results | None] = {}
        self._own_faults: set[tuple[Span, str]] = set()
        self._inlined: dict[tuple[Entry, tuple[Lowered, ...]], Inlined] = {}
        self._allowance = limits.MAX_INLINED_EXPRESSIONS
        self._recursive: dict[Entry, Lowered | Results | None] = {}
        """Each with what its inner calls are taken to give, once that is known."""

    def frame(self, variables: Variables) -> Frame:
        """A frame outside every `fn`, whose findings are the file's."""
        found, diagrams = self.diagnostics, self.diagrams
        return Frame(self._texts, self._folder, variables, diagnostics=found, diagrams=diagrams)

    def check(self, table: Table) -> None:
        """Finds the errors of each declaration of one file, used or not."""
        for entry in table.entries:
            if entry.kind == "transducer":
                self.transducer(entry)
            elif isinstance(node := entry.statement, tree.Declaration) and entry.is_declaration:
                (self._result if entry.kind == "function" else self.language)(entry, node.name)

    @contextmanager
    def _opened(self, entry: Entry, use: tree.Name) -> Iterator[None]:
        if entry in self._open and not self._is_recursion(entry):
            cycle = arrows([each.name for each in (*self._open[self._open.index(entry) :], entry)])
            raise SourceError(error(use.span, "type", f"this is circular: {cycle}"))
        if len(self._open) >= limits.MAX_NESTING:
            message = f"declarations use one another more than {limits.MAX_NESTING} levels deep"
            raise limits.exceeded(use.span, message)
        self._open.append(entry)
        try:
            yield
        finally:
            self._open.pop()

    def _is_recursion(self, entry: Entry) -> bool:
        """Whether `entry` is open, and only functions lead from there to here."""
        between = self._open[self._open.index(entry) :] if entry in self._open else []
        return bool(between) and all(each.kind == "function" for each in between)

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
            found = matching.pattern(operand, "`regex`")
            if found is not None and not isinstance(found, Language):
                raise matching.too_open(operand, "`regex`")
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

    def _result(self, entry: Entry, use: tree.Name) -> Lowered | Results | None:
        """The result of a `fn` for unknown arguments; `None` if its own text has an error."""
        if entry not in self._results:
            if self._is_recursion(entry):
                return self._recursive.setdefault(entry, None)
            result, found = self._checked(entry, use)
            self.diagnostics += found
            self._own_faults.update((each.span, each.code) for each in found)
            if isinstance(result, Results):
                entry.results = tuple(each.type for each in result.values)
            elif result:
                entry.type = result.type
            failed = any(each.severity == "error" for each in found)
            self._results[entry] = None if failed else _stand_in(result)
        return self._results[entry]

    def _checked(
        self, entry: Entry, use: tree.Name
    ) -> tuple[Lowered | Results | None, tuple[Diagnostic, ...]]:
        """A recursive `fn` is checked twice: its other ways give the type of the inner calls."""
        function = entry.statement
        assert isinstance(function, tree.Function)
        types = [self.table.meaning[each.name].type for each in function.parameters]
        unknown = tuple(each and UNKNOWN[each] for each in types)
        known = set(self._results)
        with self._opened(entry, use):
            result, _, found, _ = self._body(function, unknown, self.diagrams)
            if entry in self._recursive:
                assumed = _stand_in(result) or next(filter(None, unknown), UNKNOWN[Type.STRING])
                self._recursive[entry] = assumed
                self._results = {x: y for x, y in self._results.items() if x in known}
                result, _, found, _ = self._body(function, unknown, self.diagrams)
        return result, found

    def _body(
        self,
        function: tree.Function,
        arguments: tuple[Lowered | None, ...],
        diagrams: list[Diagram] | None,
    ) -> Inlined:
        names = [binding.name.text for binding in function.parameters]
        variables: Variables = dict(zip(names, arguments, strict=True))
        frame = Frame(self._texts, self._folder, variables, in_function=True, diagrams=diagrams)
        frame.runs = frame.is_inlined
        inlined = bodies.lower(self, frame, function)
        new = [d for d in inlined.diagnostics if (d.span, d.code) not in self._own_faults]
        return inlined._replace(diagnostics=tuple(new))

    def spend(self) -> None:
        self._allowance -= 1
        if self._allowance < 0 or len(self._inlined) > limits.MAX_INLINED_CALLS:
            self._allowance = -1
            raise _ExplosionError

    def inline(
        self, frame: Frame, node: tree.Call, entry: Entry, arguments: tuple[Lowered, ...]
    ) -> tuple[Lowered | Results | None, Body | None]:
        unknown = self._result(entry, node.callee)
        if unknown is None or self._allowance < 0 or not frame.runs:
            return unknown, None
        result, passes, found, body = self._expanded(frame, node, entry, arguments)
        if not frame.in_function:
            if isinstance(result, Results):
                result = Results(tuple(_at_call(each, node) for each in result.values))
            elif result:
                result = _at_call(result, node)
            passes = _at_call(passes, node)
            found = tuple(_blamed_on(node, each) for each in found)
        frame.diagnostics += found
        if passes.term is not TRUE or passes.if_true or passes.if_false:
            frame.stops.append(Stop(node.span, entry.name, passes))
        return result, body

    def _expanded(
        self, frame: Frame, node: tree.Call, entry: Entry, arguments: tuple[Lowered, ...]
    ) -> Inlined:
        """What a call gives. Every call that is inlined comes through here."""
        try:
            with self._opened(entry, node.callee):
                if entry not in self._recursive:
                    return self._expansion(entry, arguments)
                types = list(entry.results or filter(None, [entry.type]))
                return self._recursion.call(node, entry, arguments, types)
        except _ExplosionError:
            if frame.in_function:
                raise
            message = (
                f"inlining up to here takes more than {limits.MAX_INLINED_CALLS:,} "
                f"calls or {limits.MAX_INLINED_EXPRESSIONS:,} expressions; "
                "only calls with equal arguments are shared"
            )
            raise limits.exceeded(node.span, message) from None

    def _expansion(self, entry: Entry, arguments: tuple[Lowered, ...]) -> Inlined:
        if (entry, arguments) not in self._inlined:
            assert isinstance(entry.statement, tree.Function)
            self._inlined[entry, arguments] = self._body(entry.statement, arguments, None)
        return self._inlined[entry, arguments]

    @cached_property
    def _recursion(self) -> "Recursion":
        from slint_dsl.slint.lowering.recursion import Recursion

        return Recursion(self._expansion, self._inlined)


def _stand_in(result: Lowered | Results | None) -> Lowered | Results | None:
    """Unknown values of the same types."""
    if isinstance(result, Results):
        return Results(tuple(UNKNOWN[each.type] for each in result.values))
    return result and UNKNOWN[result.type]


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

    def __init__(self, linker: Linker, file: tree.File) -> None:
        self._linker = linker
        self._file = file
        self._pending: set[str] = set()

    def copy(self) -> "_Constants":
        twin = _Constants(self._linker, self._file)
        twin.update(self)
        twin._pending = set(self._pending)
        return twin

    def __missing__(self, name: str) -> Lowered | None:
        linker, entry = self._linker, self._linker.table.variables[name]
        if name in self._pending:
            message = f"this is circular: `{name}` needs a `regex` that needs `{name}`"
            raise SourceError(error(entry.definitions[0], "type", message))
        self._pending.add(name)
        if isinstance(node := entry.statement, tree.Assign) and node in self._file.statements:
            meaning = Evaluator(linker, linker.frame(linker._constants)).operand(node.value).meaning
            values = meaning.values if isinstance(meaning, Results) else (meaning,)
            found = dict(zip((each.text for each in node.targets), values, strict=False)).get(name)
        else:
            found = variable(name, entry.type or Type.STRING)
        self[name] = value = found if isinstance(found, Lowered) else None
        return value
