"""The names of a file. Variables, callables and languages are three name spaces."""

from dataclasses import dataclass, field

from slint_dsl.program import Type
from slint_dsl.slint.symbols import SymbolKind
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span

TYPES = {each.value: each for each in Type}


@dataclass(eq=False, slots=True)
class Entry:
    """What is known so far of one named thing. Later passes fill in the types."""

    name: str
    kind: SymbolKind
    statement: tree.Statement
    """The one that first defines it; for an undeclared input, the one that first reads it."""
    owner: tree.Function | tree.Machine | None = None
    type: Type | None = None
    """Of a value, or of the result of a `fn`."""
    results: tuple[Type, ...] = ()
    """For a `fn` with several."""
    scope: Span | None = None
    """For the parameter of a lambda, that lambda."""
    definitions: list[Span] = field(default_factory=list)
    uses: list[Span] = field(default_factory=list)
    """For an imported declaration, in whichever file of the compilation."""

    @property
    def is_callable(self) -> bool:
        return self.kind in ("function", "transducer")

    @property
    def is_declaration(self) -> bool:
        return self.is_callable or self.kind in ("regex", "automaton")


@dataclass
class Table:
    """What one file defines and imports, and what each name in it stands for."""

    is_library: bool = False
    """Whether the file is imported, so that only its declarations count."""
    lacks_imports: bool = False
    """Whether an `import` failed. It may have declared any name, so no name is reported unknown."""
    entries: list[Entry] = field(default_factory=list)
    """The file's own."""
    imported: list[Entry] = field(default_factory=list)
    variables: dict[str, Entry] = field(default_factory=dict)
    """Those outside every `fn`."""
    callables: dict[str, Entry] = field(default_factory=dict)
    languages: dict[str, Entry] = field(default_factory=dict)
    meaning: dict[tree.Name, Entry] = field(default_factory=dict)
    """For each occurrence of a name. Built-ins and unknown names have none."""
    reads: dict[tree.Expression, tuple[str, ...]] = field(default_factory=dict)
    """The variables in each outermost expression."""
    declarative: set[tree.Expression] = field(default_factory=set)
    """The outermost expressions that name one of the file's declarations."""
    forward: set[tree.Check] = field(default_factory=set)
    """The `assert`s that name a variable which is assigned further down."""
    undeclared: list[Entry] = field(default_factory=list)

    def include(self, library: "Table") -> None:
        """Takes over what the nodes of a library's tree mean, since its calls are inlined here."""
        self.meaning |= library.meaning
        self.reads |= library.reads
        self.declarative |= library.declarative

    def add(self, entry: Entry, space: dict[str, Entry]) -> Entry:
        self.entries.append(entry)
        space.setdefault(entry.name, entry)
        return entry

    def define(self, name: tree.Name, entry: Entry) -> None:
        entry.definitions.append(name.span)
        self.meaning[name] = entry

    def use(self, name: tree.Name, entry: Entry) -> None:
        entry.uses.append(name.span)
        self.meaning[name] = entry
