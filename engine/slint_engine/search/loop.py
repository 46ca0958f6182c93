"""The search for one connected formula: z3 proposes a cube, and the strings accept or refute it.

A refuted cube is never proposed again, and there are finitely many, so the loop ends.
"""

from collections.abc import Callable, Sequence

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.search.abstraction import Abstraction, only_valuation
from slint_engine.search.arranging import Arranger
from slint_engine.search.cubes import Cube, cube_of
from slint_engine.search.cut_order import apart
from slint_engine.search.nodes import Alphabets, Registers, Strategy
from slint_engine.search.refinement import Refinement, strengthenings
from slint_engine.search.shrinking import shrunk
from slint_engine.search.theory import Conflict, Theory
from slint_engine.support import budget
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms.result import Witness

_MOST_SPANS_APART = 40
_MOST_EFFORT = 12
_SMALL_IMAGE = 80


class Search:
    """DPLL(T) for one connected formula, with a refinement loop for what lies outside."""

    def __init__(
        self,
        formulas: Sequence[Term],
        alphabets: Alphabets,
        guess: Callable[[Sequence[Term]], Witness | None],
        *,
        readable: bool,
    ) -> None:
        """`guess` solves a strengthening of the formulas that is easier, or returns `None`."""
        self._formulas = formulas
        self._variables = t.variables(*formulas)
        self._alphabets = alphabets
        self._guess = guess
        self._readable = readable
        self._registers = Registers()
        self._refinement = Refinement()
        self._arranger = Arranger(formulas, alphabets, guess)
        self._conflicts = 0
        self._order_conflicts = 0
        self._patience = 4
        """How many orders of cuts are refuted one by one before all are tried at once."""
        self._premises_seen: set[frozenset[Term]] = set()

    def run(self) -> Witness | None:
        """A witness, or `None` if there is none. Raises `UndecidedError` if it can't tell."""
        if valuation := only_valuation(self._formulas):
            theory = self._theory(cube_of(self._formulas, valuation), valuation)
            found = theory.solve(readable=self._readable)
            return None if isinstance(found, Conflict) else found.values(self._variables)
        if (arranged := self._arranger.settle(self._formulas)) is not None:
            return arranged if isinstance(arranged, dict) else None
        abstraction = Abstraction(self._formulas, self._alphabets.computed)
        self._add_counting_lemmas(abstraction)
        skipped: budget.UndecidedError | None = None
        while valuation := abstraction.solve():
            cube = cube_of([*self._formulas, *self._refinement.lemmas], valuation)
            try:
                if (witness := self._try(cube, valuation, abstraction)) is not None:
                    return witness
            except budget.UndecidedError as error:
                budget.check()
                if self._refinement.is_exhausted:
                    raise
                # Another cube may still have a witness, but `unsat` is now out of the question.
                skipped = error
                abstraction.forbid(cube.literals)
        if skipped:
            raise skipped
        return None

    def _add_counting_lemmas(self, abstraction: Abstraction) -> None:
        if not any(
            isinstance(x, t.Ite) and x.sort is Sort.INT for x in t.subterms(*self._formulas)
        ):
            return
        from slint_engine.search.tallies import counting_lemmas

        for lemma in counting_lemmas(self._formulas):
            if isinstance(lemma, Term):
                abstraction.require(lemma)
            else:
                abstraction.require_image([], lemma)

    def _theory(self, cube: Cube, valuation: Valuation) -> Theory:
        return Theory(cube, valuation, self._registers, self._alphabets)

    def _try(self, cube: Cube, valuation: Valuation, abstraction: Abstraction) -> Witness | None:
        if isinstance(arranged := self._arranger.settle(cube.literals), dict):
            return arranged
        if arranged is not None:
            self._learn(Conflict(arranged, [], Strategy(), []), abstraction)
            return None
        theory = self._theory(cube, valuation)
        found = None
        if self._order_conflicts >= self._patience:
            found = theory.solve_in_any_order(self._patience / 8, readable=self._readable)
            self._patience *= 1 if found else 4
        found = found or theory.solve(readable=self._readable)
        if isinstance(found, Conflict):
            if found.depends_on_order:
                # Arithmetic likes to put everything at position 0, where different words collide.
                for node in found.nodes:
                    for separation in apart(node.short_spans()[:_MOST_SPANS_APART]):
                        abstraction.prefer(separation)
            # Early conflicts often settle the question as they stand, so effort starts low.
            self._learn(shrunk(theory, found, min(self._conflicts, _MOST_EFFORT)), abstraction)
            return None
        witness = found.values(self._variables)
        interpreter = Interpreter(witness)
        if all(interpreter.value(formula) for formula in self._formulas):
            return witness
        for easier in strengthenings(self._formulas, theory.orientation, interpreter):
            if (guessed := self._guess(easier)) is not None:
                return witness | guessed
        for lemma in self._refinement.refine(
            cube, theory.orientation, found.valuation, interpreter
        ):
            abstraction.require(lemma)
        return None

    def _learn(self, conflict: Conflict, abstraction: Abstraction) -> None:
        self._conflicts += 1
        self._order_conflicts += conflict.depends_on_order
        abstraction.forbid(conflict.literals)
        for premises, image in conflict.images:
            # A large image slows every later round, so it must first prove to be needed twice.
            key = frozenset([*premises, *image.targets])
            if len(image.graph.edges) <= _SMALL_IMAGE or key in self._premises_seen:
                abstraction.require_image(premises, image)
                abstraction.require(b.all_of(*(x for node in conflict.nodes for x in node.bounds)))
            self._premises_seen.add(key)
