"""Enters what a file defines into the table, and checks where each statement stands."""

from collections.abc import Iterator

from slint_dsl.slint.names.table import TYPES, Entry, Table
from slint_dsl.slint.symbols import SymbolKind
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Diagnostic, Note, error
from slint_dsl.source.suggestions import closest, unknown_word

_KEYWORDS = {"function": "fn"}


def declare_all(file: tree.File, table: Table) -> Iterator[Diagnostic]:
    """Enters the declarations and the inputs, which are visible in the whole file."""
    top_level = set(file.statements)
    for statement in tree.nested(file.statements, functions=True):
        if isinstance(statement, (tree.Assign, tree.Check)):
            continue
        if isinstance(statement, tree.Import) and statement not in top_level:
            message = "`import` is for the top level; move it out of the block"
            yield error(statement.span, "syntax", message)
        elif isinstance(statement, tree.Inputs) and not table.is_library:
            yield from bind(statement, statement.bindings, table, table.variables)
        elif isinstance(statement, tree.Declaration):
            yield from _declare(statement, table, misplaced=statement not in top_level)


def _declare(node: tree.Declaration, table: Table, *, misplaced: bool) -> Iterator[Diagnostic]:
    kind: SymbolKind = "function" if isinstance(node, tree.Function) else "regex"
    if isinstance(node, tree.Machine):
        kind = node.kind
        _declare_states(node, table)
    space = table.callables if kind in ("function", "transducer") else table.languages
    yield from _define_once(node.name, Entry(node.name.text, kind, node), table, space)
    if misplaced:
        head = node.span.part(0, node.name.span.end - node.span.start)
        keyword = _KEYWORDS.get(kind, kind)
        yield error(head, "syntax", f"`{keyword}` is for the top level; move it out of the block")
    if isinstance(node, tree.Function):
        yield from _check_body(node)


def _define_once(
    name: tree.Name, entry: Entry, table: Table, space: dict[str, Entry]
) -> Iterator[Diagnostic]:
    if earlier := space.get(name.text):
        first = Note(earlier.definitions[0], f"`{name.text}` is first declared here")
        yield error(name.span, "ssa-reassigned", f"`{name.text}` is declared twice", first)
    table.define(name, table.add(entry, space))


def bind(
    statement: tree.Inputs | tree.Function,
    bindings: tuple[tree.Binding, ...],
    table: Table,
    space: dict[str, Entry],
) -> Iterator[Diagnostic]:
    """Enters inputs, or the parameters of a `fn`."""
    owner = statement if isinstance(statement, tree.Function) else None
    for binding in bindings:
        written = binding.type
        type_ = TYPES.get(written.text) if written else None
        entry = Entry(binding.name.text, "parameter" if owner else "input", statement, owner, type_)
        yield from _define_once(binding.name, entry, table, space)
        if written and not type_:
            message, meant = f"unknown type `{written.text}`", closest(written.text, TYPES)
            advice = "the types are `string`, `int`, `bool` and `list`"
            yield unknown_word(written.span, "type", message, meant, advice)


def _declare_states(machine: tree.Machine, table: Table) -> None:
    states: dict[str, Entry] = {}
    for line in machine.lines:
        for name in tree.state_names(line):
            if name.text in states:
                table.use(name, states[name.text])
            else:
                table.define(name, table.add(Entry(name.text, "state", machine, machine), states))


def _check_body(function: tree.Function) -> Iterator[Diagnostic]:
    body = list(tree.nested(function.body))
    intact = function.sound and not any(isinstance(s, tree.Broken) for s in body)
    if intact and not tree.always_returns(function.body):
        yield _missing_return(function, body)
    for statement in body:
        if isinstance(statement, tree.Inputs):
            yield error(statement.span, "syntax", "a `fn` cannot declare an input; add a parameter")
        elif isinstance(statement, tree.Check) and statement.keyword == "prove":
            message = "a `prove` cannot stand in a `fn`; prove it of a call, outside"
            yield error(statement.span, "syntax", message)


def _missing_return(function: tree.Function, body: list[tree.Statement]) -> Diagnostic:
    name = function.name
    if not any(isinstance(s, tree.Check) and s.keyword == "return" for s in body):
        return error(name.span, "syntax", f"`{name.text}` must end with `return` and its result")
    message = f"a way through `{name.text}` meets no `return`; add one as its last statement"
    end = function.span.end - function.span.start
    return error(
        name.span, "syntax", message, Note(function.span.part(end - 1, end), "it ends here")
    )
