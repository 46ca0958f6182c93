"""What an editor asks about a text: its names, calls, languages and blocks."""

from typing import Literal, TypeAlias

from slint_dsl.program import Type
from slint_dsl.source.diagnostics import Span
from slint_engine.support.records import record
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer

SymbolKind: TypeAlias = Literal[
    "input", "variable", "parameter", "function", "regex", "automaton", "transducer", "state"
]


@record
class Symbol:
    """Something that the file names. Built-ins are not symbols: see `builtins`."""

    name: str
    kind: SymbolKind
    sort: Type | None
    """The type of a value, or of the result of a `fn`. `None` for the rest, or after an error."""
    doc: str
    """The comment directly above its first definition, without the comment marks."""
    definitions: tuple[Span, ...]
    """The name where it is declared or assigned. An undeclared input has none."""
    uses: tuple[Span, ...]
    extent: Span
    """The whole statement that first defines it; for an undeclared input, its first use."""
    scope: Span
    """Where it can be named: the whole file, the `fn` or machine `owner`, or a lambda."""
    owner: str | None = None
    parameters: tuple[tuple[str, str], ...] = ()
    """For a `fn`: the name and the written type of each."""
    results: tuple[Type, ...] = ()
    """For a `fn` with several."""
    of_lambda: bool = False
    """Whether it is the parameter of a lambda."""

    @property
    def file(self) -> str | None:
        """Where it is defined, if it is imported."""
        return self.extent.file

    @property
    def signature(self) -> str:
        """Its declaration in one line of `.slint`, such as `fn f(s: string): int`."""
        types = (self.sort,) if self.sort else self.results
        typed = f": {', '.join(each.value for each in types)}" if types else ""
        match self.kind:
            case "function":
                listed = ", ".join(f"{name}: {sort}" for name, sort in self.parameters)
                return f"fn {self.name}({listed}){typed}"
            case "variable" | "parameter":
                return self.name + typed
        return f"{self.kind} {self.name}{typed}"


@record
class CallSite:
    """A call, also a half-typed one."""

    name: str
    name_span: Span
    span: Span
    """From the name to the `)`. Without one, to where the next statement starts."""
    arguments: tuple[Span, ...]
    """Each argument from its first token to its last; an empty span where it is missing."""
    commas: tuple[int, ...]
    """Offsets. The number of them before the cursor is the index of the active parameter."""
    closed: bool
    callee: Symbol | None
    """A declared `fn` or transducer. `None` for a built-in or an unknown name."""


@record
class Diagram:
    """A language expression, a machine's declaration, or a name that stands for either."""

    span: Span
    value: Regex | Transducer
    name: str | None = None
    states: tuple[str, ...] = ()
    """For an automaton or a transducer: the written names of its states, by number."""


@record
class Fold:
    span: Span
    kind: Literal["block", "comment"]


@record
class SymbolIndex:
    """Each tuple is in the order of the text. A cursor just after a name is still on it."""

    symbols: tuple[Symbol, ...]
    """The file's own. All their spans lie in it."""
    calls: tuple[CallSite, ...]
    diagrams: tuple[Diagram, ...]
    folds: tuple[Fold, ...]
    """Blocks from `{` to `}`, and runs of comments, that cover several lines."""
    imported: tuple[Symbol, ...] = ()
    """The declarations that it imports. Their definitions lie in other files, and their uses in any
    file of the compilation: see `Span.file`."""

    def symbol_at(self, offset: int) -> tuple[Symbol, Span] | None:
        """The symbol whose name is under the cursor, and that occurrence."""
        for symbol in self.symbols + self.imported:
            for span in symbol.definitions + symbol.uses:
                if span.start <= offset <= span.end and span.file is None:
                    return symbol, span
        return None

    def visible_at(self, offset: int) -> list[Symbol]:
        """What can be named here. A variable is listed wherever it is assigned."""
        bound = [s for s in self.symbols if s.owner or s.kind == "parameter"]
        local = [s for s in bound if s.scope.start < offset <= s.scope.end]
        enclosed = any(
            s.kind in ("function", "automaton", "transducer")
            and s.extent.start < offset < s.extent.end
            for s in self.symbols
        )
        in_body = enclosed or any(s.owner for s in local)
        hidden = ("parameter", "input", "variable") if in_body else ("parameter",)
        outer = [s for s in self.symbols if not s.owner and s.kind not in hidden]
        return [*local, *outer, *self.imported]

    def call_at(self, offset: int) -> CallSite | None:
        """The innermost call with the cursor between its parentheses."""
        around = (c for c in self.calls if c.name_span.end < offset <= c.span.end - c.closed)
        return max(around, key=lambda call: call.span.start, default=None)

    def diagram_at(self, offset: int) -> Diagram | None:
        """The innermost language or machine under the cursor."""
        around = (d for d in self.diagrams if d.span.start <= offset <= d.span.end)
        return min(around, key=lambda d: d.span.end - d.span.start, default=None)
