"""The built-ins for Unicode text, as users write them."""

import pytest

from tests.dsl.checks import check, check_answers

HOLDING = r"""
lower(strip(s)) == strip(lower(s))
upper(s ++ t) == upper(s) ++ upper(t)
s in /[ -~]*/ ==> lower(s) == toLower(s)
strip(" " ++ s ++ "\u3000") == strip(s)
lstrip(rstrip(s, "ab"), "ba") == strip(s, "aab")
urlDecode("q=" ++ urlEncode(s, "/")) == "q=" ++ s
urlDecode(replaceAll(replaceAll(urlEncode(s, " "), " ", "+"), "+", " ")) == s
not contains(s, "%") ==> urlDecode(s) == s
s in /[a-z]*/ ==> urlEncode(s) == s
length(urlEncode(s)) <= 3 * utf8Length(s)
utf8Length(urlDecode(s)) <= utf8Length(s)
utf16Length(s ++ t) <= utf8Length(s) + utf8Length(t)
all(map(split(s, "/"), x => urlEncode(x)), x => not contains(x, " "))
"""

FAILING = r"""
lower(s ++ t) == lower(s) ++ lower(t)
utf8Length(lower(s)) <= utf8Length(s)
strip(s ++ t) == strip(s) ++ strip(t)
urlDecode(urlEncode(s, "%")) == s
urlEncode(urlDecode(s)) == s
urlDecode(urlDecode(s)) == urlDecode(s)
s in /[ -~]*/ ==> not contains(urlDecode(s), "\uFFFD")
utf8Length(s) <= 3 * length(s)
"id" in map(split(s, "&"), x => urlDecode(x)) ==> contains(s, "id")
"""


@pytest.mark.parametrize("claim", HOLDING.strip().split("\n"))
def test_a_true_claim_is_proved(claim):
    check_answers(f"input s, t: string\nprove {claim}  // proved")


@pytest.mark.parametrize("claim", FAILING.strip().split("\n"))
def test_a_false_claim_is_refuted(claim):
    check_answers(f"input s, t: string\nprove {claim}  // refuted")


@pytest.mark.parametrize(
    ("call", "claim", "verdict"),
    [
        ('normalize(s, "NFKC")', "s in /[ -~]*/ ==> x == s", "proved"),
        ('normalize(s, "NFKC")', 'x == "admin" ==> s == "admin"', "refuted"),
        ('normalize(s, "NFC")', 'x == "admin" ==> s == "admin"', "proved"),
        ('normalize(s, "NFC")', 'x == "café" ==> s == "café"', "refuted"),
        ('normalize(s, "NFC")', 'contains(s, "<") ==> contains(x, "<")', "refuted"),
        ('normalize(s, "NFD")', "length(x) >= length(s)", "proved"),
        ('normalize(lower(s), "NFKC")', "lower(x) == x", "refuted"),
        ("urlEncode(s) == urlEncode(t)", "x ==> s == t", "proved"),
        ("urlEncode(s, t)", "urlDecode(x) == s", "refuted"),
        ("strip(s, t)", 'x == "x" ==> s == "x"', "refuted"),
        ("strip(s, t)", 'contains(x, "x") ==> contains(s, "x")', "proved"),
        ("urlEncode(s, t)", "length(x) >= length(s)", "proved"),
    ],
)
def test_the_best_effort(call, claim, verdict):
    check_answers(
        f"input s, t: string\nx := {call}  // outside-fragment\nprove {claim}  // {verdict}"
    )


def test_what_is_outside_the_fragment_is_named():
    check("x := rstrip(s, «outside-fragment: t»)", "what `rstrip` removes")
    check("x := urlEncode(s, «outside-fragment: t»)", "what `urlEncode` leaves alone")
    check('x := «outside-fragment: normalize(s, "NFC")»', "this call of `normalize`")
    check('x := normalize("é", "NFD") ++ strip("ab", "a")')


def test_a_form_that_is_none():
    check('x := normalize(s, «type: "nfc"»)', '"NFKC" or "NFKD", not "nfc"')
    check_answers('input s, t: string\nx := normalize("é", t)\nprove t in /NFK?[CD]/  // proved')
