"""Case, stripping, coding, lengths and normalisation, held against CPython."""

import itertools
import random
import unicodedata
from functools import cache
from urllib.parse import quote, unquote

import pytest

from slint_engine import terms as t
from slint_engine.automata.cefa import explore
from slint_engine.automata.costs import FREE, cost_of
from slint_engine.automata.functionality import domain, is_function
from slint_engine.automata.regexes import cefa_of
from slint_engine.evaluate import evaluate
from slint_engine.operations.change_case import Casefold, Lower, Upper
from slint_engine.operations.encoded_length import Utf8Length, Utf16Length
from slint_engine.operations.normalize import Normalize
from slint_engine.operations.strip import Strip, white_space
from slint_engine.operations.url_decode import UrlDecode
from slint_engine.operations.url_encode import UrlEncode
from slint_engine.preimage import transduction
from slint_engine.preimage.normalized import Normalized
from slint_engine.preimage.percent_encoded import PercentEncoded
from slint_engine.simplify.rewriting import simplified
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, MAX_CODE, UNICODE_SCALARS, CharSet, minterms
from slint_engine.terms.transducer import written
from slint_engine.unicode import escapes, normalization
from tests.engine import test_operations as generic
from tests.engine.laws import costs_of

X, Y = b.string_variable("x"), b.string_variable("y")

FORMS = list(itertools.product([False, True], repeat=2))
CASE = "aAΣΣσς.'\u0345ʰ İßŉ\u212aǅ𐐀1\ud800"
WIDTHS = "a/%\x7f\x80é߿ࠀ€\ud7ff\ue000\ufffd\uffff𐀀😀\U0010ffff"
ESCAPES = [
    *"%%%2aFé\ud800x",
    *(f"%{byte}" for byte in "25 2e 7F 80 8f 90 9F a0 BF bd C0 c1 C2 df".split()),  # noqa: SIM905
    *(f"%{byte}" for byte in "E0 e1 ED ef F0 f1 F4 F5 ff 8 C".split()),  # noqa: SIM905
    *(quote(character) for character in WIDTHS),
    *(quote(character)[:-3] for character in WIDTHS),
]
MARKS = "aeuo<é\u1eb9ǖ\u0301\u0301\u0302\u0308\u0304\u0323\u0316\u0338\u0344\u0345"
MARKS += "\u1100\u1161\u11a8가각ㅏｶ\uff9eﬁ\u212b"
MARKS += "\u0958\u093c\u09c7\u09be\u0f73\u0dd9\u0dcf\u0dca´㈜\ud800"


@cache
def everything():
    return "".join(map(chr, range(MAX_CODE + 1)))


def members(characters):
    return "".join(everything()[low : high + 1] for low, high in characters.ranges())


def drawn(rng, pieces, longest=6):
    return "".join(rng.choices(pieces, k=rng.randint(0, longest)))


def transducer_of(operation):
    [term] = simplified([operation])
    return (term.subject if isinstance(term, t.Length) else term).transducer


def cutting_cefa(rng, letters, *, codes=True):
    """Its labels end at, or just beside, the given letters. It accepts most words."""
    size = rng.randint(1, 3)

    def label():
        ends = [ord(rng.choice(letters)) + rng.choice([0, 0, 0, 1, -1]) for _ in range(2)]
        found = CharSet.between(min(ends), rng.choice(ends))
        return found if rng.random() < 0.5 else ~found

    def cost():
        factor = rng.choice([0, 0, 1, -2]) if codes else 0
        return cost_of([(rng.randrange(2), rng.randint(0, 2), factor)])

    def moves():
        first = label()
        labels = [first, ~first, *(label() for _ in range(rng.random() < 0.3))]
        return [(each, cost(), rng.randrange(size)) for each in labels if each]

    table = [moves() for _ in range(size)]
    return explore([(0, FREE)], table.__getitem__, lambda state: [cost_of([(2, state, 0)])])


def adding_codes():
    """Gives a word its length and the sum of its codes."""
    move = ANY_CHAR, cost_of([(0, 1, 0), (1, 0, 1)]), 0
    return explore([(0, FREE)], lambda _: [move], lambda _: [FREE])


@pytest.mark.parametrize("kind", [Lower, Upper, Casefold])
def test_the_case_of_every_scalar(kind):
    transducer, convert = transducer_of(kind(X)), getattr(str, kind.__name__.lower())
    assert is_function(transducer)
    assert domain(transducer, ANY_CHAR) is r.ANYTHING
    for _, label, output, _ in transducer.rules_from[transducer.initial[0]]:
        text = members(label)
        expected = text if output == (0,) else "".join(written(output, ord(c)) for c in text)
        if "Σ" in text:
            assert "".join(map(convert, text)) == expected
        else:
            assert convert(text) == kind(X).evaluate(text) == expected
            assert convert(expected) == expected


