"""The whole procedure: against brute force, on planted solutions, and on its edges."""

from unittest.mock import patch

import pytest

from slint_engine import constructors
from slint_engine.evaluate import Interpreter
from slint_engine.operations.to_int import ToInt
from slint_engine.search.procedure import decide
from slint_engine.support import budget
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS, CharSet
from tests.engine.laws import seeded, skip_example
from tests.generate import terms as generate

X, Y, Z, W = map(b.string_variable, "xyzw")
N, M = map(b.int_variable, "nm")

MANY = r.repeat(r.Chars(CharSet.of("ab")), 1, 5000)
FAR = r.repeat(r.ONE_CHAR, 30, 30)


def solved(*formulas, **options):
    with budget.time_limit(60):
        result = decide(formulas, **options)
    if result.verdict == "sat":
        assert all(map(Interpreter(result.witness).value, formulas))
    return result


def star(text):
    return r.repeat(r.word(text))


def plus(text):
    return r.repeat(r.word(text), 1)


def ending(letters):
    return r.sequence(r.word("1"), r.repeat(r.Chars(CharSet.of(letters)), 6, 6))


def joined(left, right):
    return r.sequence(plus(left), r.word("!"), plus(right))


@seeded(400)
def test_inside_the_fragment_it_decides_and_brute_force_agrees(rng):
    formulas = generate.Formulas(rng).problem()
    result = solved(*formulas)
    assert result.verdict != "unknown", result.reason
    if result.verdict == "unsat":
        assert generate.brute_force(formulas, rng, attempts=150) is None


@seeded(100)
def test_a_planted_solution_is_found(rng):
    assert solved(*generate.Formulas(rng).planted(12)).verdict == "sat"


@seeded(80)
def test_outside_the_fragment_it_is_never_wrong(rng):
    formulas = generate.Formulas(rng, outside=True).problem()
    with (
        patch("slint_engine.search.refinement._MOST_ROUNDS", 4),
        patch.object(budget, "MAX_STRING_LENGTH", 1000),
        budget.time_limit(0.2),
    ):
        result = solved(*formulas)
    if result.verdict == "unknown":
        assert any(x in result.reason for x in ("outside the decidable", "time limit", "too long"))
        skip_example()
    if result.verdict == "unsat":
        assert generate.brute_force(formulas, rng, attempts=150) is None


