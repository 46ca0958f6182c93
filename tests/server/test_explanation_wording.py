"""What explanations say. Each program here also goes through the whole soundness check."""

import pytest

from tests.server.explanations import check, explanations, section

pytestmark = pytest.mark.usefixtures("still_clock")

S = "input s: string\n"
ESCAPED = S + "assert length(s) <= 3\nt := htmlEscape(s)\nassert length(t) > 18\n"

CLASHES = {
    "a bound through a transducer": (
        ESCAPED,
        "`s` has at most 3 characters (line 2), so `t = htmlEscape(s)` has at most 18; "
        "line 4 needs more than 18.",
    ),
    "facts follow the data, not the lines": (
        S + "t := htmlEscape(s)\nassert length(t) >= 19\nassert length(s) < 4",
        "(line 4), so `t = htmlEscape(s)` has at most 18; line 3 needs at least 19.",
    ),
    "a character": (
        S + 'clean := replaceAll(s, "<", "")\nassert contains(clean, "<")',
        'never contains `"<"` (line 2); line 3 needs one.',
    ),
    "a word, by its class": (
        S + 'lower := toLower(s)\nif contains(lower, "DROP") { }',
        'never contains a character of `[A-Z]` (line 2), so it never contains `"DROP"`',
    ),
    "a character that must occur": (
        S + "assert s in /\\d{3}-\\d{4}/\nassert s in /\\d+/",
        '`s` always contains `"-"` (line 2); line 3 needs `s in /\\d+/`.',
    ),
    "an alphabet": (
        S + "assert s in /[a-z]+/\nassert s in /\\d.*/",
        "`s` has only characters of `[a-z]` (line 2)",
    ),
    "a few values": (
        S + 'assert s in /GET|POST/\nassert toLower(s) == "put"',
        '`toLower(s)` is always `"get"` or `"post"`',
    ),
    "a small language": (
        S + 'assert s in /(ab)+/\nt := toUpper(s)\nassert contains(t, "BB")',
        "`t = toUpper(s)` always matches `/(AB)+/`",
    ),
    "parity": (
        S + "assert s in /(ab)*/\nassert length(s) == 7",
        "`s` has an even number of characters (line 2); line 3 needs exactly 7.",
    ),
    "a remainder": (
        "input n: int\nassert n % 4 == 1\nm := 2 * n\nassert m % 8 == 6",
        "`m = 2 * n` always leaves 2 when divided by 8",
    ),
    "a relation, at its tightest": (
        S + "quoted := addslashes(s)\nassert length(quoted) > 3 * length(s)",
        "has at most `2 * length(s)` characters",
    ),
    "a cycle": (
        "input a, b, c: int\nassert a < b\nassert b < c\nassert c < a",
        "(lines 2 and 3); line 4 needs",
    ),
    "a sum": (
        "input a, b: int\nassert a <= 4\nassert b <= 5\ntotal := a + b + 1\nassert total > 10",
        "so `total = a + b + 1` is at most 10; line 5 needs more than 10.",
    ),
    "a count": (
        'input a, b: string\nrow := a ++ "," ++ b\nassert a in /\\d*/ and b in /\\d*/\n'
        'assert count(row, ",") > 1',
        'contains `","` at most once; line 4 needs more than 1.',
    ),
    "within one line": (
        S + "assert length(s) > 5 and length(s) < 3",
        "`s` has at least 6 characters (line 2); line 2 also needs fewer than 3.",
    ),
    "each side of an or": (
        S + 'assert s == "root"\nassert length(s) > 4 or contains(s, "x")',
        "so `length(s) > 4` on line 3 is false.",
    ),
    "an earlier test": (
        "input n: int\nif n > 100 { }\nelse if (n > 1000) { }",
        "`n` is at most 100 (the test on line 2 is false); line 3 needs more than 1000.",
    ),
    "a call that stops": (
        "fn short(x: string) { assert length(x) <= 8  return x }\n"
        + S
        + "name := short(s)\nassert length(s) == 12",
        "has at most 8 characters (lines 1 and 3); line 4 needs exactly 12.",
    ),
    "a forward assert": (
        "assert length(y) > 3\ny := substring(x, 0, 3)",
        "`y = substring(x, 0, 3)` has at most 3 characters (line 2); line 1 needs more than 3.",
    ),
    "constants": (
        "limit := 3\nassert limit > 5",
        "`limit > 5` on line 2 is false whatever the input: there `limit = 3`.",
    ),
    "conditions with no step between them": (
        "input a: bool\nif a { if not a { } }",
        "No input meets `a` on line 2 and `not a` on line 2 at once.",
    ),
    "a claim": (
        S + 'page := "<b>" ++ htmlEscape(s)\nprove count(page, "<") == 1',
        '`htmlEscape(s)` never contains `"<"`, so',
    ),
    "an implication": (
        S + "t := trim(s)\nprove length(s) < 4 ==> length(t) < 9",
        "(supposing `length(s) < 4`), so `t = trim(s)` has at most 3, so the claim holds.",
    ),
    "the blocks of an if": (
        S + 'if s in /a*/ { t := s }\nelse { t := "" }\nprove not contains(t, "b")',
        'On line 2, `t` becomes `s` only when `s in /a*/` (line 2): `s` has no character but `"a"`',
    ),
    "a long row is abridged": (
        "input x0: string\nassert length(x0) < 3\n"
        + "".join(f"x{i + 1} := reverse(x{i})\n" for i in range(6))
        + "assert length(x6) > 2",
        "`x0` has at most 2 characters (line 2), so `x6 = reverse(x5)` has at most 2 (lines 3, 4,",
    ),
}

