"""Sums of many tests, and strings that must differ or be in order, against trying every input."""

from itertools import combinations, product
from unittest.mock import patch

from slint_engine import terms as t
from slint_engine.automata.dictionary import shortest_words, word_after
from slint_engine.automata.occurrences import counting_matches
from slint_engine.automata.regexes import cefa_of
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.matching import Matcher
from slint_engine.operations.precedes import Precedes
from slint_engine.search.arrangements import Arrangement
from slint_engine.search.nodes import Alphabets, Fact
from slint_engine.search.procedure import decide
from slint_engine.search.ranges import Ranges
from slint_engine.search.rows import in_a_row
from slint_engine.support import budget, growth
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from tests.engine.laws import WORDS, costs_of, seeded
from tests.generate import terms as generate

ALPHABET = CharSet.of(generate.LETTERS)
S = b.string_variable("s")


def random_test(rng):
    core = rng.choice([r.word(generate.word(rng, 1, 2)), generate.regex(rng, 1, looks=False)])
    core = r.word("ab") if core.looks_around else core
    anywhere = r.containing(core)
    either = r.union(anywhere, r.containing(r.word(generate.word(rng, 1, 3))))
    return rng.choice([anywhere, anywhere, either, r.sequence(core, r.ANYTHING), core])


@seeded(100)
def test_a_register_is_positive_where_its_language_holds(rng):
    languages = tuple(random_test(rng) for _ in range(3))
    cefa = counting_matches(languages)
    for word in WORDS:
        [totals] = costs_of(cefa, word)
        matched = [index for index, x in enumerate(languages) if Matcher(word).matches(x)]
        assert [register for register, _ in totals] == matched


@seeded(60)
def test_the_greatest_sum_of_tests_is_reached_and_not_passed(rng):
    tests = [b.matches(S, random_test(rng)) for _ in range(rng.randint(2, 7))]
    tests = [b.negation(test) if rng.random() < 0.2 else test for test in tests]
    total = b.add(*(b.if_then_else(x, rng.choice([1, 1, 3]), rng.choice([0, 0, 2])) for x in tests))
    gain = b.subtract(total, b.scale(rng.randint(0, 2), b.length(S)))
    best = max(Interpreter({"s": word}).value(gain) for word in WORDS)
    short = b.at_most(b.length(S), len(WORDS[-1]))
    with patch("slint_engine.search.tallies._MANY_TESTS", rng.choice([1, 3])):
        for least, verdict in ((best, "sat"), (best + 1, "unsat")):
            formulas = [short, b.at_most(least, gain)]
            assert decide(formulas, alphabet=ALPHABET, readable=False).verdict == verdict


@seeded(100)
def test_patterns_in_a_row_imply_each_of_them(rng):
    facts = [Fact(S, random_test(rng)) for _ in range(3)]
    with patch("slint_engine.search.rows._MANY_PATTERNS", 1):
        stronger = in_a_row(facts) or facts
    for matcher in map(Matcher, WORDS):
        if all(matcher.matches(fact.demand) for fact in stronger):
            assert all(matcher.matches(fact.demand) for fact in facts)


@seeded(150)
def test_words_are_looked_up_in_order(rng):
    language = r.intersection(generate.regex(rng), r.repeat(r.Chars(ALPHABET)))
    cefa, members = cefa_of(language), [x for x in WORDS if Matcher(x).matches(language)]
    shortest = shortest_words(cefa, 9)
    assert len(set(shortest)) == len(shortest)
    assert all(Matcher(word).matches(language) for word in shortest)
    assert list(map(len, shortest))[: len(members)] == sorted(map(len, members))[:9]
    bound, strictly = generate.word(rng), rng.random() < 0.5
    later = [word for word in members if word > bound or (word == bound and not strictly)]
    if (found := word_after(cefa, bound, strictly=strictly, room=1)) is None:
        assert not later
        return
    assert Matcher(found.word).matches(language)
    assert found.word > bound or (found.word == bound and not strictly)
    assert not found.is_least or all(found.word <= word for word in later)


@seeded(300)
def test_an_arrangement_clashes_only_if_no_words_will_do(rng):
    pool = [generate.word(rng, 0, 2) for _ in range(4)]
    choices = {name: rng.sample(pool, rng.randint(1, 4)) for name in "wxyz"}
    inputs = list(map(b.string_variable, choices))
    literals = [b.matches(x, r.union(*map(r.word, choices[x.name]))) for x in inputs]
    strings = [b.concat(x, "a") if rng.random() < 0.2 else x for x in inputs]
    ordered = rng.choice([0, 0.3, 1])
    for pair in combinations(strings, 2):
        x, y = rng.sample(pair, 2)
        orders = [Precedes(x, y), t.Not(Precedes(x, y)), b.any_of(Precedes(x, y), b.equal(x, y))]
        if rng.random() < 0.85:
            literals.append(rng.choice(orders) if rng.random() < ordered else t.Not(b.equal(x, y)))
    arrangement, ranges = Arrangement(literals), Ranges(literals, Alphabets(ALPHABET, ALPHABET))
    values = {string: ranges.values(string, ALPHABET) for string in arrangement.strings}
    if clash := arrangement.clash(values):
        blamed = [*clash.literals, *ranges.reasons(clash.strings)]
        for words in product(dict.fromkeys(pool), repeat=4):
            assert not all(map(Interpreter(dict(zip(choices, words, strict=True))).value, blamed))
    elif words := arrangement.words(values):
        chosen = {string: t.Text(word) for string, word in words.items()}
        assert all(map(Interpreter({}).value, t.substitute(arrangement.literals, chosen)))


def test_the_strings_whose_automata_grew_are_recorded():
    other = b.string_variable("other")
    many = r.sequence(*[r.word("ab"), r.ANYTHING] * 40)
    formulas = [b.matches(S, many), b.equal(b.length(S), 90), b.matches(other, r.word("a"))]
    with growth.watched() as record, budget.state_limit(20):
        assert decide(formulas).verdict == "unknown"
    assert {S, formulas[0]} <= set(record.culprits())
