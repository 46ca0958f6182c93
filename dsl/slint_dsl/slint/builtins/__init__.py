"""The built-in functions and transducers.

A family is a module of this package with a tuple `ENTRIES` of `Builtin`s; nothing else has to name
it. Families are imported one by one until a name is found, the commonest first, so a file pays only
for those that it reaches. A family should import what is heavy inside its lowerings.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module

from slint_dsl.slint.builtins.entry import Builtin, Parameter

__all__ = ["BUILTINS", "Builtin", "Parameter", "entries", "is_common", "overloads"]

_COMMONEST = ("strings", "replacing", "transducers")


@cache
def _family(module: str) -> tuple[Builtin, ...]:
    return getattr(import_module(f"{__name__}.{module}"), "ENTRIES", ())


@cache
def _other_modules() -> list[str]:
    from pkgutil import iter_modules

    return sorted({module.name for module in iter_modules(__path__)}.difference(_COMMONEST))


def entries() -> Iterator[Builtin]:
    """Every signature of every built-in."""
    for module in _COMMONEST:
        yield from _family(module)
    for module in _other_modules():
        yield from _family(module)


def is_common(name: str) -> bool:
    """Whether one of the commonest families has this name. Asking imports no other."""
    return any(entry.name == name for module in _COMMONEST for entry in _family(module))


def overloads(name: str) -> Iterator[Builtin]:
    """The signatures of one built-in. A call takes the first that fits its arguments."""
    return (entry for entry in entries() if entry.name == name)


class _FirstEntries(Mapping[str, Builtin]):
    def __getitem__(self, name: str) -> Builtin:
        for entry in overloads(name):
            return entry
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(entry.name for entry in entries()))

    def __len__(self) -> int:
        return sum(1 for _ in self)


BUILTINS: Mapping[str, Builtin] = _FirstEntries()
"""The first signature of each name."""
