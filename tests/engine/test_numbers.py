"""Numerals and digits: each reduction against Python or the interpreter."""

import itertools
import random

import pytest

from slint_engine import terms as t
from slint_engine.automata.functionality import is_function
from slint_engine.constructors import remainder
from slint_engine.evaluate import Interpreter, evaluate
from slint_engine.evaluate.transduction import output_of
from slint_engine.numerals import languages
from slint_engine.numerals.notation import BASES, Notation
from slint_engine.numerals.ranges import magnitudes
from slint_engine.numerals.shortening import shortening
from slint_engine.operations.from_code import FromScalar
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.operations.precedes import Precedes
from slint_engine.operations.residue import Residue
from slint_engine.search.procedure import decide
from slint_engine.simplify.code_ranges import code_ranges
from slint_engine.simplify.digit_sums import compiled_digit_sums
from slint_engine.simplify.known import Known
from slint_engine.simplify.layout import with_known_layout
from slint_engine.simplify.rewriting import simplified
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.conjuncts import conjuncts
from tests.generate import numbers as generate
from tests.generate import terms as generate_terms
from tests.generate.numbers import N, S, T, over, words

DECIMAL = Notation(10, True)
NOTATIONS = [DECIMAL, Notation(10, False), Notation(2, True), Notation(16, True)]
TEXTS = words("-+019aF", 3)


def is_in(text, language):
    return evaluate(b.matches(text, language), {})


@pytest.mark.parametrize("base", BASES)
def test_reading_and_writing_agree_with_python(base):
    rng, notation = random.Random(base), Notation(base, True)
    for digits in (1, 2, 9, 700, 2000):
        number = rng.randint(-(base**digits), base**digits)
        text = notation.spelled(number)
        assert int(text, base) == notation.value(text) == notation.value(text.upper()) == number
        assert is_in(text, notation.shortest_numerals)


@pytest.mark.parametrize("text", ["", "-", "+-1", " 1", "1\n", "1_0", "0x1", "\u0663", "1-"])
def test_what_is_no_numeral(text):
    assert not is_in(text, DECIMAL.numerals)
    assert DECIMAL.value(text) == -1


def test_a_numeral_may_be_longer_than_python_allows():
    assert DECIMAL.value("1" + "0" * 20_000) == 10**20_000
    assert DECIMAL.spelled(1 - 10**20_000) == "-" + "9" * 20_000


def test_every_scalar_has_its_character():
    for code in (-1, 0, 0xD7FF, 0xD800, 0xDFFF, 0xE000, 0x30000, 0x10FFFF, 0x110000):
        is_scalar = 0 <= code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF
        result = decide([b.between(N, code, code), b.equal(S, FromScalar(N))])
        assert result.witness["s"] == (chr(code) if is_scalar else "")


@pytest.mark.parametrize("notation", NOTATIONS)
def test_languages_of_numbers(notation):
    values = {x: notation.value(x) for x in TEXTS if is_in(x, notation.numerals)}
    for least, most in itertools.product([None, -10, -1, 0, 1, 10, 109], repeat=2):
        language = languages.between(notation, least, most)
        inside = range(-9999 if least is None else least, 9999 if most is None else most + 1)
        for text in [*values, "", "-", "1-"]:
            assert is_in(text, language) == (values.get(text) in inside), (least, most, text)


@pytest.mark.parametrize("notation", NOTATIONS)
def test_shortening_reads_and_writes(notation):
    for text in TEXTS:
        assert output_of(shortening(notation), text) == notation.spelled(notation.value(text))


@pytest.mark.parametrize("modulus", [1, 7, 10, 16, 100, 256])
def test_residues_of_longer_texts(modulus):
    for notation, text in itertools.product(NOTATIONS, TEXTS[::3]):
        residue = Residue(S, notation, modulus)
        [cost] = residue.cefa(0).costs_of(text)
        assert sum(amount for _, amount, _ in cost) == residue.evaluate(text)
        if is_in(text, notation.numerals):
            assert residue.evaluate(text) == abs(notation.value(text)) % modulus


