"""The search for one connected formula: z3 proposes a cube, and the strings accept or refute it.

A refuted cube is never proposed again, and there are finitely many, so the loop ends.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from slint_engine import budget
from slint_engine import build as b
from slint_engine import terms as t
from slint_engine.arithmetic import Valuation
from slint_engine.evaluate import Interpreter
from slint_engine.search import refinement
from slint_engine.search.abstraction import Abstraction, only_valuation
from slint_engine.search.candidates import Candidate
from slint_engine.search.cubes import Cube, cube_of
from slint_engine.search.layout import apart
from slint_engine.search.nodes import Alphabets, Registers
from slint_engine.search.shrinking import shrunk
from slint_engine.search.theory import Conflict, Theory
from slint_engine.simplify.rewriting import simplified
from slint_engine.terms import Sort, Term, Value

Witness: TypeAlias = dict[str, Value]

OUTSIDE_FRAGMENT = (
    "the question is outside the decidable fragment, and a best effort did not settle it"
)

_MOST_REFINEMENTS = 60
_MOST_SPANS_APART = 40
_MOST_EFFORT = 12
_SMALL_IMAGE = 80


class Search:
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
        self._lemmas: dict[Term, None] = {}
        self._refinements = 0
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
        abstraction = Abstraction(self._formulas, self._alphabets.computed)
        skipped: budget.UndecidedError | None = None
        while valuation := abstraction.solve():
            cube = cube_of([*self._formulas, *self._lemmas], valuation)
            try:
                if (witness := self._try(cube, valuation, abstraction)) is not None:
                    return witness
            except budget.UndecidedError as error:
                budget.check()
                if self._refinements > _MOST_REFINEMENTS:
                    raise
                # Another cube may still have a witness, but `unsat` is now out of the question.
                skipped = error
                abstraction.forbid(cube.literals)
        if skipped:
            raise skipped
        return None

    def _theory(self, cube: Cube, valuation: Valuation) -> Theory:
        return Theory(cube, valuation, self._registers, self._alphabets)

    def _try(self, cube: Cube, valuation: Valuation, abstraction: Abstraction) -> Witness | None:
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
                    for wish in apart(node.short_spans()[:_MOST_SPANS_APART]):
                        abstraction.wish(wish)
            # Early conflicts often settle the question as they stand, so effort starts low.
            self._learn(shrunk(theory, found, min(self._conflicts, _MOST_EFFORT)), abstraction)
            return None
        witness = found.values(self._variables)
        interpreter = Interpreter(witness)
        if all(interpreter.value(formula) for formula in self._formulas):
            return witness
        for easier in self._strengthenings(theory, interpreter):
            if (guessed := self._guess(easier)) is not None:
                return witness | guessed
        self._refine(cube, theory, found, interpreter, abstraction)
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

    def _strengthenings(self, theory: Theory, candidate: Interpreter) -> Iterator[list[Term]]:
        """The formulas with some of the candidate's values fixed, so that the rest may follow."""

        def pinned(term: Term, like: Term) -> Term:
            return b.equal(term, b.constant(candidate.value(like)))

        definitions, residue = theory.orientation.definitions, theory.orientation.residue
        if any(definition.relation for definition in definitions.values()):
            free = [x for x in self._variables if x.sort is Sort.STRING and x not in definitions]
            if free:
                yield [*self._formulas, *(pinned(x, x) for x in free)]
        equations = [equation for equation in residue if isinstance(equation, t.Equal)]
        for side in (0, 1) if equations else ():
            granted = t.substitute(self._formulas, dict.fromkeys(equations, t.TRUE))
            yield granted + [pinned(x, eq.children[side]) for eq in equations for x in eq.children]

    def _refine(
        self,
        cube: Cube,
        theory: Theory,
        found: Candidate,
        candidate: Interpreter,
        abstraction: Abstraction,
    ) -> None:
        residue = theory.orientation.residue
        relations = [x for x in cube.equations if isinstance(x, t.Relates)]
        if not (residue or cube.opaque or relations):
            raise AssertionError("a witness failed its replay")
        self._refinements += 1
        lemmas: list[Term] = []
        for term in (*cube.opaque, *relations):
            claimed = found.valuation[term] if term.sort is Sort.INT else 0
            lemmas += refinement.instances(term, candidate, claimed)
        for equation in residue:
            if isinstance(equation, t.Equal):
                lemmas += refinement.consequences(equation, cube, candidate)
        fresh = [x for x in simplified(lemmas) if x not in self._lemmas and x is not t.TRUE]
        if not fresh or self._refinements > _MOST_REFINEMENTS:
            raise budget.UndecidedError(OUTSIDE_FRAGMENT)
        for lemma in fresh:
            self._lemmas[lemma] = None
            abstraction.require(lemma)
