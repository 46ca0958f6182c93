"""Best effort outside the fragment: lemmas that a failed candidate suggests.

Each lemma is true of all strings, and is an instance that lies inside the fragment: "if the needle
is this word, then…". So an `unsat` that they lead to is right, but they may never lead anywhere.
"""

from collections.abc import Iterable, Iterator, Sequence

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.count import Count
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.search.cubes import Cube
from slint_engine.search.equations import Orientation
from slint_engine.simplify.memberships import as_membership
from slint_engine.simplify.rewriting import simplified
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.words.pieces import pieces

_MOST_ROUNDS = 60


def strengthenings(
    formulas: Sequence[Term], orientation: Orientation, candidate: Interpreter
) -> Iterator[list[Term]]:
    """`formulas` with some of the candidate's values fixed, so that the rest may follow."""

    def pinned(term: Term, like: Term) -> Term:
        return b.equal(term, b.constant(candidate.value(like)))

    definitions = orientation.definitions
    if any(definition.relation for definition in definitions.values()):
        strings = [x for x in t.variables(*formulas) if x.sort is t.Sort.STRING]
        if free := [x for x in strings if x not in definitions]:
            yield [*formulas, *(pinned(x, x) for x in free)]
    equations = [equation for equation in orientation.residue if isinstance(equation, t.Equal)]
    for side in (0, 1) if equations else ():
        granted = t.substitute(formulas, dict.fromkeys(equations, t.TRUE))
        yield granted + [pinned(x, eq.children[side]) for eq in equations for x in eq.children]


class Refinement:
    """The refinement loop of one search: the lemmas so far, and how many rounds they took."""

    def __init__(self) -> None:
        self.lemmas: dict[Term, None] = {}
        self._rounds = 0

    @property
    def is_exhausted(self) -> bool:
        return self._rounds > _MOST_ROUNDS

    def refine(
        self, cube: Cube, orientation: Orientation, claims: Valuation, candidate: Interpreter
    ) -> list[Term]:
        """New lemmas, for a candidate that failed. Raises `UndecidedError` if there are none."""
        if not (orientation.residue or cube.opaque):
            raise AssertionError("a witness failed its replay")
        self._rounds += 1
        found: list[Term] = []
        for term in cube.opaque:
            found += term.lemmas(candidate.value, claims[term])
        for equation in orientation.residue:
            if isinstance(equation, t.Equal):
                found += _consequences(equation, cube, claims, candidate)
        fresh = self.adopt(found)
        if not fresh or self.is_exhausted:
            raise budget.UndecidedError(
                "the question is outside the decidable fragment, "
                "and a best effort did not settle it"
            )
        return fresh

    def adopt(self, lemmas: Iterable[Term]) -> list[Term]:
        """Makes every later cube satisfy `lemmas`, and returns those that are new."""
        fresh = [x for x in simplified(lemmas) if x not in self.lemmas and x is not t.TRUE]
        self.lemmas.update(dict.fromkeys(fresh))
        return fresh


def _consequences(
    equation: t.Equal, cube: Cube, claims: Valuation, candidate: Interpreter
) -> Iterator[Term]:
    """What the two sides of `equation` share, among the things in which the candidate's differ."""
    sides = equation.left, equation.right
    # The sides as the search took them: cut where it put a needle, not where that really is.
    guessed = [x for x in t.subterms(*sides) if x in cube.opaque or isinstance(x, t.Variable)]
    positions: dict[Term, Term] = {
        x: b.constant(claims[x]) for x in guessed if x.sort is t.Sort.INT
    }
    left, right = (str(candidate.value(side)) for side in t.substitute(sides, positions))
    if left == right:
        return
    shared = [
        b.equal(*(t.Matches(side, membership[1]) for side in sides))
        for membership in map(as_membership, cube.memberships)
        if membership and membership[0] in sides
    ]
    shared = [lemma for lemma in shared if not candidate.value(lemma)]
    if not shared:
        unbalanced = [c for c in dict.fromkeys(left + right) if left.count(c) != right.count(c)]
        # The letters that the formula names are few, and all the others behave alike.
        named = _letters_named(equation)
        unbalanced.sort(key=lambda letter: letter not in named)
        shared += [b.equal(*(Count(side, t.Text(c)) for side in sides)) for c in unbalanced[:1]]
        mismatch = next(i for i in range(len(left) + 1) if left[i : i + 1] != right[i : i + 1])
        for at in dict.fromkeys([t.Number(mismatch), *_seams(sides, claims, mismatch)]):
            shared.append(b.equal(*(CodeAt(side, at) for side in sides)))
    yield from (b.implies(equation, lemma) for lemma in shared)


def _seams(strings: Iterable[Term], claims: Valuation, position: int) -> Iterator[Term]:
    """The forms with the value `position` at which a piece of one of `strings` begins."""
    for string in strings:
        for piece in pieces(string, claims):
            if 0 < piece.span.start == position:
                yield from (start for start, _ in piece.bounds if claims[start] == position)


def _letters_named(term: Term) -> set[str]:
    """Those of its constants, and those that a rule of one of its transducers singles out."""
    letters: set[str] = set()
    for part in t.subterms(term):
        if isinstance(part, t.Text):
            letters.update(part.value)
        elif isinstance(part, t.Apply):
            labels = (rule.label for rule in part.transducer.rules)
            letters.update(chr(label.sample) for label in labels if label and label.size == 1)
    return letters
