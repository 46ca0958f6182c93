"""The search for a formula with string equations: reasons about words before it builds automata.

Each cube first meets Nielsen's transformation, if its equations form no straight line, and then the
alignment of its characters. Either may give a witness, or lemmas that rule the cube out. Lemmas
about lengths need not end, so they have an allowance, after which the automata take every cube.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import islice
from string import ascii_letters, digits

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.needles import NeedleSearch
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.search.abstraction import Abstraction
from slint_engine.search.cubes import Cube
from slint_engine.search.equations import orient
from slint_engine.search.loop import Search
from slint_engine.simplify.regex_forms import only_word
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms.result import Witness
from slint_engine.words.alignment import MOST_CELLS, Alignment
from slint_engine.words.families import Family, Spelling
from slint_engine.words.nielsen import Transformation

_MOST_ROUNDS = 600
_MOST_ROUNDS_INSIDE = 40
_LEMMAS_IN_A_ROUND = 8
_MOST_INSTANCES = 24
_FIRST_EFFORT = 100_000
_EFFORT_IN_A_ROUND = 5000
_MOST_FAMILIES = 12

_Equations = Mapping[Term, tuple[Term, Term]]


class WordSearch(Search):
    """A `Search` that keeps from the automata the cubes that their equations settle."""

    _rounds = 0
    _instances = 0
    _families = 0

    @cached_property
    def _transformations(self) -> dict[frozenset[Term], tuple[Spelling, Transformation]]:
        return {}

    def _try(self, cube: Cube, valuation: Valuation, abstraction: Abstraction) -> Witness | None:
        has_residue = bool(cube.equations and orient(cube, valuation).residue)
        is_outside = has_residue or bool(cube.opaque)
        codes = [x for x in cube.measured if isinstance(x, CodeAt)]
        allowance = _MOST_ROUNDS if is_outside else _MOST_ROUNDS_INSIDE if codes[1:] else 0
        if self._rounds >= allowance:
            return super()._try(cube, valuation, abstraction)
        equations = _equations(cube)
        if has_residue:
            if witness := self._solution(equations):
                return witness
            if self._transformations[frozenset(equations)][1].is_refuted:
                abstraction.forbid(equations)
                return None
        alignment = Alignment(equations, valuation)
        clashes = (lemma for lemma in alignment.clashes(codes) if not valuation[lemma])
        lemmas = list(islice(clashes, _LEMMAS_IN_A_ROUND))
        if is_outside and not lemmas and (words := self._aligned(alignment, valuation)):
            if witness := self._witness(words, valuation):
                return witness
            lemmas = self._refinement.adopt(self._occurrences(cube, valuation, alignment, words))
        if not lemmas:
            return super()._try(cube, valuation, abstraction)
        self._rounds += 1
        for lemma in lemmas:
            abstraction.require(lemma)
        return None

    def _solution(self, equations: _Equations) -> Witness | None:
        """Takes the transformation of `equations` further, and tries the families that it finds."""
        key, effort = frozenset(equations), _EFFORT_IN_A_ROUND
        if key not in self._transformations:
            spelling = Spelling(equations.values())
            effort = effort if self._transformations else _FIRST_EFFORT
            self._transformations[key] = spelling, Transformation(spelling.system)
        spelling, transformation = self._transformations[key]
        are_inputs = all(isinstance(x, t.Variable) for x in spelling.variables)
        for path in transformation.solutions(effort):
            if not are_inputs or self._families >= _MOST_FAMILIES:
                break
            self._families += 1
            family = Family(spelling, path)
            lengths = Abstraction([*self._formulas, family.lengths()], self._alphabets.computed)
            parameters = lengths.solve()
            if parameters and (witness := self._witness(family.member(parameters), parameters)):
                return witness
        return None

    def _aligned(self, alignment: Alignment, valuation: Valuation) -> dict[Term, str] | None:
        """Words that repeat a letter only where they must, so that no needle is found by chance."""
        strings = [x for x in self._variables if x.sort is Sort.STRING]
        if sum(valuation[t.Length(x)] for x in strings) > MOST_CELLS:
            return None
        named = "".join(x.value for x in t.subterms(*self._formulas) if isinstance(x, t.Text))
        fresh = "".join(x for x in ascii_letters + digits if x not in named)
        return alignment.words(strings, fresh or ascii_letters)

    def _witness(self, words: Mapping[Term, str], valuation: Valuation) -> Witness | None:
        witness = self._values(words, valuation)
        inputs = self._alphabets.inputs
        admitted = all(x.admits(witness[x.name], inputs) for x in self._variables)
        holds = admitted and all(map(Interpreter(witness).value, self._formulas))
        return witness if holds else None

    def _values(self, words: Mapping[Term, str], valuation: Valuation) -> Witness:
        convert = {Sort.INT: int, Sort.BOOL: bool}
        return {
            x.name: words.get(x, "") if x.sort is Sort.STRING else convert[x.sort](valuation[x])
            for x in self._variables
        }

    def _occurrences(
        self, cube: Cube, valuation: Valuation, alignment: Alignment, words: Mapping[Term, str]
    ) -> Iterator[Term]:
        """Lemmas for the occurrences of needles that the valuation overlooks."""
        interpreter = Interpreter(self._values(words, valuation))
        for search in cube.opaque:
            if not isinstance(search, NeedleSearch) or self._instances >= _MOST_INSTANCES:
                continue
            subject, needle = (str(interpreter.value(x)) for x in search.children[:2])
            for at in range(len(subject) + 1):
                if subject.startswith(needle, at) and not valuation[search.given(t.Number(at))]:
                    place = alignment.place(search.needle, search.subject, at) if needle else None
                    place = place or t.Number(at)
                    self._instances += 1
                    yield b.implies(search.occurs_at(place), search.given(place))
                    break


def _equations(cube: Cube) -> _Equations:
    found: dict[Term, tuple[Term, Term]] = {
        x: (x.left, x.right) for x in cube.equations if isinstance(x, t.Equal)
    }
    for literal in cube.memberships:
        if isinstance(literal, t.Matches) and (word := only_word(literal.language)) is not None:
            found[literal] = literal.subject, t.Text(word)
    return found
