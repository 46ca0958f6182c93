"""The names of a file. Variables, callables and languages are three name spaces."""

from dataclasses import dataclass, field

from slint_dsl.slint.editing.symbols import SymbolKind
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_engine.terms import Sort

SORTS = {sort.value: sort for sort in Sort}


@dataclass(eq=False, slots=True)
class Entry:
    """What is known so far of one named thing. Later passes fill in `sort`."""

    name: str
    kind: SymbolKind
    statement: tree.Statement
    """The one that first defines it; for an undeclared input, the one that first reads it."""
    owner: tree.Function | tree.Machine | None = None
    sort: Sort | None = None
    definitions: list[Span] = field(default_factory=list)
    uses: list[Span] = field(default_factory=list)


@dataclass
class Table:
    entries: list[Entry] = field(default_factory=list)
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
