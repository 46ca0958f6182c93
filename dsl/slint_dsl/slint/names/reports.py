"""The diagnostics about names and single assignment, each with its related places and fixes."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from slint_dsl.slint.builtins import is_common
from slint_dsl.slint.names.table import Entry, Table
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Diagnostic, Fix, Note, Span, error, rewrite, warning
from slint_dsl.source.positions import LineIndex
from slint_dsl.source.suggestions import arrows, closest, listed, unknown_word

if TYPE_CHECKING:
    from slint_dsl.slint.names.fixes import Fixer

Gap: TypeAlias = tree.Arm | tree.If
"""A way past the assignments of a name: a block without one, or an `if` without an `else`."""

_MOST_FIXES = 50
_MOST_CHARACTERS = 1_000_000
"""A fix costs a pass over the file, so only the first diagnostics get one; in a long file, few."""


class Reporter:
    """Words the diagnostics of one file, and limits the time that goes into their fixes."""

    def __init__(self, text: str, file: tree.File, table: Table) -> None:
        self._text = text
        self._file = file
        self._table = table
        self._fixes_left = min(_MOST_FIXES, 2 + _MOST_CHARACTERS // (len(text) + 1))

    @cached_property
    def _lines(self) -> LineIndex:
        return LineIndex(self._text)

    @cached_property
    def _fixer(self) -> "Fixer":
        from slint_dsl.slint.names.fixes import Fixer

        return Fixer(self._lines, self._file)

    def _affordable(self) -> bool:
        self._fixes_left -= 1
        return self._fixes_left >= 0

    def _fixes(self, make: Callable[[], Fix | None]) -> tuple[Fix, ...]:
        return (fix,) if self._affordable() and (fix := make()) else ()

    def _line(self, span: Span) -> str:
        return f"line {self._lines.line(span.start) + 1}"

    def reassigned(
        self, statement: tree.Assign, name: tree.Name, entry: Entry, first: Span
    ) -> Diagnostic:
        if entry.kind == "variable":
            cause, note = f"is already assigned on {self._line(first)}", "is first assigned here"
        else:
            role = "an input" if entry.kind == "input" else "a parameter"
            cause, note = f"is {role}, so it cannot be assigned", "is declared here"
        return error(
            name.span,
            "ssa-reassigned",
            f"`{entry.name}` {cause}; give the new value a name of its own",
            Note(first, f"`{entry.name}` {note}"),
            fixes=self._fixes(lambda: self._fixer.fresh_name(statement, name, entry)),
        )

    def partly_assigned(self, name: tree.Name, first: Span, gap: Gap) -> Diagnostic:
        width = 1 if isinstance(gap, tree.Arm) else len("if")
        place = gap.span.part(0, width)
        what, lack = ("block", "does not assign it") if width == 1 else ("`if`", "has no `else`")
        return error(
            name.span,
            "ssa-use-before-assignment",
            f"`{name.text}` is not assigned on every path: "
            f"the {what} on {self._line(place)} {lack}",
            Note(place, f"this {what} {lack}"),
            Note(first, f"`{name.text}` is assigned here"),
        )

    def not_yet_assigned(self, name: tree.Name, entry: Entry, reader: tree.Statement) -> Diagnostic:
        later = [span for span in entry.definitions if span.start >= reader.span.start]
        assignment = (later or entry.definitions)[0]
        cycle = self._fixer.cycle(entry, reader) if self._affordable() else None
        if cycle:
            message = f"`{name.text}` is defined in terms of itself: {arrows(cycle)}"
        elif later:
            message = f"`{name.text}` is used before its assignment on {self._line(assignment)}"
        else:
            message = (
                f"`{name.text}` is not assigned on this path: "
                f"{self._line(assignment)} is in another block of the `if`"
            )
        return error(
            name.span,
            "ssa-use-before-assignment",
            message,
            Note(assignment, f"`{name.text}` is assigned here"),
            fixes=() if cycle else self._fixes(lambda: self._fixer.move_below(reader, [entry])),
        )

    def forward_assert(self, statement: tree.Check, names: list[tree.Name]) -> Diagnostic:
        entries = [self._table.meaning[name] for name in names]
        last = max(entry.definitions[0] for entry in entries)
        subject = listed([f"`{name.text}`" for name in names], "and")
        return warning(
            names[0].span,
            "ssa-forward-assert",
            f"{subject} {'are' if names[1:] else 'is'} assigned further down, "
            f"so this `assert` only counts from {self._line(last)} on",
            *(Note(entry.definitions[0], f"`{entry.name}` is assigned here") for entry in entries),
            fixes=self._fixes(lambda: self._fixer.move_below(statement, entries)),
        )

    def unseen(self, name: tree.Name, function: tree.Function, own: Iterable[str]) -> Diagnostic:
        message = f"`{function.name.text}` has no parameter or variable `{name.text}`"
        if name.text in self._table.variables:
            advice = "a `fn` does not see the file's variables, so pass it as an argument"
            return error(name.span, "type", f"{message}; {advice}")
        meant = closest(name.text, [*own, *self._table.languages]) if self._affordable() else None
        return unknown_word(name.span, "type", message, meant)

    def undeclared(self, entry: Entry) -> Diagnostic:
        """The warning for an input whose type has been inferred."""
        table, use = self._table, entry.uses[0]
        sort = entry.type.value if entry.type else "string"
        message = (
            f"`{entry.name}` is never declared or assigned, so it is an input of type `{sort}`"
        )
        fixes = self._fixes(lambda: self._fixer.declare(entry, sort))
        known = (
            [name for name, other in table.variables.items() if other.definitions] if fixes else []
        )
        if entry.name in table.callables or is_common(entry.name):
            message += f"; to call the function, write `{entry.name}(…)`"
        elif fixes and (meant := closest(entry.name, [*known, *table.languages, "true", "false"])):
            message += f"; did you mean `{meant}`?"
            fixes += rewrite(use, meant)
        return warning(use, "undeclared", message, fixes=fixes)
