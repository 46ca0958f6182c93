"""Lists: regular bodies against the interpreter, and whole questions against brute force."""

import pytest

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.lists import build as lists
from slint_engine.regular import compiler
from slint_engine.regular.forms import normal_form
from slint_engine.search.procedure import decide
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.list_encoding import decoded, encoded
from tests.engine.laws import WORDS, costs_of, random_cefa, seeded
from tests.generate import lists as generate
from tests.generate.terms import brute_force

X, E = b.string_variable("x"), b.string_variable("e")
XS, N = lists.variable("xs"), b.int_variable("n")
COMMA = t.Text(",")


@seeded(60)
def test_a_test_of_one_string_becomes_its_language(rng):
    formula = generate.test(rng, X)
    language = b.matches(X, compiler.language(normal_form(formula)))
    for word in WORDS:
        assert evaluate(language, {"x": word}) == evaluate(formula, {"x": word}), word


@seeded(60)
def test_a_function_of_one_string_has_a_preimage_and_perhaps_a_transducer(rng):
    string, cefa = generate.piece(rng, X), random_cefa(rng)
    form = normal_form(string)
    preimage, function = compiler.preimage(form, cefa), compiler.transducer(form)
    for word in WORDS:
        value = evaluate(string, {"x": word})
        assert costs_of(preimage, word) == costs_of(cefa, value), word
        assert function is None or evaluate(t.Apply(function, X), {"x": word}) == value


@pytest.mark.parametrize(
    "body",
    [
        b.equal(constructors.count(E, "a"), constructors.count(E, "b")),
        b.equal(E, constructors.reverse(E)),
        b.at_most(b.length(E), N),
    ],
)
def test_other_bodies_are_outside_the_fragment(body):
    assert not lists.every(XS, E, body).is_exact


@seeded(60)
def test_brute_force_agrees(rng):
    formulas = generate.Formulas(rng).problem()[:2]
    result = decide(formulas, readable=False)
    assert result.verdict != "unknown", result.reason
    if result.verdict == "unsat":
        assert brute_force(formulas, rng, attempts=150) is None


def test_a_list_input_has_whole_elements_and_a_string_input_no_terminator():
    assert decide([b.equal(b.length(XS), 1), b.equal(lists.size(XS), 0)]).verdict == "unsat"
    assert decide([b.equal(X, lists.split(E, COMMA))]).verdict == "unsat"
    assert decide([b.equal(XS, encoded(["a", ""]))]).witness == {"xs": encoded(["a", ""])}


def test_a_witness_may_be_a_long_list():
    short = lists.every(XS, E, b.matches(E, r.word("ab")))
    result = decide([short, b.less_than(900, b.length(lists.join(XS, COMMA)))])
    assert decoded(result.witness["xs"]) == ["ab"] * 301


def test_an_index_may_be_a_variable():
    parts = lists.split(X, COMMA)
    here, after = (lists.element(parts, b.add(N, step)) for step in (0, 1))
    neighbours = [b.at_most(40, N), b.equal(here, "a"), b.equal(after, "b")]
    assert decide(neighbours).verdict == "sat"
    lacks = b.negation(b.matches(X, r.containing(r.word("a,b"))))
    assert decide([*neighbours, lacks]).verdict == "unsat"


def test_a_body_that_reads_an_input_gets_a_best_effort():
    short = lists.every(XS, E, b.at_most(b.length(E), N))
    last = b.length(lists.element(XS, t.Number(-1)))
    assert decide([short, b.equal(lists.size(XS), 3), b.equal(last, 5)]).verdict == "sat"
    assert decide([short, b.at_most(0, N), b.less_than(N, last)]).verdict == "unsat"
