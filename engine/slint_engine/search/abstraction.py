"""The Boolean and arithmetic skeleton of a formula, which z3 searches and the strings refine."""

from collections.abc import Iterable, Sequence

from slint_engine import terms as t
from slint_engine.parikh.arithmetic import Arithmetic, Valuation
from slint_engine.parikh.flows import Flow, Image
from slint_engine.search import axioms
from slint_engine.simplify.memberships import as_membership
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringFunction


class Abstraction:
    """Each string atom is a Boolean variable here, and each integer function an integer one."""

    def __init__(self, formulas: Sequence[Term], alphabet: CharSet) -> None:
        self._alphabet = alphabet
        self._arithmetic = Arithmetic()
        self._explained = 0
        self._pending = list(formulas)
        self._soft: dict[Term, str | None] = {}
        """The switch of each soft constraint, until it is dropped."""

    def require(self, formula: Term) -> None:
        self._pending.append(formula)

    def prefer(self, formula: Term) -> None:
        """A soft constraint: it is dropped once it is part of an unsatisfiable core."""
        if formula not in self._soft:
            self._soft[formula] = self._arithmetic.switch(self._arithmetic.text(formula))

    def forbid(self, literals: Iterable[Term]) -> None:
        self.require(b.any_of(*map(b.negation, literals)))

    def require_image(self, premises: Iterable[Term], image: Image) -> None:
        """Under `premises`, some integer forms take values that a CEFA can give them."""
        premise = self._arithmetic.text(b.all_of(*premises))
        self._arithmetic.require(f"(=> {premise} {Flow(image, self._arithmetic).formula})")

    def solve(self) -> Valuation | None:
        """A solution of all that was required, or `None` if none is left."""
        arithmetic = self._arithmetic
        while self._pending or self._explained < len(arithmetic.unknowns):
            formulas, self._pending = self._pending, []
            for formula in formulas:
                arithmetic.require(arithmetic.text(formula))
            fresh = arithmetic.unknowns[self._explained :]
            self._explained += len(fresh)
            for unknown in fresh:
                self._explain(unknown)
        while (model := arithmetic.check(list(filter(None, self._soft.values())))) is None:
            core = arithmetic.core() if self._soft else set()
            if not core:
                return None
            self._soft = {x: None if on in core else on for x, on in self._soft.items()}
        return arithmetic.valuation(model, {})

    def _explain(self, unknown: Term) -> None:
        facts = [*axioms.bounds(unknown, self._alphabet), axioms.meaning(unknown)]
        below = unknown.children
        if isinstance(unknown, t.Length):
            facts.append(axioms.meaning(unknown.subject))
            below = unknown.subject.children
        # The choices inside a string must have values, even where no fact mentions them.
        for child in below:
            self._arithmetic.text(t.Length(child) if child.sort is Sort.STRING else child)
        self._pending += [fact for fact in facts if fact is not t.TRUE]


def only_valuation(formulas: Sequence[Term]) -> Valuation | None:
    """The truth of each atom, if `formulas` are memberships with no choice or integer in them."""
    plain = t.Variable | t.Text | t.Concat | StringFunction | t.Apply | t.Matches | t.Not
    if not all(map(as_membership, formulas)):
        return None
    if not all(isinstance(term, plain) for term in t.subterms(*formulas)):
        return None
    valuation = Valuation({formula: 1 for formula in formulas if isinstance(formula, t.Matches)})
    return valuation if all(valuation[formula] for formula in formulas) else None