@pytest.mark.parametrize("seed", range(20))
def test_the_range_of_a_finite_language_is_tight(seed):
    rng = random.Random(seed)
    notation, members = generate.notation(rng), rng.sample(TEXTS, 12)
    found = magnitudes(notation, r.union(*map(r.word, members)))
    for sign, numerals in notation.by_sign.items():
        values = [abs(notation.value(x)) for x in members if is_in(x, numerals)]
        assert found.get(sign) == ((min(values), max(values)) if values else None)


def test_only_a_loop_after_a_significant_digit_is_unbounded():
    zeros = r.repeat(r.word("0"))
    assert magnitudes(DECIMAL, r.sequence(zeros, r.word("7"))) == {1: (7, 7)}
    assert magnitudes(DECIMAL, r.sequence(r.word("-7"), zeros)) == {-1: (7, None)}


def test_comparisons_of_one_numeral_become_equivalent_memberships():
    regular = 0
    for seed in range(150):
        rng = random.Random(seed)
        number = ParseInt(S, generate.notation(rng))
        comparison = generate.comparison(rng, lambda number=number: number, 3)
        [simple] = simplified([comparison])
        regular += number not in t.subterms(simple)
        for text in rng.sample(TEXTS, 20) + [str(rng.randint(-30, 1100)) for _ in range(20)]:
            assert evaluate(simple, {"s": text}) == evaluate(comparison, {"s": text}), (seed, text)
    assert regular > 120


def test_simplifying_keeps_the_value_of_formulas_with_numerals():
    for seed in range(150):
        rng = random.Random(seed)
        formula = generate.about_numerals(rng)
        parts = [x for x in t.subterms(formula) if x.children]
        simple = simplified(parts)
        for _ in range(8):
            inputs = {"s": rng.choice(TEXTS), "t": rng.choice(TEXTS[:57])}
            value = Interpreter(inputs | {"n": rng.choice([-1, 0, 1, 10, 99, 100])}).value
            assert list(map(value, simple)) == list(map(value, parts)), seed


def test_digit_sums_become_equivalent_memberships():
    compiled = 0
    for seed in range(120):
        rng = random.Random(seed)
        language = rng.choice([r.ANYTHING, over("0179x", 0, 5), over("0179", 4, 4)])
        formulas = [b.matches(S, language), generate.about_digits(rng)]
        simple = with_known_layout(formulas, {}, conjuncts(*simplified(formulas)))
        regular = compiled_digit_sums(simple)
        compiled += regular is not None
        result = b.all_of(*(regular or simple), *code_ranges(simple))
        for _ in range(25):
            text = "".join(
                rng.choices(rng.choice(["0179", "0179x"]), k=rng.choice([4, 4, 1, 3, 5]))
            )
            value = Interpreter({"s": text}).value
            assert value(result) == all(map(value, formulas)), (seed, text)
    assert compiled > 30


@pytest.mark.parametrize("seed", range(40))
def test_bounded_numerals_are_decided_as_by_trying_all(seed):
    formula = generate.about_numerals(random.Random(seed))
    bounds = [b.matches(S, over("-019", 0, 2)), b.matches(T, over("01", 0, 2)), b.between(N, 0, 2)]
    inputs = itertools.product(words("-019", 2), words("01", 2), range(3))
    exists = any(evaluate(formula, dict(zip("stn", values, strict=True))) for values in inputs)
    assert decide([*bounds, formula], readable=False).verdict == ("sat" if exists else "unsat")


@pytest.mark.parametrize("seed", range(60))
def test_edited_digits_are_decided_as_by_trying_all(seed):
    rng = random.Random(seed)
    formula, least = generate.about_edited_digits(rng), rng.choice([1, 2])
    letters = rng.choice(["019", "-19"])
    formulas = [b.matches(S, over(letters, 3, 3)), b.matches(T, over("07", least, 2)), formula]
    rewritten = with_known_layout(formulas, {}, simplified(formulas, keep_numerals=True))
    exists = False
    for s, other in itertools.product(words(letters, 3), words("07", 2)):
        value = Interpreter({"s": s, "t": other}).value
        holds = all(map(value, formulas))
        assert all(map(value, rewritten)) == holds
        exists |= holds
    assert decide(formulas, readable=False).verdict == ("sat" if exists else "unsat")


