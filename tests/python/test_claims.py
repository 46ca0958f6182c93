"""Finding claims, and what Hypothesis's strategies admit."""

import pytest

from slint_dsl.python.claims import find_claims
from slint_dsl.python.reading.files import decode
from tests.python.deciding import decide

HYPOTHESIS = "from hypothesis import given, assume, strategies as st\n"


def test_a_claim_has_its_place_and_parameters():
    text = "é = 1\ndef helper(s): ...\ndef  prove_it(s: str, /, n: 'int', *, xs: list[str]): ...\n"
    (claim,) = find_claims(text).claims
    assert (text[slice(*claim.span)], claim.line, claim.refusal) == ("def  prove_it", 3, None)
    assert claim.parameters == (("s", "str", True), ("n", "int", False), ("xs", "list[str]", False))


@pytest.mark.parametrize(
    ("text", "culprit", "words"),
    [
        ("def prove_it(s): ...", "s", "has no type"),
        ("def prove_it(x: float): ...", "x: float", "has the type `float`"),
        ("def prove_it(*all: str): ...", "all: str", "cannot take `*`"),
    ],
)
def test_a_claim_is_refused_at_its_parameter(text, culprit, words):
    (claim,) = find_claims(text).claims
    assert text[slice(*claim.refusal.span)] == culprit
    assert words in claim.refusal.message


@pytest.mark.parametrize("text", ["def prove_it(:", "return 1", "x = '\0'", "(" * 500])
def test_what_is_not_python_is_one_error(text):
    found = find_claims(text)
    assert (found.claims, found.error.code) == ((), "syntax")


def test_source_is_decoded_as_python_does():
    assert decode(b"# coding: latin-1\nx = '\xe9'").text.endswith("'é'")
    assert decode(b"\xef\xbb\xbfx = 1\r\n").text == "x = 1\r\n"
    assert decode(b"x = 1\ny = 2\nz = '\xe9'").diagnostic.code == "encoding"


def test_a_test_that_draws_anything_else_is_no_claim():
    tests = (
        "@given(st.floats())\ndef test_a(x): ...\n@given(st.text().map(len))\ndef test_b(x): ..."
    )
    assert find_claims(HYPOTHESIS + tests).claims == ()


@pytest.mark.parametrize(
    ("strategy", "always", "not_always"),
    [
        ("st.text('ab', min_size=1, max_size=3)", "x[0] in 'ab' and len(x) < 4", "x != 'bab'"),
        ("st.text(st.characters(categories=['Lu']))", "'a' not in x", "x.isascii()"),
        ("st.from_regex('a+')", "'a' in x", "x[0] == 'a'"),
        ("st.integers(2, 9).filter(lambda n: n % 2)", "3 <= x <= 9", "x != 9"),
        ("st.sampled_from(['a', 'bc'])", "len(x) < 3", "x == 'a'"),
        ("st.lists(st.text(min_size=1), max_size=2)", "all(x) and len(x) < 3", "len(x) < 2"),
    ],
)
def test_a_strategy_restricts_the_arguments(strategy, always, not_always):
    test = f"{HYPOTHESIS}@given({strategy})\ndef test_it(x):\n    assert "
    assert [decide(test + each).verdict for each in (always, not_always)] == ["proved", "refuted"]


def test_assume_is_no_failure():
    test = f"{HYPOTHESIS}@given(st.text())\ndef test_it(x):\n    assume(x)\n    x[0]"
    assert decide(test).verdict == "proved"
