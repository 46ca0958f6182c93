"""The statements `import` and `from … import`. At top level, a module is found when it is used."""

import ast
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.modules import ImportFailure
from slint_dsl.python.running.names import assign_name
from slint_dsl.python.running.values import UNBOUND, Frame, Later, Module, Value

_ACCELERATORS = frozenset(
    {
        "_elementtree",
        "_functools",
        "_operator",
        "_bisect",
        "_heapq",
        "_json",
        "_stat",
        "_datetime",
        "_collections",
    }
)
"""Where the standard library tries one of these, it has the same in Python, which we can read."""


def run_import(m: Machine, frame: Frame, statement: ast.Import | ast.ImportFrom) -> None:
    for alias in statement.names:
        find: Callable[[], Value]
        if isinstance(statement, ast.Import):
            find = partial(_imported, m, frame, alias, frame.trying)
        elif alias.name == "*":
            source = _module(m, frame, absolute(frame.module, statement), frame.trying)
            m.modules.import_all(frame.module, source)
            continue
        else:
            source_name = absolute(frame.module, statement)
            find = partial(_member, m, frame, source_name, alias.name, frame.trying)
        lazy = frame.kind == "module" and not frame.trying
        name = alias.asname or alias.name.partition(".")[0]
        assign_name(m, frame, name, Later(find) if lazy else find())


def absolute(module: Module, statement: ast.ImportFrom) -> str:
    if not statement.level:
        return statement.module or ""
    names = module.name.split(".")
    package = names[: len(names) - statement.level + bool(module.location.folders)]
    if not package or statement.level > len(names):
        raise ImportFailure("a relative import needs a package: there is no `__init__.py` above it")
    return ".".join([*package, *filter(None, [statement.module])])


def _imported(m: Machine, frame: Frame, alias: ast.alias, trying: bool) -> Module:
    module = _module(m, frame, alias.name, trying)
    return module if alias.asname else _module(m, frame, alias.name.partition(".")[0], trying)


def _module(m: Machine, frame: Frame, name: str, trying: bool) -> Module:
    is_optional = trying and frame.kind == "module" and frame.module.location.standard
    module = None if is_optional and name in _ACCELERATORS else m.modules.find(name)
    return module or _missing(m, ModuleNotFoundError, no_module(name), trying)


def no_module(name: str) -> str:
    return f"there is no module `{name}`; if it is installed elsewhere, name that Python"


def _member(m: Machine, frame: Frame, source: str, name: str, trying: bool) -> Value:
    module = _module(m, frame, source, trying)
    if trying and source == "posix" and name.startswith("_path_"):
        m.throw(ImportError)
    inner = m.modules.find(f"{source}.{name}") if module is frame.module else None
    value = inner or m.read(module, name)
    if value is UNBOUND:
        value = m.modules.find(f"{source}.{name}") or UNBOUND
    if value is UNBOUND and m.read(module, "__getattr__") is not UNBOUND:
        return m.attribute(module, name)
    if value is UNBOUND:
        _missing(m, ImportError, f"`{source}` has no `{name}`, or imports it in a cycle", trying)
    return value


def _missing(m: Machine, kind: type, message: str, trying: bool) -> NoReturn:
    if trying:
        m.throw(kind)
    raise ImportFailure(message)