@pytest.mark.parametrize("seed", range(40))
def test_known_languages_hold_the_strings_made_from_an_input(seed):
    rng = random.Random(seed)
    stated = r.union(*map(r.word, inputs := rng.sample(words("abc", 4), 6)))
    field = b.substring(S, rng.choice([0, 1, N]), rng.choice([1, 2, N]))
    string = b.concat(rng.choice([S, field]), rng.choice("ab"))
    transducer = generate_terms.transducer(rng, silent=False)
    string = t.Apply(transducer, string) if is_function(transducer) else string
    known = Known({S: stated})
    for text, position in itertools.product(inputs, range(3)):
        for part in (field, string):
            assert evaluate(b.matches(part, known.language(part)), {"s": text, "n": position})
    assert S in known.used


def test_digits_that_are_weighted_by_hand_are_a_numeral():
    total = b.add(*(generate.by_hand(random.Random(1), x) for x in (S, T)))
    formulas = [b.matches(S, over("019", 1, 2)), b.matches(T, over("1x", 1, 2)), b.equal(total, 9)]
    rewritten = with_known_layout(formulas, {}, conjuncts(*simplified(formulas)))
    assert [x.subject for x in t.subterms(*rewritten) if isinstance(x, ParseInt)] == [S]


U = b.string_variable("u")

LAWS_OF_ORDER = {
    "asymmetric": [Precedes(S, T), Precedes(T, S)],
    "total": [t.Not(Precedes(S, T)), t.Not(Precedes(T, S)), t.Not(t.Equal(S, T))],
    "transitive": [Precedes(S, T), Precedes(T, U), t.Not(Precedes(S, U))],
    "a common prefix": [Precedes(S, T), t.Not(Precedes(b.concat(U, S), b.concat(U, T)))],
    "a constant between": [
        Precedes(S, t.Text("m")),
        Precedes(t.Text("m"), T),
        t.Not(Precedes(S, T)),
    ],
}


@pytest.mark.parametrize("law", LAWS_OF_ORDER)
def test_the_order_of_strings(law):
    assert decide(LAWS_OF_ORDER[law]).verdict == "unsat"
    assert decide(LAWS_OF_ORDER[law][1:]).verdict == "sat"


X, Y = ParseInt(S, DECIMAL), ParseInt(T, DECIMAL)
PRINTED = FormatInt(N, DECIMAL)

UNBOUNDED = {
    "a huge constant": ("sat", b.equal(X, b.add(Y, 10**300)), b.at_most(10**200, Y)),
    "a range with no multiple": (
        "unsat",
        b.between(X, 10**60 + 1, 10**60 + 9),
        b.equal(remainder(X, 10), 0),
    ),
    "remainders of two": (
        "unsat",
        b.matches(S, r.repeat(r.word("12"), 1)),
        b.matches(T, r.sequence(r.word("1"), r.repeat(r.word("0")))),
        b.equal(remainder(X, 3), remainder(Y, 3)),
    ),
    "parity in arithmetic": (
        "unsat",
        b.matches(S, r.sequence(over("0123456789", 0, None), r.word("7"))),
        b.equal(X, b.scale(2, Y)),
    ),
    "there and back": ("unsat", b.negation(b.equal(ParseInt(PRINTED, DECIMAL), N))),
    "back and there": (
        "unsat",
        b.matches(S, DECIMAL.shortest_numerals),
        b.negation(b.equal(FormatInt(X, DECIMAL), S)),
    ),
    "the last digit": (
        "unsat",
        b.equal(remainder(N, 5), 0),
        b.negation(b.matches(PRINTED, r.sequence(r.ANYTHING, over("05", 1, 1)))),
    ),
    "a long solution": ("sat", b.matches(S, over("37", 12, None)), b.equal(X, b.scale(3, Y))),
}


@pytest.mark.parametrize("name", UNBOUNDED)
def test_numerals_of_any_length(name):
    verdict, *formulas = UNBOUNDED[name]
    assert decide(formulas).verdict == verdict


def test_what_needs_all_the_digits_is_unknown(monkeypatch):
    monkeypatch.setattr("slint_engine.search.numerals._DIGITS", (2,))
    nines, power = over("9", 1, None), r.sequence(r.word("1"), over("0", 0, None))
    after = b.all_of(b.equal(b.length(T), b.add(b.length(S), 1)), b.less_than(b.add(X, 1), Y))
    result = decide([b.matches(S, nines), b.matches(T, power), after])
    assert result.verdict == "unknown"
    assert "numerals of any length" in result.reason
