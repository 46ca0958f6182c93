"""Finds the equations between strings that take a program out of the decidable fragment.

An equation that must be true is harmless if it can define an input that has no definition on its
path yet, and that the other side does not depend on. Equations between two inputs join them into
one class, so it never matters which of the two is taken to be defined.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from slint_dsl.slint.lowering.values import Equation
from slint_dsl.source.diagnostics import Diagnostic, Note, warning
from slint_engine import terms as t
from slint_engine.support.interning import postorder
from slint_engine.terms import Term, build


class _Definition(NamedTuple):
    equation: Equation
    value: Term
    sources: list[t.Variable]
    tests: frozenset[Term]
    """What holds on its paths."""


class Fragment:
    """Takes the equations that must be true, in the order of execution."""

    def __init__(self) -> None:
        self.diagnostics: list[Diagnostic] = []
        self._definitions: dict[Term, list[_Definition]] = {}
        self._sources: set[Term] = set()

    def assume(self, equations: Iterable[Equation], *, lasting: bool = True) -> None:
        """Those of a `prove` are not `lasting`: they define nothing after it."""
        defined = [
            name
            for equation in sorted(equations, key=lambda e: (e.span, e.origin or e.span))
            for name in self._take(equation)
        ]
        for name in () if lasting else defined:
            self._definitions[name].pop()

    def _take(self, equation: Equation) -> list[Term]:
        """Enters the equation as a definition of the inputs that it gives, or warns."""
        sides = ((equation.left, equation.right), (equation.right, equation.left))
        options = [(name, value) for name, value in sides if isinstance(name, t.Variable)]
        if not options:
            return self._warn(equation, "neither is an input that the other could define")
        conjuncts = postorder([equation.guard], lambda x: x.children if type(x) is t.And else ())
        tests = frozenset(conjuncts)
        opposites = frozenset(map(build.negation, tests))
        name, value = options[0]
        if any(earlier.value is value for earlier in self._on_path(name, opposites)):
            return []
        if not any(self._is_new(*option) for option in options):
            circular, rivals = self._obstacles(name, value, opposites)
            if circular:
                return self._warn(equation, f"it would define `{name.name}` in terms of itself")
            if rivals:
                note = Note(rivals[0].equation.span, "the equation that defines it")
                return self._warn(equation, f"another equation already defines `{name.name}`", note)
        for name, value in options:
            definition = _Definition(equation, value, t.variables(value), tests)
            self._definitions.setdefault(name, []).append(definition)
            self._sources.update(definition.sources)
        return [name for name, _ in options]

    def _is_new(self, name: Term, value: Term) -> bool:
        """Whether no equation has named this input before, and this one names it once."""
        known = name in self._definitions or name in self._sources
        return not known and name not in t.variables(value)

    def _obstacles(
        self, name: Term, value: Term, opposites: frozenset[Term]
    ) -> tuple[bool, list[_Definition]]:
        """Whether the definition would close a cycle, and the definitions that it competes with."""
        own, rivals = self._class(name, opposites)
        circular = self._reaches(t.variables(value), own, opposites)
        if not isinstance(value, t.Variable):
            return circular, rivals
        others, their_rivals = self._class(value, opposites)
        return circular or self._reaches([name], others, opposites), rivals if their_rivals else []

    def _on_path(self, name: Term, opposites: frozenset[Term]) -> Iterator[_Definition]:
        return (d for d in self._definitions.get(name, ()) if opposites.isdisjoint(d.tests))

    def _class(self, name: Term, opposites: frozenset[Term]) -> tuple[set[Term], list[_Definition]]:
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

    def _warn(self, equation: Equation, cause: str, *related: Note) -> list[Term]:
        subject = "two strings in this call" if equation.origin else "these two strings"
        if equation.origin:
            related = (Note(equation.origin, "the equation"), *related)
        message = (
            f"making {subject} equal is outside the decidable fragment, as {cause}: "
            "the answer may be `unknown`, but never wrong"
        )
        self.diagnostics.append(warning(equation.span, "outside-fragment", message, *related))
        return []
