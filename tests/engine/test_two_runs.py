"""Equations between transducers' outputs, held against the interpreter."""

from itertools import product

import pytest

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.functionality import disagreement, totalised
from slint_engine.automata.interleaving import interleavings
from slint_engine.automata.members import example
from slint_engine.automata.overlaps import Overlaps
from slint_engine.automata.products import product as both
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.automata.sequencing import in_sequence
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.transduction import output_of
from slint_engine.operations.reverse import Reverse
from slint_engine.preimage.percent_encoded import PercentEncoded
from slint_engine.preimage.transduction import preimage
from slint_engine.regular import compiler
from slint_engine.regular.equations import with_a_pair, with_sides_compared
from slint_engine.regular.forms import normal_form
from slint_engine.simplify.rewriting import simplified
from slint_engine.solver import solve
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, UNICODE_SCALARS
from slint_engine.terms.polarity import polarities
from tests.engine.laws import WORDS, seeded
from tests.generate import comparisons
from tests.generate import terms as generate

X, Y = b.string_variable("x"), b.string_variable("y")


def total_function(rng):
    return totalised(generate.function(rng), ANY_CHAR)


@seeded(50)
def test_the_index_finds_every_overlap(rng):
    labels = tuple(generate.charset(rng) for _ in range(6))
    label = generate.charset(rng)
    expected = [(label & other, i) for i, other in enumerate(labels) if label & other]
    assert Overlaps(labels).of(label) == expected


@seeded(200)
def test_a_disagreement_is_found_if_there_is_one(rng):
    left = total_function(rng)
    right = rng.choice([left, total_function(rng), total_function(rng)])
    if found := disagreement(left, right):
        word, *outputs = found
        assert outputs == [output_of(left, word), output_of(right, word)]
        assert outputs[0] != outputs[1]
    else:
        assert all(output_of(left, word) == output_of(right, word) for word in WORDS)


@seeded(80)
def test_transducers_in_sequence_write_both_outputs(rng):
    first, second = total_function(rng), total_function(rng)
    joined = in_sequence(first, second)
    for word in WORDS:
        assert output_of(joined, word) in (None, output_of(first, word) + output_of(second, word))


@seeded(60)
def test_interleavings_spell_just_the_pairs_with_equal_outputs(rng):
    left, right = total_function(rng), total_function(rng)
    try:
        agreeing, *projections = interleavings(left, right)
    except TooLargeError:
        return
    for pair in product(generate.words(2), repeat=2):
        spelling = both(*map(preimage, (cefa_of(r.word(x)) for x in pair), projections))
        assert not spelling.is_empty
        is_spelled = example(regex_of(both(spelling, agreeing)), ANY_CHAR) is not None
        assert is_spelled == (output_of(left, pair[0]) == output_of(right, pair[1]))


@seeded(100)
def test_a_polarity_that_is_missing_cannot_help(rng):
    formula = generate.Formulas(rng).formula()
    signs = polarities([formula])
    run = Interpreter({name: generate.word(rng) for name in "xyz"})
    for term, sign in signs:
        if term.sort is t.Sort.BOOL and (term, not sign) not in signs and run.value(formula):
            assert run.value(t.substitute([formula], {term: t.Truth(sign)})[0])


@seeded(150)
def test_positions_become_transducers(rng):
    subject = rng.choice([X, X, b.concat(X, "ab"), generate.chain(rng, X)])
    start, stop = (comparisons.position(rng, subject) for _ in range(2))
    count = rng.choice([b.subtract(stop, start)] * 3 + [b.length(subject), 2])
    part = b.substring(subject, start, count)
    test = rng.choice([b.at_most, b.equal])(start, stop)
    function = compiler.transducer(normal_form(part))
    language = compiler.language(normal_form(test))
    for word in rng.sample(WORDS, 30):
        run = Interpreter({"x": word})
        assert output_of(function, word) == run.value(part)
        assert run.value(b.matches(X, language)) == run.value(test)


@seeded(100)
def test_cancelling_keeps_the_meaning(rng):
    def field(name):
        text = b.string_variable(name)
        return rng.choice([Reverse(text), PercentEncoded(text, safe), _without("a", "b")(text)])

    safe, separator = rng.choice(["", "%", "/"]), rng.choice(["", "a", "/"])
    equation = b.equal(*(b.concat(field(x), separator, y) for x, y in (("u", X), ("v", Y))))
    [simple] = simplified([equation])
    for values in product(["", "a", "b", "/", "%2F"], repeat=2):
        for rests in (("", ""), ("a", ""), ("/", "")):
            run = Interpreter(dict(zip("uvxy", values + rests, strict=True)))
            assert run.value(simple) == run.value(equation)


@seeded(80)
def test_comparing_sides_keeps_the_meaning(rng):
    formulas = simplified(comparisons.of_one_input(rng))
    compared, _ = with_sides_compared(formulas, UNICODE_SCALARS)
    for _ in range(60):
        run = Interpreter({"x": generate.word(rng, 0, 5), "y": generate.word(rng)})
        assert all(map(run.value, compared)) == all(map(run.value, formulas))


@seeded(30)
def test_pairing_keeps_the_solutions(rng):
    formulas = simplified(comparisons.of_two_inputs(rng))
    if paired := with_a_pair(formulas, UNICODE_SCALARS):
        inputs = generate.brute_force(formulas, rng) or {}
        pinned = [b.equal(b.string_variable(name), value) for name, value in inputs.items()]
        result = solve([*paired, *pinned], engine="cefa", timeout=None, readable=False)
        assert result.verdict == "sat" or not inputs
        assert result.verdict != "sat" or all(map(Interpreter(result.witness).value, formulas))


def _without(old, new):
    return lambda string: constructors.replace(string, old, new, every=True)


@pytest.mark.parametrize(
    ("function", "allowed", "verdict"),
    [
        (_without("a", "aa"), r.ANYTHING, "unsat"),
        (_without("a", "b"), r.ANYTHING, "sat"),
        (_without("a", ""), r.ANYTHING, "sat"),
        (_without("a", "b"), r.complement(r.containing(r.word("b"))), "unsat"),
    ],
)
def test_injectivity(function, allowed, verdict):
    collision = [b.equal(function(X), function(Y)), b.negation(b.equal(X, Y))]
    formulas = [*collision, b.matches(X, allowed), b.matches(Y, allowed)]
    assert solve(formulas, engine="cefa", timeout=None).verdict == verdict