CASES = {
    "a loop that is not on the path": (
        "unsat",
        b.matches(X, r.union(star("a"), r.sequence(r.word("b"), star("cd"), r.word("b")))),
        b.equal(b.add(constructors.count(X, "b"), 10), constructors.count(X, "c")),
        b.at_most(constructors.count(X, "c"), 11),
    ),
    "one string taken apart twice": (
        "unsat",
        b.equal(X, b.concat(Y, "=", Z)),
        b.equal(X, b.concat(W, ";")),
        b.matches(W, star("a")),
    ),
    "a definition that mentions its own length": (
        "sat",
        b.equal(X, b.substring(Y, 1, b.length(X))),
        b.equal(b.length(X), 20),
    ),
    "a definition that mentions the length of its own part": (
        "sat",
        b.equal(X, b.substring(Y, 1, b.add(b.length(b.substring(X, N, 3)), 2))),
        b.equal(b.length(X), 4),
    ),
    "a port that one side fixes in one cube only": (
        "sat",
        b.matches(b.concat(X, "!", Y), r.union(joined("a", "c"), joined("b", "d"))),
        b.matches(X, plus("b")),
        b.if_then_else(b.bool_variable("p"), b.matches(Y, plus("d")), b.matches(Y, plus("c"))),
    ),
    "a concatenation that is constant in one cube": (
        "unsat",
        b.equal(
            constructors.count(b.concat("a", b.if_then_else(b.at_most(N, M), "b", "c")), "ab"), 2
        ),
    ),
    "two words that can each end in two ways": (
        "sat",
        b.matches(X, plus("1")),
        b.matches(Y, plus("1")),
        b.matches(b.concat(X, Y), r.sequence(r.ANYTHING, r.union(ending("12"), ending("1a")))),
    ),
    "a string used twice": ("unsat", b.equal(b.concat(X, X), "abba")),
    "strings joined in both orders": (
        "unsat",
        b.matches(b.concat(X, Y), r.sequence(star("a"), star("b"))),
        b.equal(b.concat(Y, X), "baba"),
    ),
    "a huge even length": (
        "unsat",
        b.matches(X, star("ab")),
        b.equal(b.length(X), 10**30 + 1),
    ),
    "two large repetitions": (
        "sat",
        b.matches(X, r.sequence(MANY, r.word("@"), MANY)),
        b.equal(constructors.index_of(X, "@"), b.subtract(b.length(X), 4501)),
        b.equal(b.length(X), 9000),
    ),
    "a position past a large repetition": (
        "unsat",
        b.matches(X, r.sequence(MANY, r.word("@"), MANY)),
        b.less_than(5000, constructors.index_of(X, "@")),
    ),
    "positions in any order": (
        "unsat",
        *(b.equal(b.substring(X, b.int_variable(c), 1), c) for c in "abcdef"),
        b.less_than(b.add(b.length(X), N), 16),
        b.at_most(10, N),
    ),
    "a language that is only small from its end": (
        "unsat",
        b.matches(X, r.sequence(r.ANYTHING, r.word("a"), FAR)),
        b.negation(b.matches(X, r.sequence(r.ANYTHING, r.Chars(CharSet.of("ab")), FAR))),
    ),
    "many words in any order": (
        "sat",
        *(b.matches(X, r.containing(r.word(f"{c}-{c}"))) for c in "abcdefghijklmnopqrst"),
    ),
    "a huge automaton that does not matter": (
        "unsat",
        b.negation(b.matches(X, r.sequence(r.ANYTHING, r.word("a"), FAR))),
        b.matches(X, star("ab")),
        b.less_than(constructors.count(X, "a"), constructors.count(X, "b")),
    ),
    "a string that only a length leads to": (
        "sat",
        b.less_than(b.length(constructors.replace(b.substring("b", b.length(X), 1), "b", "cc")), N),
        b.equal(N, 1),
    ),
    "a string that a function leaves alone": (
        "unsat",
        b.equal(constructors.replace(X, "ab", "c", every=True), X),
        b.less_than(0, constructors.count(X, "ab")),
    ),
    "letters counted across an equation": (
        "unsat",
        b.equal(b.concat("a", X, Y), b.concat(Y, X, "b")),
    ),
    "a word equation": ("sat", b.equal(b.concat("ab", X), b.concat(X, "ba"))),
    "a number and its digits": ("sat", b.equal(ToInt(X), b.add(b.length(X), 997))),
    "a needle that is not constant": ("sat", b.equal(constructors.index_of("workbench", X), 7)),
}


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_case(case):
    assert solved(*case[1:]).verdict == case[0]


def test_witnesses_are_short_and_printable():
    odd = r.union(r.word("\0"), r.word("okay"))
    result = solved(
        b.matches(X, odd), b.at_most(21, b.length(Y)), b.at_most(constructors.code_at(Y, N), 50)
    )
    assert (result.witness["x"], len(result.witness["y"])) == ("okay", 21)
    assert result.witness["y"].isprintable()


def test_a_choice_does_not_leave_needless_characters():
    options = b.matches(X, r.sequence(r.word("needless/"), r.ANYTHING)), b.at_most(b.length(X), 50)
    assert solved(b.any_of(*options), b.equal(constructors.count(X, "?"), 1)).witness == {"x": "?"}


def test_inputs_stay_in_the_alphabet():
    surrogate = b.equal(constructors.code_at(X, N), 0xD800)
    assert solved(surrogate).verdict == "unsat"
    assert solved(surrogate, alphabet=SMTLIB_CHARS).verdict == "sat"
    assert solved(b.equal(X, b.concat(Y, "c")), alphabet=CharSet.of("ab")).verdict == "unsat"


def test_a_witness_that_is_too_long_to_build_is_unknown():
    result = solved(b.at_most(10**12, b.length(X)))
    assert result.verdict == "unknown"
    assert "too long" in result.reason


def test_another_branch_is_tried_when_one_is_too_long():
    options = b.at_most(10**12, b.length(X)), b.equal(constructors.count(X, "a"), 20)
    assert solved(b.any_of(*options)).verdict == "sat"


def test_no_time_is_unknown():
    with budget.time_limit(0):
        result = decide([b.equal(constructors.count(X, "a"), 20)])
    assert (result.verdict, result.reason) == ("unknown", "the time limit was reached")


def test_a_deeply_nested_regex():
    language = r.word("b")
    for _ in range(1500):
        language = r.repeat(r.sequence(r.word("a"), language), 0, 1)
    assert solved(b.matches(X, language), b.equal(b.length(X), 3)).witness == {"x": "aaa"}


def test_depth_costs_no_stack():
    term = X
    for _ in range(1500):
        term = constructors.reverse(b.concat(term, "a"))
    assert solved(b.matches(term, r.containing(r.word("b")))).verdict == "sat"
