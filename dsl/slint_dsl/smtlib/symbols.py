"""The names that a script has declared, with a trail so that `pop` can take them back."""

from dataclasses import dataclass, field
from typing import TypeAlias

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.foreign import unknown_name
from slint_dsl.smtlib.literals import symbol_at, symbol_name
from slint_dsl.smtlib.meanings import Meaning, SortName
from slint_dsl.smtlib.reader import Group, spelled
from slint_dsl.smtlib.theory import CONSTANTS, OPERATORS, Operator


@dataclass(frozen=True)
class Constant:
    """From `declare-const`. One of sort RegLan has no meaning until an equation gives it one."""

    sort: SortName
    meaning: Meaning | None


@dataclass(frozen=True)
class Alias:
    """From `:named`, or a `define-fun` without parameters."""

    meaning: Meaning
    is_label: bool = False


@dataclass(frozen=True, eq=False)
class Macro:
    """A `define-fun` with parameters. Its body is read anew for each list of arguments."""

    parameters: dict[str, SortName]
    result: SortName
    definition: Group
    """The command, whose last item is the body."""
    expansions: dict[tuple[Meaning, ...], Meaning] = field(default_factory=dict)


Entry: TypeAlias = Constant | Alias | Macro | Operator

_SORTS: dict[str, SortName] = {"String": "String", "Int": "Int", "Bool": "Bool", "RegLan": "RegLan"}


class Symbols:
    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self._sorts = dict(_SORTS)
        self._trail: list[tuple[str, bool]] = []
        """Each name in order of declaration, and whether it is a sort's."""

    def declare(self, group: Group, index: int, entry: Entry) -> None:
        name = symbol_at(group, index)
        if name in self.entries or name in OPERATORS or name in CONSTANTS:
            how = "declared" if name in self.entries else "an operator of the theory"
            raise ScriptError("type", f"`{name}` is already {how}", group.span_of(index))
        self.entries[name] = entry
        self._trail.append((name, False))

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

    def sort_at(self, group: Group, index: int) -> SortName:
        item = group.items[index]
        if isinstance(item, str):
            name = symbol_name(item)
            if name in self._sorts:
                return self._sorts[name]
        elif item.items == ("RegEx", "String"):
            return "RegLan"
        else:
            words = [word for word in item.items if isinstance(word, str) and word != "_"]
            name = words[0] if words and words[0] not in self._sorts else spelled(item)
        raise unknown_name("sort", name or "||", self._sorts).at(group.span_of(index))

    def parameters_at(self, group: Group, index: int) -> dict[str, SortName]:
        found: dict[str, SortName] = {}
        for pair in group.group(index, "a list of parameters").groups("`(name sort)`", 2):
            name = symbol_at(pair, 0)
            if name in found:
                raise ScriptError("type", f"there are two parameters `{name}`", pair.span)
            found[name] = self.sort_at(pair, 1)
        return found
