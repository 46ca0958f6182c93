"""Variables that stand in for what the engine's terms cannot say.

An application of an uninterpreted function is a variable, and a question gets a congruence for each
pair of applications in it: equal arguments give equal results (Ackermann's reduction). What a
theory leaves unspecified, such as division by zero, is such a function too.

An operation whose operand should be constant but is not, such as `(* n m)`, is postponed. Asserting
it is refused. But the rest of a `define-fun` that has one is still checked, and a model can still
evaluate it.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

from slint_dsl.smtlib.errors import NotConstantError
from slint_dsl.smtlib.meanings import Character, Meaning, SortName, held_in, variable_for
from slint_engine import terms as t
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Term, build


@dataclass(frozen=True, eq=False)
class UninterpretedFunction:
    name: str
    parameters: tuple[SortName, ...]
    result: SortName


@dataclass(frozen=True)
class Application:
    function: UninterpretedFunction
    operands: tuple[Meaning, ...]
    guard: Term
    """Where this is false, nothing depends on the result."""


@dataclass(frozen=True)
class Postponed:
    refusal: NotConstantError
    apply: Callable[..., Meaning] | None = None
    """Gives the meaning for constant operands; `None` if not even they would do."""
    operands: tuple[Meaning, ...] = ()


class StandIns:
    """Makes the variables of one script, and remembers what each stands for."""

    def __init__(self) -> None:
        self.origins: dict[Term, Application | Postponed] = {}
        self._results: dict[Application, Meaning] = {}
        self._constants: set[str] = set()
        self._invented: set[str] = set()
        self._counts: Counter[str] = Counter()
        self._has_postponed = False

    def constant(self, name: str, sort: SortName) -> Meaning:
        """The meaning of a declared constant. Its variable has its name, unless that is taken."""
        self._constants.add(name)
        variable = self._fresh(name, sort) if name in self._invented else variable_for(name, sort)
        return held_in(variable, sort)

    def applied(
        self, function: UninterpretedFunction, *operands: Meaning, guard: Term = t.TRUE
    ) -> Meaning:
        application = Application(function, operands, guard)
        if application not in self._results:
            variable = self._fresh(function.name, function.result)
            self.origins[variable] = application
            self._results[application] = held_in(variable, function.result)
        return self._results[application]

    def postponed(self, operation: Postponed) -> Meaning:
        variable = self._fresh("postponed", operation.refusal.sort)
        self.origins[variable] = operation
        self._has_postponed = True
        return held_in(variable, operation.refusal.sort)

    def needs(self, term: Term) -> tuple[Term, ...]:
        """The terms that the value of `term` comes from: its children, or a stand-in's operands."""
        origin = self.origins.get(term)
        if origin is None:
            return term.children
        parts = (each.code if isinstance(each, Character) else each for each in origin.operands)
        return tuple(part for part in parts if isinstance(part, Term))

    def refuse_postponed(self, formula: Term) -> None:
        """Raises the refusal of the first postponed operation in `formula`, if it has one."""
        if self._has_postponed:
            for term in postorder([formula], self.needs):
                if isinstance(origin := self.origins.get(term), Postponed):
                    raise origin.refusal

    def applications(self, formulas: Iterable[Term]) -> Iterator[tuple[Term, Application]]:
        """Each one that `formulas` depend on, with its variable."""
        if self._results:
            for term in postorder(formulas, self.needs):
                if isinstance(origin := self.origins.get(term), Application):
                    yield term, origin

    def congruences(self, formulas: Iterable[Term]) -> list[Term]:
        """What must hold besides `formulas` for their applications to be those of functions."""
        groups: dict[UninterpretedFunction, list[Application]] = {}
        for _, application in self.applications(formulas):
            groups.setdefault(application.function, []).append(application)
        pairs = (pair for group in groups.values() for pair in combinations(group, 2))
        return [found for pair in pairs if (found := self._congruence(*pair)) is not t.TRUE]

    def _congruence(self, one: Application, other: Application) -> Term:
        budget.check()
        premises = (one.guard, other.guard, *map(_same, one.operands, other.operands))
        conclusion = _same(self._results[one], self._results[other])
        return build.any_of(*map(build.negation, premises), conclusion)

    def _fresh(self, stem: str, sort: SortName) -> Term:
        while True:
            self._counts[stem] += 1
            name = f"{stem}!{self._counts[stem]}"
            if name not in self._constants:
                self._invented.add(name)
                return variable_for(name, sort)


def _same(left: Meaning, right: Meaning) -> Term:
    if isinstance(left, Character) and isinstance(right, Character):
        left, right = left.code, right.code
    assert isinstance(left, Term) and isinstance(right, Term)
    if left is right or all(isinstance(side, t.Text | t.Number) for side in (left, right)):
        return t.Truth(left is right)
    return t.Equal(left, right)
