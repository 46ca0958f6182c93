"""Nielsen's transformation and the alignment of characters, held against the interpreter."""

from itertools import islice

import pytest

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.contains import Contains
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.parikh.arithmetic import Valuation, is_unknown
from slint_engine.search.abstraction import Abstraction
from slint_engine.simplify.rewriting import simplified
from slint_engine.solver import solve
from slint_engine.terms import build as b
from slint_engine.terms.charset import UNICODE_SCALARS
from slint_engine.words.alignment import Alignment
from slint_engine.words.families import Family, Spelling
from slint_engine.words.nielsen import Transformation
from tests.engine.laws import seeded
from tests.generate import comparisons
from tests.generate import terms as generate
from tests.generate.comparisons import X, Y, Z, pattern


def some_run(rng):
    return Interpreter({name: generate.word(rng) for name in "xyz"} | {"i": rng.randint(0, 3)})


@seeded(120)
def test_the_transformation_finds_solutions_and_refutes_no_solvable_system(rng):
    sides = [(pattern(rng, 5), pattern(rng, 5)) for _ in range(rng.randint(1, 2))]
    equations = [b.equal(*pair) for pair in sides]
    spelling = Spelling(sides)
    transformation = Transformation(spelling.system)
    for path in islice(transformation.solutions(5000), 2):
        family = Family(spelling, path)
        long = b.at_most(rng.randint(0, 9), b.add(*map(b.length, spelling.variables)))
        if parameters := Abstraction([family.lengths(), long], UNICODE_SCALARS).solve():
            words = family.member(parameters)
            run = Interpreter({x.name: word for x, word in words.items()})
            assert all(map(run.value, [*equations, long]))
    if transformation.is_refuted:
        assert generate.brute_force(equations, rng) is None


@seeded(120)
def test_the_lemmas_of_an_alignment_are_true(rng):
    equation = comparisons.word_equations(rng)[0]
    codes = [CodeAt(side, b.int_variable("i")) for side in (equation.left, pattern(rng))]
    below = list(t.subterms(equation, *codes))
    below += [t.Length(x) for x in below if x.sort is t.Sort.STRING]
    run = some_run(rng)
    values = {x: run.value(x) for x in below if x.sort is not t.Sort.STRING and is_unknown(x)}
    valuation = Valuation(values | {equation: True})
    lemmas = list(Alignment({equation: equation.children}, valuation).clashes(codes))
    assert not any(valuation[lemma] for lemma in lemmas)
    for _ in range(100 if lemmas else 0):
        assert all(map(some_run(rng).value, lemmas))


@seeded(120)
def test_what_follows_from_an_occurrence(rng):
    subject, needle, start = pattern(rng), pattern(rng, 1), t.Number(rng.randint(-1, 2))
    run = some_run(rng)
    for search in (
        Contains(subject, needle),
        IndexOf(subject, needle, start),
        LastIndexOf(subject, needle),
    ):
        for at in map(t.Number, range(-1, 6)):
            assert run.value(b.implies(search.occurs_at(at), search.given(at)))


@seeded(120)
def test_rewriting_keeps_the_meaning_of_word_equations(rng):
    prefix = b.substring(X, rng.randint(0, 1), b.length(Y))
    terms = [*comparisons.word_equations(rng), IndexOf(X, prefix, t.ZERO)]
    simple = simplified(terms)
    for run in (some_run(rng) for _ in range(10)):
        assert list(map(run.value, simple)) == list(map(run.value, terms))


def differ(left, right):
    return b.negation(b.equal(left, right))


@pytest.mark.parametrize(
    ("formulas", "verdict"),
    [
        (
            [b.equal(b.concat(X, "ab", Y), b.concat(Y, "ba", X)), b.at_most(5000, b.length(X))],
            "sat",
        ),
        ([b.equal(b.concat(X, "aabb"), b.concat("abab", X))], "unsat"),
        ([b.equal(b.concat(X, X), b.concat(Y, Y)), differ(X, Y)], "unsat"),
        ([Contains(X, Y), Contains(Y, Z), b.negation(Contains(X, Z))], "unsat"),
        ([differ(ReplaceText(b.concat("a", X), X, t.EMPTY, False), "a")], "unsat"),
    ],
)
def test_questions_outside_the_fragment(formulas, verdict):
    assert solve(formulas, engine="cefa", timeout=None).verdict == verdict