def test_every_scalar_beside_a_sigma():
    """One character speaks for all that the transducer cannot tell from it."""
    [term] = simplified([Lower(X)])
    for block, _ in minterms(tuple({rule.label for rule in term.transducer.rules})):
        text = members(block - CharSet.of("Σς"))
        for before, after in [("A", "Σ"), ("AΣ", "")] if text else []:
            is_final = "ς" in evaluate(term, {"x": before + text[0] + after})
            contexts = before + f"{after} {before}".join(text) + after
            assert contexts.lower().count("ς") == is_final * len(text)


def test_every_scalar_is_stripped_as_python_does():
    assert white_space().value == "".join(c for c in members(ANY_CHAR) if not c.strip())


@pytest.mark.parametrize(
    ("kind", "encoding", "unit"), [(Utf8Length, "utf-8", 1), (Utf16Length, "utf-16-le", 2)]
)
def test_the_length_of_every_scalar(kind, encoding, unit):
    rules = transducer_of(kind(X)).rules
    assert sum(rule.label.size for rule in rules) == MAX_CODE + 1
    for _, label, (dots,), _ in rules:
        text = members(label & UNICODE_SCALARS)
        assert {len(c.encode(encoding)) for c in text} == {unit * len(dots)}
        assert kind(X).evaluate(text) == len(text) * len(dots)


@pytest.mark.parametrize("form", escapes.FORMS)
def test_the_escape_of_every_scalar(form):
    """For each place of an escape, the characters that have one of some digits there."""
    encoding, width = PercentEncoded(X, ""), len(form.places)
    scalars = form.characters - encoding.kept
    text = members(scalars)
    escaped = quote(text, safe="")
    for place in (index for index in range(width) if index % 3):
        digits = set("01234567" if place == width - 1 else "13469ACF")
        row = [r.Chars(CharSet.of(digits)) if i == place else r.ONE_CHAR for i in range(width)]
        found = encoding.preimage(cefa_of(r.sequence(*row)))
        moves = [move for start, _ in found.initial for move in found.moves[start]]
        accepted = "".join(members(label & scalars) for label, _, to in moves if found.final[to])
        has_digit = map(digits.__contains__, escaped[place::width])
        assert accepted == "".join(itertools.compress(text, has_digit))


def test_the_automata_decode_the_escape_of_every_scalar_to_its_code():
    """Encoding is held against Python above, so this pins decoding: every label has one cost."""
    through_both = PercentEncoded(X, "").preimage(UrlDecode(X).preimage(adding_codes()))
    covered = CharSet.of("")
    for moves in through_both.moves:
        for label, cost, target in moves:
            assert cost == cost_of([(0, 1, 0), (1, 0, 1)])
            assert through_both.final[target] == (FREE,)
            covered |= label
    assert covered is ANY_CHAR


def test_every_pair_of_bytes_is_decoded_as_python_does():
    codes = adding_codes()
    decoding = UrlDecode(X).preimage(codes)
    seconds = [0, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC2, 0xFF]
    for first, second, rest in itertools.product(range(256), seconds, ["", "%80%bf"]):
        text = f"%{first:02x}%{second:02X}{rest}"
        assert decoding.costs_of(text) == codes.costs_of(unquote(text))


@pytest.mark.parametrize(("composes", "compatibility"), FORMS)
def test_the_normal_form_of_every_scalar(composes, compatibility):
    form = normalization.form(composes, compatibility)
    name = normalization.form_name(composes, compatibility)
    assert all(unicodedata.normalize(name, c) == image for c, image in form.images.items())
    assert unicodedata.is_normalized(name, "\n".join(members(form.unchanged)))
    assert not any(map(unicodedata.combining, members(form.inert)))


