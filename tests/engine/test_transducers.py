"""Functionality, domains, composition and length limits, against direct simulation."""

import pytest

from slint_engine import terms as t
from slint_engine.automata.functionality import domain, is_function, outputs_for, two_outputs
from slint_engine.automata.members import example
from slint_engine.automata.transducers import composed, length_limits, tidied
from slint_engine.evaluate.matching import Matcher
from slint_engine.evaluate.transduction import output_of, relates
from slint_engine.operations.relates import Relates
from slint_engine.search.procedure import decide
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.transducer import Rule, Transducer
from tests.engine.laws import seeded
from tests.generate import terms as generate

SHORT = generate.words(3)


@seeded(300)
def test_two_outputs_are_found_exactly_when_there_are_two(rng):
    relation = generate.transducer(rng, silent=True)
    if clash := two_outputs(relation):
        source, one, other = clash
        assert one != other
        assert relates(relation, source, one)
        assert relates(relation, source, other)
        return
    for word in SHORT:
        others = r.complement(r.word(output_of(relation, word) or ""))
        assert example(r.intersection(outputs_for(relation, word), others)) is None


def test_a_copy_differs_from_a_constant_that_is_its_own_sample():
    letters = CharSet.of("ab")
    rules = Rule(0, letters, (0,), 0), Rule(0, letters, ("a",), 0)
    assert two_outputs(Transducer((0,), ((0, ""),), rules)) == ("b", "b", "a")


@seeded(100)
def test_domain_image_and_tidying(rng):
    relation = generate.transducer(rng, silent=True)
    for word in generate.words(2):
        assert Matcher(word).matches(domain(relation)) == (output_of(relation, word) is not None)
        outputs = outputs_for(relation, word)
        for output in SHORT:
            expected = relates(relation, word, output)
            assert Matcher(output).matches(outputs) == expected
            assert relates(tidied(relation), word, output) == expected


@seeded(100)
def test_composition(rng):
    first, second = tidied(generate.function(rng)), tidied(generate.function(rng))
    for word in SHORT:
        middle = output_of(first, word)
        expected = None if middle is None else output_of(second, middle)
        assert output_of(composed(first, second), word) == expected


@seeded(100)
def test_length_limits_hold(rng):
    function = generate.function(rng)
    runs = [(word, output) for word in SHORT if (output := output_of(function, word)) is not None]
    for sign in (1, -1):
        for slope, slack in length_limits(function, sign):
            assert all(sign * (len(output) - slope * len(word)) <= slack for word, output in runs)


PADS = Transducer((0,), ((0, ""),), (Rule(0, ANY_CHAR, (0,), 0), Rule(0, None, ("-",), 0)))
X, Y = t.Variable("x", t.Sort.STRING), t.Variable("y", t.Sort.STRING)


@pytest.mark.parametrize(("target", "verdict"), [("--a-", "sat"), ("-b", "unsat")])
def test_a_loop_that_writes_without_reading(target, verdict):
    assert not is_function(PADS)
    source = t.Matches(X, r.repeat(r.word("a"), 1))
    output = t.Matches(Y, r.sequence(r.word(target), r.ANYTHING))
    assert decide([source, Relates(PADS, X, Y), output]).verdict == verdict
