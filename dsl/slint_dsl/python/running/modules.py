"""Modules, whose top-level statements run only when a name that they bind or change is read.

Each binding is kept with the position of its statement, so that a statement which runs late still
sees what it would have seen in order. Before one changes an object, the earlier ones that read
it are run.
"""

import ast
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from math import inf

from slint_dsl.python import limits
from slint_dsl.python.reading.effects import Effects, effects_of
from slint_dsl.python.reading.files import SourceFile
from slint_dsl.python.reading.finder import Finder, Location
from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.running.machine import Exit, Machine, Site
from slint_dsl.python.running.paths import Path
from slint_dsl.python.running.values import (
    UNBOUND,
    Class,
    Frame,
    Function,
    Instance,
    Later,
    List,
    Module,
    Object,
    Table,
    Value,
    name_of,
)
from slint_dsl.source.diagnostics import SourceError

INTRINSICS = "_slint_intrinsics"
"""The module that gives the models what Python itself cannot say."""


class ImportFailure(UnmodelledError):
    """A module is missing or can't be read, or a name in it is, so that Python would not start."""


@dataclass
class _Progress:
    effects: Effects
    started: set[int] = field(default_factory=set)
    running: list[int] = field(default_factory=list)
    bindings: dict[str, dict[float, Value]] = field(default_factory=dict)
    stars: dict[int, list[Module]] = field(default_factory=dict)

    @property
    def position(self) -> float:
        return self.running[-1] if self.running else inf