REPAIRS = {
    "the nearest constants": (
        ESCAPED,
        [
            "Change `length(t) > 18` to `length(t) > 17` on line 4",
            "Change `length(s) <= 3` to `length(s) <= 4` on line 2",
            "Remove line 4",
            "Remove line 2",
        ],
    ),
    "far away, and past another clash": (
        "input n: int\nassert n > 5000\nassert n < 70\nassert n < -30",
        [
            "Change `n < 70` to `n < 5002` on line 3 (another clash remains)",
            "Change `n > 5000` to `n > -32` on line 2",
            "Remove line 3 (another clash remains)",
            "Remove line 2",
        ],
    ),
    "an operator, and a factor": (
        S + "assert length(addslashes(s)) > 2 * length(s)",
        [
            "Change `length(addslashes(s)) > 2 * length(s)` to "
            "`length(addslashes(s)) >= 2 * length(s)` on line 2",
            "Change `length(addslashes(s)) > 2 * length(s)` to "
            "`length(addslashes(s)) > 1 * length(s)` on line 2",
            "Remove line 2",
        ],
    ),
    "the case of a word": (
        S + 'if toLower(s) == "DROP" { }',
        ['Change `toLower(s) == "DROP"` to `toLower(s) == "drop"` on line 2'],
    ),
    "a side of an and, on a shared line": (
        "input a, b: bool\r\nassert a; assert b and not a // why\r\n",
        [
            "Remove `assert b and not a` on line 2",
            "Remove `not a` from line 2",
            "Remove `assert a` on line 2",
        ],
    ),
    "not a line that others read": (
        "fn f(x: bool) { assert x  return x }\ninput a: bool\nb := f(a)\nassert not b",
        ["Remove line 4"],
    ),
}


def explained(text):
    subject, explanation = next(explanations(text))
    check(subject, explanation)
    return explanation


@pytest.mark.parametrize(("text", "words"), CLASHES.values(), ids=CLASHES)
def test_the_clash_in_words(text, words):
    assert words in "\n".join(section(explained(text), "Why"))


@pytest.mark.parametrize(("text", "titles"), REPAIRS.values(), ids=REPAIRS)
def test_repairs(text, titles):
    assert [repair.title for repair in explained(text).repairs] == titles


def test_a_near_miss_is_as_near_as_can_be():
    first, second = section(explained(ESCAPED), "Near misses")
    assert first.endswith("meets all but line 2: there `length(s) = 4`.")
    assert "meets all but line 4: there `length(t) = 18" in second


def test_a_near_miss_says_whether_it_would_refute_the_claim():
    text = "input n: int\nassert n > 5\nprove n > 0"
    assert section(explained(text), "Near misses") == [
        "Without line 2, `n = 0` would refute the claim."
    ]
    (miss,) = section(explained(text.replace("prove", "assert n > 7\nprove")), "Near misses")
    assert miss.endswith("fails the claim, and of these lines only line 2.")


def test_a_prove_that_is_never_reached_is_explained_as_such():
    text = "input n: int\nassert n > 5\nif n < 2 {\n  prove n < 9\n}"
    _, (subject, explanation) = explanations(text)
    check(subject, explanation)
    assert "says nothing: no input reaches it, because of line 2" in explanation.headline


def test_links_hold_the_assignments_tests_and_declarations_on_the_way():
    text = (
        "regex Digits = /\\d+/\nregex Unused = /x/\n" + S + "other := trim(s)\n"
        'if s in Digits { t := "1" }\nelse { t := "2" }\nassert t == "3"'
    )
    links = [text[slice(*note.span)] for note in explained(text).links]
    assert links == ["regex Digits = /\\d+/", "s in Digits", 't := "1"', 't := "2"']