@pytest.mark.parametrize(
    ("operation", "python", "pieces"),
    [
        (Lower, str.lower, CASE),
        (Upper, str.upper, CASE),
        (Casefold, str.casefold, CASE),
        (lambda s: Lower(Lower(s)), str.lower, CASE),
        (lambda s: Upper(Lower(s)), lambda s: s.lower().upper(), CASE),
        (lambda s: Upper(b.concat(s, "ß", s)), lambda s: f"{s}ß{s}".upper(), CASE),
        (lambda s: Strip(s, white_space(), True, True), str.strip, "a \x1c\x85\u200b\u3000"),
        (lambda s: Strip(s, white_space(), True, False), str.lstrip, "a \x1c\x85\u200b\u3000"),
        (lambda s: Strip(s, t.Text("é/"), False, True), lambda s: s.rstrip("é/"), "aé/\ud800"),
        (lambda s: Utf8Length(b.concat(s, "é")), lambda s: len(s.encode()) + 2, WIDTHS),
        (Utf16Length, lambda s: len(s.encode("utf-16-le")) // 2, WIDTHS),
        (lambda s: UrlEncode(s, t.Text("é/")), lambda s: quote(s, "é/"), WIDTHS),
        (UrlDecode, unquote, ESCAPES),
    ],
)
def test_random_strings(operation, python, pieces):
    rng, term = random.Random(0), operation(X)
    [simpler] = simplified([term])
    for text in (drawn(rng, pieces) for _ in range(400)):
        assert evaluate(term, {"x": text}) == evaluate(simpler, {"x": text}) == python(text)


def test_decoding_is_simplified_rightly_among_joined_parts():
    rng = random.Random(0)
    for _ in range(1500):
        options = [X, UrlEncode(X, t.EMPTY), UrlEncode(X, t.Text("%")), drawn(rng, ESCAPES, 2)]
        term = UrlDecode(b.concat(*rng.choices(options, k=3)))
        inputs = {"x": drawn(rng, ESCAPES, 2)}
        assert evaluate(*simplified([term]), inputs) == evaluate(term, inputs)


def test_two_normalisations_are_simplified_rightly():
    rng = random.Random(0)
    for inner, outer in itertools.product(FORMS, repeat=2):
        term = Normalize(Normalize(X, *inner), *outer)
        for inputs in ({"x": drawn(rng, MARKS)} for _ in range(50)):
            assert evaluate(term.simplified(), inputs) == evaluate(term, inputs)
            assert evaluate(term.simplified().meaning(), inputs)


@pytest.mark.parametrize("kind", [Lower, Upper])
def test_the_preimage_of_case(kind):
    for rng in map(random.Random, range(25)):
        cefa = cutting_cefa(rng, CASE + "kSi\u0307")
        found = transduction.preimage(cefa, transducer_of(kind(X)))
        for text in (drawn(rng, CASE) for _ in range(20)):
            assert costs_of(found, text) == costs_of(cefa, kind(X).evaluate(text))


def test_the_preimage_of_decoding():
    for rng in map(random.Random, range(25)):
        cefa = cutting_cefa(rng, WIDTHS)
        found = UrlDecode(X).preimage(cefa)
        for text in (drawn(rng, ESCAPES) for _ in range(60)):
            assert costs_of(found, text) == costs_of(cefa, unquote(text))


def test_the_preimage_of_encoding():
    """The last CEFA takes the code of one character, as `codeAt` does."""
    any_word = [(ANY_CHAR, FREE, 0), (CharSet.of("%9E/"), cost_of([(0, 1, 2)]), 1)]
    one_code = explore(
        [(0, FREE)], [any_word, [(ANY_CHAR, FREE, 1)]].__getitem__, lambda q: [FREE] * q
    )
    rng = random.Random(0)
    for cefa in [*(cutting_cefa(rng, "%/8CFa", codes=False) for _ in range(6)), one_code]:
        encoding = PercentEncoded(X, rng.choice(["", "%/é"]))
        found = encoding.preimage(cefa)
        for _ in range(100):
            text = drawn(rng, [*WIDTHS, "\ud800", chr(rng.randrange(MAX_CODE))], 2)
            assert costs_of(found, text) == costs_of(cefa, encoding.evaluate(text))


@pytest.mark.parametrize("form", FORMS)
def test_the_preimage_of_normalisation_loses_nothing_and_is_exact_without_joiners(form):
    operation = Normalized(X, *form)
    for rng in map(random.Random, range(3)):
        cefa = cutting_cefa(rng, MARKS + "ếệ≮ガ", codes=False)
        found = operation.preimage(cefa)
        for text in (drawn(rng, MARKS, 4) for _ in range(300)):
            expected = costs_of(cefa, operation.evaluate(text))
            assert costs_of(found, text) >= expected
            assert costs_of(found, text) == expected or operation.form.joiners.keys() & set(text)


@pytest.mark.parametrize("form", FORMS)
def test_the_preimage_of_a_normal_form_holds_its_source(form):
    operation, rng = Normalized(X, *form), random.Random(0)
    texts = [drawn(rng, MARKS, 3) for _ in range(60)]
    found = operation.preimage(cefa_of(r.union(*(r.word(operation.evaluate(x)) for x in texts))))
    assert all(map(found.costs_of, texts))


@pytest.mark.parametrize("kind", [PercentEncoded, Normalized])
def test_the_facts_of_the_terms_that_operations_come_to(kind):
    generic.test_its_meaning_bounds_and_lemmas_are_true(kind)
    generic.test_its_characters_length_and_code(kind)


@pytest.mark.parametrize(
    ("term", "pieces"), [(UrlDecode(X), ESCAPES), (PercentEncoded(X, "/é"), WIDTHS)]
)
def test_the_facts_of_percent_coding(term, pieces):
    rng = random.Random(0)
    for text in (drawn(rng, pieces, 3) for _ in range(300)):
        value = term.evaluate(text)
        assert all(evaluate(bound, {"x": text}) for bound in term.bounds())
        assert not CharSet.of(value) - term.characters(lambda _, text=text: CharSet.of(text))
        assert evaluate(b.matches(value, term.outputs(r.ANYTHING)), {})