class Modules:
    """`native` gives what we model of a module's names outside its source, or else `UNBOUND`."""

    def __init__(
        self,
        machine: Machine,
        finder: Finder,
        native: Callable[[str, str], Value],
        model: Callable[[str], SourceFile | None],
    ) -> None:
        self._m = machine
        self.finder = finder
        self._native = native
        self._model = model
        self._loaded: dict[str, Module | None] = {}
        self._progress: dict[Module, _Progress] = {}
        self._final: dict[tuple[Module, str], Value] = {}
        self._sought: list[tuple[Module, str]] = []

    def main(self, file: SourceFile, name: str) -> Module:
        module = Module(name, Location(self.finder.sources.path or ""), file, self.look_up)
        self._loaded[name] = module
        return module

    def find(self, name: str) -> Module | None:
        """`None` if there is no such module."""
        if name not in self._loaded:
            if len(self._loaded) >= limits.MAX_MODULES:
                raise UnmodelledError(f"code that needs more than {limits.MAX_MODULES} modules")
            self._loaded[name] = self._found(name)
        return self._loaded[name]

    def _found(self, name: str) -> Module | None:
        above, _, last = name.rpartition(".")
        if name == "os.path":
            path: Module = self._m.attribute(self.find("os"), "path")
            return path
        if name == INTRINSICS:
            location: Location | None = Location(None, standard=True)
        elif not above:
            location = self.finder.top_level(name)
        else:
            parent = self.find(above)
            location = self.finder.inside(parent.location, last) if parent else None
        is_tool = name.partition(".")[0] in ("hypothesis", "pytest", "typing_extensions")
        source = self._model(name) if is_tool or (location and location.standard) else None
        if source and is_tool:
            location = Location(None, is_model=True)
        if location is None:
            return None
        model = Module(name, location, source, self.look_up) if source else None
        return Module(name, location, None, self.look_up, model)

    def look_up(self, module: Module, name: str) -> Value:
        """The value of a global name, as far as the module has run; `UNBOUND` if it has none."""
        if self._m.importing and module.name != "builtins":
            return self._look_up(module, name)
        if (module, name) not in self._final:
            self._final[module, name] = self._look_up(module, name)
        return self._final[module, name]

    def _look_up(self, module: Module, name: str) -> Value:
        if module.model:
            found = self.look_up(module.model, name)
            if found is not UNBOUND or self.look_up(module.model, "__getattr__") is not UNBOUND:
                return found
        is_model = module.file is not None and module.file.model
        if module.location.standard and not is_model:
            if (found := self._native(module.name, name)) is not UNBOUND:
                return found
            if module.name == "builtins":
                return UNBOUND
            if module.location.is_compiled:
                raise UnmodelledError(f"`{module.name}.{name}`")
        elif module.location.is_compiled and not is_model:
            raise UnmodelledError(f"`{module.name}.{name}`, which is compiled code")
        if name == "__name__":
            return module.name
        if module.location.path is None and not is_model:
            return UNBOUND
        progress = self._progress_of(module)
        position = progress.position
        for binder in progress.effects.binders(name, position):
            self.run(module, binder)
        if isinstance(value := self._latest(module, name, position), _CHANGEABLE):
            self._bring_up_to_date(module, name, value, position)
        return value

    def _progress_of(self, module: Module) -> _Progress:
        if module not in self._progress:
            try:
                module.file = module.file or self.finder.read(module.location.path or "")
                self._progress[module] = _Progress(effects_of(module.file.tree))
            except SourceError as failure:
                line = module.file.lines.line(failure.diagnostic.span.start) if module.file else 0
                where = f"{module.location.path}, line {line + 1}"
                raise ImportFailure(
                    f"`{module.name}` cannot be read: {failure} ({where})"
                ) from None
        return self._progress[module]

    def _latest(self, module: Module, name: str, position: float) -> Value:
        progress = self._progress[module]
        versions = progress.bindings.get(name, {})
        last = max((at for at in versions if at < position or position == inf), default=-1)
        for at in sorted(progress.stars, reverse=True):
            for source in reversed(progress.stars[at]) if last < at <= position else ():
                if (found := self._exported(source, name)) is not UNBOUND:
                    return found
        return self.forced(module, name, versions.get(last, UNBOUND))

    def forced(self, module: Module, name: str, value: Value) -> Value:
        if not isinstance(value, Later):
            return value
        if (module, name) in self._sought:
            names = [each.name for each, _ in self._sought[self._sought.index((module, name)) :]]
            raise ImportFailure(
                f"`{name}` is imported in a cycle: {' → '.join([*names, names[0]])}"
            )
        self._sought.append((module, name))
        try:
            return value.compute()
        finally:
            self._sought.pop()

    def _exported(self, source: Module, name: str) -> Value:
        if source.location.is_compiled and source.location.standard:
            # This is the standard library of our own Python, and none of the user's code.
            with suppress(ImportError):
                if not hasattr(import_module(source.name), name):
                    return UNBOUND
        listed = self.look_up(source, "__all__")
        if listed is UNBOUND:
            is_public = not name.startswith("_")
        else:
            is_public = name in (listed if isinstance(listed, tuple) else self._m.read(listed))
        later = Later(lambda: self.look_up(source, name))
        return self.forced(source, f"* {name}", later) if is_public else UNBOUND

    def are_classes(self, module: Module, *names: str) -> bool:
        """Whether one plain `class` statement is all that binds each name."""
        effects = self._progress[module].effects
        binders = [
            [x for x, bound in zip(effects.statements, effects.bound, strict=True) if name in bound]
            for name in names
        ]
        return all(
            len(found) == 1 and isinstance(found[0], ast.ClassDef) and not found[0].decorator_list
            for found in binders
        )

    def import_all(self, module: Module, source: Module) -> None:
        progress = self._progress[module]
        progress.stars.setdefault(progress.running[-1], []).append(source)

    def _bring_up_to_date(self, module: Module, name: str, value: Object, position: float) -> None:
        effects = self._progress[module].effects
        for at in range(int(min(position, len(effects.statements)))):
            is_passed = isinstance(value, _DATA) and name in effects.passed[at]
            is_used = not isinstance(value, Function) and name in effects.used[at]
            if is_passed or is_used or name in effects.changed[at]:
                self.run(module, at)

    def run(self, module: Module, position: int) -> None:
        """Runs one top-level statement, apart from the current path."""
        m, progress = self._m, self._progress_of(module)
        if position in progress.started:
            return
        progress.started.add(position)
        effects, statement = progress.effects, progress.effects.statements[position]
        progress.running.append(position)
        try:
            if changed := set(self._at_risk(module, position)):
                for reader in effects.readers(changed, position):
                    self.run(module, reader)
            frame = Frame(module)
            fresh = {"path": Path(), "store": {}, "exits": [], "calls": (), "holes": ()}
            with m.setting(m, **fresh, importing=True, sites=(Site(frame, statement),)):
                ends = m.run(lambda: m.execute(frame, [statement]))
                if ends and not m.exits:
                    self._settle()
                else:
                    self._give_up(module, position, m.exits)
        finally:
            progress.running.pop()

    def _at_risk(self, module: Module, position: int) -> dict[str, Object]:
        """The objects, made by the module itself, that a statement may change."""
        effects, found = self._progress[module].effects, dict[str, Object]()
        for name in sorted(effects.changed[position] | effects.passed[position]):
            binders = [effects.statements[at] for at in effects.binders(name, position)]
            if any(
                isinstance(each, ast.Assign | ast.AnnAssign | ast.AugAssign) for each in binders
            ):
                try:
                    value = self.look_up(module, name)
                except UnmodelledError:
                    continue
                if isinstance(value, _DATA):
                    found[name] = value
        return found

    def _settle(self) -> None:
        for owner, cells in self._m.store.items():
            if isinstance(owner, Module):
                progress = self._progress_of(owner)
                for name, value in cells.items():
                    self._final.pop((owner, name), None)
                    progress.bindings.setdefault(name, {})[progress.position] = value
            else:
                owner.settled = {**(owner.settled or {}), **cells}

    def _give_up(self, module: Module, position: int, exits: list[Exit]) -> None:
        """What the statement binds or may change is unknown from now on."""
        progress = self._progress[module]
        gap = explained(exits[0], module) if exits else UnmodelledError("a module's own set-up")

        def refuse() -> None:
            raise gap

        for name in progress.effects.bound[position]:
            progress.bindings.setdefault(name, {})[position] = Later(refuse)
        for value in self._at_risk(module, position).values():
            value.spoiled = gap
        changed = progress.effects.changed[position]
        for name in changed | progress.effects.used[position]:
            for value in progress.bindings.get(name, {}).values():
                if name in changed and isinstance(value, Class | Function):
                    value.spoiled = gap
                elif isinstance(value, Class):
                    value.may_have_more = gap


_DATA = (List, Table, Instance)
_CHANGEABLE = (*_DATA, Class, Function)


def explained(way_out: Exit, module: Module) -> UnmodelledError:
    """Why code that runs on import gave no value."""
    cause = way_out.state.value
    if isinstance(cause, ImportFailure) or getattr(cause, "on_import", False):
        failure: UnmodelledError = cause
        return failure
    line = way_out.sites[0].node.lineno
    if isinstance(cause, UnmodelledError):
        gap = UnmodelledError(
            f"{cause.construct}, used by line {line} of `{module.name}`", cause.advice
        )
    else:
        what = name_of(cause.type) if isinstance(cause, Instance) else "an exception"
        gap = UnmodelledError(f"line {line} of `{module.name}`, which raises {what} on import")
    vars(gap)["on_import"] = True
    return gap
