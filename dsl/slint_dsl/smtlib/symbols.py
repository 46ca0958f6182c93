"""The names in scope: the theories', and those that a script has declared and `pop` takes back."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.foreign import unknown_name
from slint_dsl.smtlib.literals import symbol_at, symbol_name
from slint_dsl.smtlib.meanings import Meaning, SortName
from slint_dsl.smtlib.reader import Expression, Group, spelled
from slint_dsl.smtlib.stand_ins import UninterpretedFunction
from slint_dsl.smtlib.theory import CONSTANTS, CORE_NAMES, OPERATORS, Operator


@dataclass(frozen=True)
class Constant:
    """From `declare-const`. One of sort RegLan has no meaning until an equation gives it one."""

    sort: SortName
    meaning: Meaning | None
    written: Expression | None = None
    """The other side of that equation."""


class Body(NamedTuple):
    """Where the term of a definition stands, and how to read it as it was read there."""

    parent: Group
    position: int
    horizon: int
    """Names declared from this mark on are out of its scope."""
    is_legacy: bool


@dataclass(frozen=True, eq=False)
class Definition:
    """From `define-fun` or `:named`. Its body is read anew for each list of arguments."""

    parameters: dict[str, SortName]
    result: SortName
    body: Body | None
    """`None` if it cannot be read again, as under a `let`. It then has one expansion at most."""
    expansions: dict[tuple[Meaning, ...], Meaning] = field(default_factory=dict)
    is_label: bool = False


Entry: TypeAlias = Constant | Definition | UninterpretedFunction | Operator
"""An `Operator` is a recursive definition."""

_SORTS: dict[str, SortName] = {"String": "String", "Int": "Int", "Bool": "Bool", "RegLan": "RegLan"}
_Z3_SORTS: dict[str, SortName] = {
    "Unicode": "Unicode",
    "(Seq Unicode)": "String",
    "(RegEx String)": "RegLan",
}


class Symbols:
    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.logic = "ALL"
        self._sorts = dict(_SORTS)
        self._trail: list[tuple[str, bool]] = []
        """Each name in order of declaration, and whether it is a sort's."""
        self._marks: dict[str, int] = {}
        """Where each entry is on the trail."""

    def lookup(self, name: str, horizon: int | None = None) -> Entry | None:
        """What `name` was declared as, before the mark `horizon` if that is given."""
        entry = self.entries.get(name)
        return entry if entry and (horizon is None or self._marks[name] < horizon) else None

    def declare(self, group: Group, index: int, entry: Entry) -> None:
        name = symbol_at(group, index)
        if name in self.entries or self._is_reserved(name):
            how = "declared" if name in self.entries else "an operator of the theory"
            raise ScriptError("type", f"`{name}` is already {how}", group.span_of(index))
        self.entries[name] = entry
        self._marks[name] = self.mark()
        self._trail.append((name, False))

    def _is_reserved(self, name: str) -> bool:
        """Only the theories of the logic reserve their names."""
        if name not in OPERATORS and name not in CONSTANTS:
            return False
        if name in CORE_NAMES or self.logic.startswith("ALL"):
            return True
        is_on_strings = name.startswith(("str.", "re."))
        return bool(re.search("S" if is_on_strings else "IR?A|IDL", self.logic))

    def declare_sort(self, group: Group, index: int, sort: SortName) -> None:
        name = symbol_at(group, index)
        if name in self._sorts:
            raise ScriptError("type", f"`{name}` is already a sort", group.span_of(index))
        self._sorts[name] = sort
        self._trail.append((name, True))

    def mark(self) -> int:
        return len(self._trail)

    def undo(self, mark: int) -> None:
        """Forgets all that was declared since `mark`."""
        while len(self._trail) > mark:
            name, is_sort = self._trail.pop()
            (self._sorts if is_sort else self.entries).pop(name)

    def forget_expansions(self, since: int) -> None:
        """For when a RegLan constant gains or loses the meaning that it had from the mark `since`.

        What may have used that meaning is read again, or else can no longer be used.
        """
        for name, entry in self.entries.items():
            is_later = self._marks[name] >= since
            if isinstance(entry, Definition) and (entry.body or is_later):
                entry.expansions.clear()
            elif isinstance(entry, Operator) and is_later:
                parameters: dict[str, SortName] = dict.fromkeys("xy"[: len(entry.sorts)], "String")
                self.entries[name] = Definition(parameters, "Bool", None)

    def sort_at(self, group: Group, index: int) -> SortName:
        item = group.items[index]
        name = symbol_name(item) if isinstance(item, str) else spelled(item)
        if sort := self._sorts.get(name) or _Z3_SORTS.get(name):
            return sort
        if isinstance(item, Group):
            words = [word for word in item.items if isinstance(word, str) and word != "_"]
            name = words[0] if words and words[0] not in self._sorts else name
        raise unknown_name("sort", name or "||", self._sorts).at(group.span_of(index))

    def parameters_at(self, group: Group, index: int) -> dict[str, SortName]:
        found: dict[str, SortName] = {}
        for pair in group.group(index, "a list of parameters").groups("`(name sort)`", 2):
            name = symbol_at(pair, 0)
            if name in found:
                raise ScriptError("type", f"there are two parameters `{name}`", pair.span)
            found[name] = self.sort_at(pair, 1)
        return found
