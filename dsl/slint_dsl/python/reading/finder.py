"""Finds the source of a module as Python's own path finder would, and keeps what was read."""

import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import NamedTuple

from slint_dsl.python.reading import files
from slint_dsl.python.reading.environment import Environment, own_folders
from slint_dsl.python.reading.files import SourceFile
from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_dsl.source.sources import Sources, canonical

_LOADED_AT_START = frozenset(
    {"abc", "codecs", "encodings", "genericpath", "io", "ntpath", "os", "posixpath", "site", "stat"}
)
"""No file of the user's can hide these."""


class Location(NamedTuple):
    path: str | None
    """Its source; `None` for a compiled module or a namespace package."""
    folders: tuple[Path, ...] = ()
    """For a package: where its modules are."""
    standard: bool = False
    is_model: bool = False
    """Whether our own model is all that there is of it."""

    @property
    def is_compiled(self) -> bool:
        return self.path is None and not self.folders and not self.is_model


class Finder:
    def __init__(self, sources: Sources, environment: Environment) -> None:
        self.sources = sources
        self.environment = environment
        self.own, self.package = own_folders(sources.path)
        self.files: dict[str, str | None] = {}
        self._unsaved = dict(sources.unsaved)

    def top_level(self, name: str) -> Location | None:
        if name in sys.builtin_module_names:
            return Location(None, standard=True)
        standard = tuple(map(Path, self.environment.standard))
        groups = [tuple(self.own), standard, tuple(map(Path, self.environment.packages))]
        if name in _LOADED_AT_START:
            del groups[0]
        # A file that is itself in a package may still import its neighbours, if run as a script.
        beside = (Path(self.sources.path).parent,) if self.sources.path else ()
        portions: tuple[Path, ...] = ()
        for folders in (*groups, beside):
            found = self.inside(Location(None, folders, folders is standard), name)
            if found and (found.path or found.is_compiled):
                return found
            portions += found.folders if found else ()
        if not portions:
            self.files[canonical(self.own[0] / f"{name}.py")] = None
        return Location(None, portions) if portions else None

    def inside(self, package: Location, name: str) -> Location | None:
        portions = []
        for folder in package.folders:
            if self._exists(initial := folder / name / "__init__.py"):
                return Location(canonical(initial), (folder / name,), package.standard)
            if self._exists(source := folder / f"{name}.py"):
                return Location(canonical(source), (), package.standard)
            if any(any(folder.glob(f"{name}.*{x}")) for x in _COMPILED):
                return Location(None, (), package.standard)
            if (folder / name).is_dir():
                portions.append(folder / name)
        return Location(None, tuple(portions), package.standard) if portions else None

    def _exists(self, path: Path) -> bool:
        return path.is_file() or bool(self._unsaved and canonical(path) in self._unsaved)

    def read(self, path: str) -> SourceFile:
        """Raises `SourceError`."""
        if path == self.sources.path:
            return SourceFile(self.sources.text)
        self.files[path] = None
        start = Span(0, 0).in_file(path)
        try:
            decoded = files.read(self.sources, path)
        except OSError as failure:
            message = f"cannot read the file: {failure.strerror}"
            raise SourceError(error(start, "import", message)) from None
        if decoded.diagnostic:
            raise SourceError(error(start, decoded.diagnostic.code, decoded.diagnostic.message))
        self.files[path] = decoded.text
        return SourceFile(decoded.text, path)


_COMPILED = {suffix.rpartition(".")[2] for suffix in EXTENSION_SUFFIXES}
