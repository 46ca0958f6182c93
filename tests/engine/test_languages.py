"""Derivatives, reduction and the search for members, against the interpreter's matcher."""

import pytest

from slint_engine.automata.members import example, reversed_regex
from slint_engine.automata.regexes import cefa_of, length_bounds, regex_of
from slint_engine.evaluate.matching import Matcher
from slint_engine.simplify.regex_forms import conjoined, negated, unanchored
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet, minterms
from tests.engine.laws import WORDS, costs_of, seeded
from tests.generate import terms as generate


def members(language):
    return [word for word in WORDS if Matcher(word).matches(language)]


@seeded(300)
def test_the_automaton_accepts_what_the_regex_matches(rng):
    language = generate.regex(rng)
    cefa = cefa_of(language)
    assert [word for word in WORDS if costs_of(cefa, word)] == members(language)
    assert members(regex_of(cefa)) == members(language)


@seeded(200)
def test_the_example_is_a_shortest_member(rng):
    language = generate.regex(rng)
    found, short = example(language, CharSet.of(generate.LETTERS)), members(language)
    if found is not None:
        assert Matcher(found).matches(language)
    if short:
        assert len(found) == len(short[0])


@seeded(200)
def test_length_bounds_hold(rng):
    language = generate.regex(rng)
    least, most = length_bounds(language)
    assert all(least <= len(x) and (most is None or len(x) <= most) for x in members(language))


@seeded(200)
def test_normal_forms_keep_the_language(rng):
    one, other = generate.regex(rng, 2), generate.regex(rng, 2)
    ends = [r.AT_START, r.AT_END, r.ANYTHING, r.look_ahead(other), r.look_behind(other)]
    anchored = r.sequence(*rng.choices(ends, k=2), one, *rng.choices(ends, k=2))
    assert members(unanchored(anchored)) == members(anchored)
    assert {word[::-1] for word in members(reversed_regex(one))} == set(members(one))
    assert members(negated(one)) == members(r.complement(one))
    assert members(conjoined([negated(one), other])) == members(
        r.intersection(r.complement(one), other)
    )


@seeded(100)
def test_character_sets_behave_like_sets(rng):
    def draw():
        return CharSet.from_ranges(sorted(rng.choices(range(20), k=2)) for _ in range(3))

    def codes(chars):
        return {code for code in range(30) if code in chars}

    one, other = draw(), draw()
    assert codes(one & other) == codes(one) & codes(other)
    assert codes(one | other) == codes(one) | codes(other)
    assert codes(one - other) == codes(one) - codes(other)
    assert codes(one.shifted(-3)) == {code - 3 for code in codes(one) if code >= 3}
    blocks = minterms((one, other))
    assert sum(block.size for block, _ in blocks) == ANY_CHAR.size
    for block, inside in blocks:
        assert inside == tuple(i for i, chars in enumerate((one, other)) if block & chars)


def test_equal_languages_have_one_minimal_automaton():
    a, b = r.word("a"), r.word("b")
    one = r.sequence(r.repeat(r.sequence(a, b)), a)
    assert cefa_of(one) is cefa_of(r.sequence(a, r.repeat(r.sequence(b, a))))


def test_a_member_is_found_without_building_an_exponential_automaton():
    far_a = r.sequence(r.ANYTHING, r.word("a"), r.repeat(r.ONE_CHAR, 40, 40))
    language = r.intersection(r.complement(far_a), r.repeat(r.ONE_CHAR, 100))
    assert len(example(language)) == 100


@pytest.mark.parametrize(
    ("chars", "sample"), [(ANY_CHAR, "a"), (CharSet.of("\0 <"), "<"), (CharSet.of("\0é"), "é")]
)
def test_samples_are_readable(chars, sample):
    assert chr(chars.sample) == sample
