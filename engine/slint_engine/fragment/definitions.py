"""Tells whether the string equations of a program form a straight line.

An equation that must be true is harmless if it can define an input that has no definition on its
path yet, and that the other side does not depend on. Equations between two inputs join them into
one class, so it never matters which of the two is taken to be defined. An equation between
rational functions of different inputs defines all of them, if no equation has named any before.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from slint_engine import terms as t
from slint_engine.fragment.formulas import dissolves, pairs
from slint_engine.support.interning import postorder
from slint_engine.terms import Term, build

Label = TypeVar("Label")


@dataclass(frozen=True)
class Obstacle(Generic[Label]):
    """Why an equation defines nothing."""

    input: t.Variable | None = None
    """The input that it would define; `None` if neither side is one."""
    rival: Label | None = None
    """The equation that defines that input already; `None` if the definition would be circular."""


class _Definition(NamedTuple, Generic[Label]):
    label: Label
    value: Term
    sources: list[t.Variable]
    tests: frozenset[Term]
    """What holds on its paths."""


class Definitions(Generic[Label]):
    """The definitions that a program's equations give, each under the caller's label for it."""

    def __init__(self) -> None:
        self._definitions: dict[Term, list[_Definition[Label]]] = {}
        self._sources: set[Term] = set()
        self._trail: list[Term] = []
        """The inputs in the order of their definitions."""

    def checkpoint(self) -> int:
        return len(self._trail)

    def restore(self, checkpoint: int) -> None:
        """Forgets the definitions made since the checkpoint."""
        while len(self._trail) > checkpoint:
            self._definitions[self._trail.pop()].pop()

    def add(self, left: Term, right: Term, guard: Term, label: Label) -> Obstacle[Label] | None:
        """Takes the next equation, which must hold where `guard` does. `None` if it is harmless."""
        obstacle = self._define(left, right, guard, label)
        if obstacle is None or dissolves(left, right) or self._pair(left, right, guard, label):
            return None
        return obstacle

    def _pair(self, left: Term, right: Term, guard: Term, label: Label) -> bool:
        names = t.variables(left, right)
        named = set(self._trail)
        named.update([x for name in named for d in self._definitions[name] for x in d.sources])
        if not named.isdisjoint(names) or not pairs(left, right):
            return False
        for name in names:
            self._record(name, _Definition(label, t.Equal(left, right), [], _tests(guard)))
        return True

    def _record(self, name: Term, definition: _Definition[Label]) -> None:
        self._definitions.setdefault(name, []).append(definition)
        self._sources.update(definition.sources)
        self._trail.append(name)

    def _define(self, left: Term, right: Term, guard: Term, label: Label) -> Obstacle[Label] | None:
        sides = ((left, right), (right, left))
        options = [(name, value) for name, value in sides if isinstance(name, t.Variable)]
        if not options:
            return Obstacle()
        tests = _tests(guard)
        opposites = frozenset(map(build.negation, tests))
        name, value = options[0]
        if any(earlier.value is value for earlier in self._on_path(name, opposites)):
            return None
        if not any(self._is_new(*option) for option in options):
            circular, rivals = self._conflicts(name, value, opposites)
            if circular or rivals:
                return Obstacle(name, None if circular else rivals[0].label)
        for name, value in options:
            self._record(name, _Definition(label, value, t.variables(value), tests))
        return None

    def _is_new(self, name: Term, value: Term) -> bool:
        """Whether no equation has named this input before, and this one names it once."""
        known = name in self._definitions or name in self._sources
        return not known and name not in t.variables(value)

    def _conflicts(
        self, name: Term, value: Term, opposites: frozenset[Term]
    ) -> tuple[bool, list[_Definition[Label]]]:
        """Whether the definition would close a cycle, and the definitions that it competes with."""
        own, rivals = self._class(name, opposites)
        circular = self._reaches(t.variables(value), own, opposites)
        if not isinstance(value, t.Variable):
            return circular, rivals
        others, their_rivals = self._class(value, opposites)
        return circular or self._reaches([name], others, opposites), rivals if their_rivals else []

    def _on_path(self, name: Term, opposites: frozenset[Term]) -> Iterator[_Definition[Label]]:
        return (d for d in self._definitions.get(name, ()) if opposites.isdisjoint(d.tests))

    def _class(
        self, name: Term, opposites: frozenset[Term]
    ) -> tuple[set[Term], list[_Definition[Label]]]:
        """The inputs that equal `name` on this path, and their other definitions."""
        members, pending, rivals = {name}, [name], []
        for member in pending:
            for definition in self._on_path(member, opposites):
                if not isinstance(definition.value, t.Variable):
                    rivals.append(definition)
                elif definition.value not in members:
                    members.add(definition.value)
                    pending.append(definition.value)
        return members, rivals

    def _reaches(
        self, starts: Iterable[Term], goals: set[Term], opposites: frozenset[Term]
    ) -> bool:
        if goals.isdisjoint(self._sources):
            return not goals.isdisjoint(starts)

        def sources(name: Term) -> list[Term]:
            return [source for each in self._on_path(name, opposites) for source in each.sources]

        return not goals.isdisjoint(postorder(starts, sources))


def _tests(guard: Term) -> frozenset[Term]:
    """A test that is itself a conjunction stays among them, since its `else` negates it whole."""
    return frozenset(postorder([guard], lambda x: x.children if type(x) is t.And else ()))
