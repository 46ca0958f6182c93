"""The techniques for large patterns, each against the interpreter on small ones."""

from unittest.mock import patch

from slint_engine import terms as t
from slint_engine.automata.common_words import Constraint, common_word
from slint_engine.automata.dominance import Outlines
from slint_engine.automata.inclusion import covers
from slint_engine.automata.outputs import possible_outputs
from slint_engine.automata.regexes import cefa_of
from slint_engine.automata.repetition import widened
from slint_engine.automata.substitution import as_substitution, rebuilt
from slint_engine.automata.transducers import is_real_time, tidied
from slint_engine.automata.unions import compacted
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.matching import Matcher
from slint_engine.evaluate.transduction import output_of
from slint_engine.simplify.chains import IDENTITY
from slint_engine.simplify.memberships import lifted
from slint_engine.support import budget, memo
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Rule, Transducer
from tests.engine.laws import costs_of, seeded
from tests.generate import terms as generate

WORDS = generate.words(4)
ALPHABET = CharSet.of(generate.LETTERS)


def members(language):
    return {word for word in WORDS if Matcher(word).matches(language)}


def counted(rng, depth=2):
    """Rows of words, wildcards and repeats, which is what large patterns are made of."""

    def part():
        least = rng.randint(0, 3)
        body = counted(rng, depth - 1) if depth and rng.random() < 0.3 else None
        body = body or r.Chars(generate.charset(rng))
        return rng.choice(
            [
                r.ANYTHING,
                r.word(generate.word(rng, 1, 2)),
                r.repeat(body, least, rng.choice([None, least, least + 2])),
                r.repeat(body, least // 2, least + 1),
                generate.regex(rng, 1, looks=rng.random() < 0.2),
            ]
        )

    return r.sequence(*(part() for _ in range(rng.randint(1, 3))))


def recounted(rng, regex, *, only_counts=False):
    """Much the same expression, so that the two are often comparable."""
    children = [recounted(rng, child, only_counts=only_counts) for child in regex.children]
    if isinstance(regex, r.Repeat) and regex is not r.ANYTHING:
        least = max(regex.least + rng.randint(-1, 1), 0)
        most = regex.most and max(regex.most + rng.randint(-1, 1), least)
        return r.repeat(children[0], least, most)
    if not only_counts and rng.random() < 0.2:
        return rng.choice([r.ANYTHING, r.repeat(regex), r.union(regex, counted(rng, 0))])
    return rebuilt(regex, children)


@seeded(300)
def test_a_compacted_union_has_the_same_members(rng):
    row = counted(rng)
    others = [recounted(rng, row, only_counts=True) for _ in range(3)]
    union = r.union(row, *others, r.sequence(rng.choice([r.ANYTHING, counted(rng, 0)]), row))
    wild = [r.sequence(r.repeat(r.Chars(generate.charset(rng))), x) for x in (row, *others)]
    union = r.union(union, *rng.sample(wild, rng.randint(0, 2)))
    memo.forget()
    with patch("slint_engine.automata.unions._LEAST_MERGED", 0):
        assert members(compacted(union)) == members(union)
    memo.forget()


@seeded(600)
def test_what_is_covered_is_included(rng):
    narrow = rng.choice([counted, counted, generate.regex])(rng)
    wide = recounted(rng, narrow) if rng.random() < 0.8 else counted(rng)
    if covers(wide, narrow):
        assert members(narrow) <= members(wide)


def test_counts_are_compared_as_numbers():
    def host(label, labels):
        letters = r.repeat(r.Chars(CharSet.of("ab")), 1, label)
        return r.sequence(r.repeat(r.sequence(letters, r.word(".")), 1, labels), letters)

    assert covers(host(10**6, 10**6), r.sequence(r.word("ab."), host(10**6, 10**6 - 1)))
    assert not covers(host(10**6, 10**6), r.sequence(r.word("ab."), host(10**6, 10**6)))


@seeded(400)
def test_smaller_limits_allow_more(rng):
    one = r.intersection(counted(rng), rng.choice([r.ANYTHING, r.complement(counted(rng))]))
    other = recounted(rng, one, only_counts=True)
    wide, narrow = map(Outlines().of, (one, other))
    if wide.shape == narrow.shape and all(
        x <= y for x, y in zip(wide.limits, narrow.limits, strict=True)
    ):
        assert members(other) <= members(one)


@seeded(100)
def test_a_widened_language_holds_the_original(rng):
    language = r.intersection(counted(rng), generate.regex(rng))
    with patch("slint_engine.automata.repetition._LARGEST_KEPT", 1):
        assert members(language) <= members(widened(language))
    memo.forget()


@seeded(100)
def test_an_automaton_from_the_other_end_is_the_same(rng):
    language = r.intersection(counted(rng), r.complement(r.union(counted(rng), counted(rng))))
    memo.forget()
    with patch("slint_engine.automata.reversal._FAR", 0):
        cefa = cefa_of(language)
    memo.forget()
    assert {word for word in WORDS if costs_of(cefa, word)} == members(language)


def test_far_from_the_end_is_not_determinised():
    language = r.complement(r.sequence(r.ANYTHING, r.word("a"), r.repeat(r.ONE_CHAR, 60, 60)))
    with budget.state_limit(1000):
        assert len(cefa_of(language).moves) < 70


@seeded(400)
def test_the_preimage_under_a_substitution(rng):
    rules = [
        Rule(state, CharSet.of(letter), rng.choice([(0,), (0,), ("a",), ("b",), ()]), target)
        for state in range(2)
        for letter in generate.LETTERS
        if rng.random() < 0.8 and (target := rng.randint(state, 1)) is not None
    ]
    function, language = Transducer((0,), ((0, ""), (1, "")), tuple(rules)), generate.regex(rng)
    substitution = as_substitution(function)
    if substitution is None or (before := substitution.preimage(language)) is None:
        return
    outputs = {word: x for word in WORDS if (x := output_of(function, word)) is not None}
    expected = {word for word in outputs if Matcher(outputs[word]).matches(language)}
    found = members(before) & outputs.keys()
    assert expected <= found if substitution.leading else expected == found


@seeded(300)
def test_a_lifted_membership_says_the_same(rng):
    letters = rng.sample(generate.LETTERS, rng.randint(2, 3))
    rules = tuple(Rule(0, CharSet.of(x), rng.choice([(0,), ("a",), ("b",)]), 0) for x in letters)
    subject = b.string_variable("s")
    if rng.random() < 0.6:
        subject = t.Apply(Transducer((0,), ((0, ""),), rules), subject)
    subject = b.concat(generate.word(rng, 0, 2), subject, generate.word(rng, 0, 1))
    language = rng.choice([counted, generate.regex])(rng)
    with patch("slint_engine.simplify.memberships._LARGE_LANGUAGE", 0):
        simpler = t.Matches(*lifted(subject, language))
    for run in (Interpreter({"s": word}) for word in WORDS):
        assert run.value(simpler) == run.value(t.Matches(subject, language))


@seeded(100)
def test_an_image_holds_every_output(rng):
    function, language = generate.function(rng), generate.regex(rng)
    outputs = cefa_of(possible_outputs(function, language))
    for word in members(language):
        assert (output := output_of(function, word)) is None or costs_of(outputs, output)


@seeded(300)
def test_a_common_word_is_found_if_there_is_one(rng):
    function, language = tidied(generate.function(rng)), counted(rng)
    constraints = [
        Constraint(IDENTITY, rng.choice([language, r.complement(language)])),
        Constraint(function if is_real_time(function) else IDENTITY, recounted(rng, language)),
        Constraint(IDENTITY, r.complement(counted(rng, 0))),
    ][: rng.randint(2, 3)]

    def meets_all(word):
        outputs = [(output_of(transducer, word), x) for transducer, x in constraints]
        return all(text is not None and Matcher(text).matches(x) for text, x in outputs)

    with patch("slint_engine.automata.common_words._HEAD_START", rng.choice([0, 100])):
        found = common_word(constraints, ALPHABET)
    assert not any(map(meets_all, WORDS)) if found is None else meets_all(found)


def test_counts_that_move_together_are_not_multiplied():
    long_run = r.containing(r.repeat(r.word("a"), 300, 300))
    longer_run = r.containing(r.repeat(r.word("a"), 301, 301))
    constraints = [Constraint(IDENTITY, x) for x in (r.complement(long_run), longer_run)]
    with budget.state_limit(3000):
        assert common_word(constraints, ALPHABET) is None
