"""Operators and built-in functions: their values, their types, and what must be constant."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slint_dsl.slint.builtins import BUILTINS
from slint_dsl.slint.values.machines import built_in, domain
from slint_engine.terms.regex import ANYTHING
from tests.dsl.checks import check, value_of
from tests.generate.reference import FUNCTIONS

TRANSDUCERS = [name for name, builtin in BUILTINS.items() if builtin.kind == "transducer"]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("false ==> false ==> false", True),
        ("true or true ==> false", False),
        ("true or true and false", True),
        ("not false and false", False),
        ("not 1 == 2", True),
        ("!1 = 2 && !false || false", True),
        ("¬ 1 ≠ 1 ∧ 1 ≤ 1 ∧ 1 ≥ 1 ∨ false", True),
        ('"a"·"b" ∈ /ab/ ∧ "a" ∉ /b/ and "a" not\n in "b"', True),
        ("10 - 3 - 2", 5),
        ("1 + 2 * 3", 7),
        ("7 * 3 % 4 * 2", 2),
        ("-7 % 3", 2),
        ("- - 1 - -1", 2),
        ("(1 < 2) == true", True),
        ("true != false", True),
        ('"ab" in "a" | "b" & "c" ++ "d" | "a" ++ "b"', True),
        ('"b" in ~"a" ++ "c"', False),
        ('"b" in ~("a" ++ "c")', True),
        ('"a" in "a" | "b" & "c"', True),
        ('"ab" in "a" ++ "b" & /../', True),
        ('substring("abc", -1, 2) ++ substring("abc", 3, 1) ++ substring("abc", 1, -1)', ""),
        ('substring("abc", 1, 9)', "bc"),
        ('charAt("abc", -1) ++ charAt("abc", 2)', "c"),
        ('codeAt("a", 1) + codeAt("a", -1)', -2),
        ('indexOf("aba", "a", -5) + indexOf("aba", "a", 1)', 2),
        ('count("aaaaa", "aa")', 2),
        ('replaceAll("aaba", /a|aa/, "$0\\\\1")', "$0\\1b$0\\1"),
        ('replace("xaaba", /a+/, "")', "xba"),
        ('replaceAll("a.b", ".", "")', "ab"),
        ('replaceAll("aaa", /^a/, "b") ++ replaceAll("aaa", /a$/, "b")', "baaaab"),
        ('contains("", "") and startsWith("a", "") and endsWith("a", /b*/)', True),
        ('"ab" in /a/', False),
    ],
)
def test_values(expression, value):
    assert value_of(expression) == value


@pytest.mark.parametrize("call", ["slice(s, {})", "slice(s, {}, {})", 'indexOf(s, "b", {})'])
def test_positions_mean_the_same_as_constants_and_as_inputs(call):
    name, *_ = call.split("(")
    for n in range(-5, 6):
        for m in (-5, -3, -1, 0, 2, 5):
            numbers = (n, m)[: call.count("{}")]
            expected = FUNCTIONS[name]("abcb", *["b"] * ("b" in call), *numbers)
            assert value_of(call.format(n, m), s="abcb") == expected
            assert value_of(call.format("n", "m"), s="abcb", n=n, m=m) == expected


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("indexOf(s, t)", 0),
        ("indexOf(s, t, 3)", 3),
        ("indexOf(s, t, 4)", -1),
        ("lastIndexOf(s, t)", 3),
        ("count(s, t)", 4),
        ('replace(s, t, "x")', "abc"),
        ('replaceAll(s, t, "x")', "abc"),
        ("contains(s, t) and startsWith(s, t) and endsWith(s, t) and s not in t", True),
    ],
)
def test_a_needle_that_turns_out_empty(expression, value):
    assert value_of(expression, s="abc", t="") == value


@pytest.mark.parametrize(
    ("expression", "subject", "value"),
    [
        ("s in t ++ /b+/ ++ u", "abbc", True),
        ("s in t ++ /b*/ ++ t", "a", False),
        ('s in "x" ++ t ++ /b/', "xab", True),
        ("s in (t | u) & ~u", "a", True),
        ("s in (t | u) & ~u", "c", False),
        ("startsWith(s, t ++ /b/)", "abx", True),
        ("endsWith(s, /b/ ++ u)", "xbcx", False),
        ("contains(s, t | /x/)", "bab", True),
    ],
)
def test_a_language_with_a_string_that_is_not_constant(expression, subject, value):
    assert value_of(expression, s=subject, t="a", u="c") == value


@pytest.mark.parametrize("name", TRANSDUCERS)
def test_each_built_in_transducer_is_a_total_function(name):
    assert domain(built_in(name).value, name, None) is ANYTHING


PIECES = [
    *"&;<>\"'\\\0 \t\n\v\f\r\x1c\xa0azAZ@[`{ßé",
    "&amp;",
    "&lt",
    "&gt",
    "&quot",
    "&#39",
    "amp",
    "&#3",
    "&qu",
]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_built_in_transducers_agree_with_python(subject):
    for name in TRANSDUCERS:
        assert value_of(f"{name}(s)", s=subject) == FUNCTIONS[name](subject)


def test_each_start_of_an_entity_is_copied_when_it_breaks_off():
    for entity in ("&amp;", "&lt;", "&gt;", "&quot;", "&#39;"):
        for size in range(len(entity)):
            for rest in ("", "x", ";", "&lt;", entity[size:]):
                subject = entity[:size] + rest
                assert value_of("htmlUnescape(s)", s=subject) == FUNCTIONS["htmlUnescape"](subject)


@pytest.mark.parametrize(
    ("marked", "fragment"),
    [
        ("x := s ++ «type: n»", "`++` needs a string, but `n` is an int"),
        ("x := s «type: +» t + u", "join strings and lists with `++`"),
        ("x := «type: s ++ t + 1»", "cannot be mixed"),
        ("x := -«type: s»", "`-` needs an int"),
        ("x := n < «type: t»", "`<` needs an int"),
        ("x := «type: s == n»", "a string with an int"),
        ("x := «type: b != 1»", "a bool with an int"),
        ("x := s == «type: /a/»", "use `in`"),
        ("x := b and «type: n»", "`and` needs a bool"),
        ("x := not «type: s»", "`not` needs a bool"),
        ("x := «type: b» | b", "write `or`"),
        ("x := «type: n» in /1/", "`in` needs a string"),
        ("x := s in «type: n»", "a string or a language"),
        ("x := «type: /a/»", "regex Name"),
        ("assert «type: s»", "`assert` needs a bool"),
        ("prove «type: /a/»", "this is a language"),
        ("if «type: n» { }", "`if` needs a bool"),
        ("input x: «type: str»\ny := x + 1", "did you mean `string`"),
        ("x := «type: n * m»", "constant on one side"),
        ("x := «type: 2 * n * m» * 3", "constant on one side"),
        ("x := «type: (n - n) * m»", "constant on one side"),
        ("x := n % «type: m»", "depends on an input"),
        ("x := n % «type: 0»", "is 0"),
        ("x := 5 % «type: (1 - 2)»", "negative"),
        ('x := «type: replaceall»(s, "a", "b")', "did you mean `replaceAll`?"),
        ("x := «type: len»(s)", "did you mean `length`?"),
        ("x := «type: s»(t)", "no function `s`"),
        ("regex R = /a/\nx := «type: R»(s)", "in R"),
        ("x := «type: substring(s, 1)»", "substring(s: string, start: int, count: int)"),
        ("x := «type: slice(s, 1, 2, 3)»", "2 or 3 arguments, not 4"),
        ("x := «type: trim()»", "1 argument, not 0"),
        ("x := trim(«type: n»)", "trim(s: string)"),
        ("x := lastIndexOf(s, «type: /a/»)", "needs a string, but this is a language"),
        ('x := replace(s, "a", «type: /b/»)', "`replacement`"),
        ("x := contains(s, «type: /a+/ ++ t ++ /b+/»)", "language of constants"),
        ("x := s in «type: t ++ /\\b/»", "language of constants"),
        ('x := replace(s, «type: t | "a"», "")', "language of constants"),
        ('x := indexOf(s, «empty-match: ""»)', "empty string"),
        ('x := lastIndexOf(s, «empty-match: trim(" ")»)', "empty string"),
        ('e := ""\nx := count("a", «empty-match: e»)', "empty string"),
        ('x := replace(s, «empty-match: ""», "a")', 'matches ""'),
        ('x := replaceAll(s, «empty-match: /a*/», "b")', "`+` for `*`"),
        ('x := replaceAll(s, «empty-match: /^/», "b")', 'matches ""'),
        ('x := replaceAll(s, «empty-match: ~"a"», "b")', 'matches ""'),
    ],
)
def test_errors(marked, fragment):
    check(marked, fragment)


@pytest.mark.parametrize(
    "marked",
    [
        'sep := "?"\nx := indexOf(s, sep ++ toUpper(sep))',
        'k := length("abc") - 1\nx := k * n + n * k + n % k',
        'if b { sep := "a"  x := indexOf(s, sep) }',
        "if 1 < 2 { k := 2 } else { k := 3 }\nx := n * k",
        "if b { k := 2 } else { k := 2 }\nx := «type: n * k»",
        "if b { if true { k := 2 } else { k := 2 } } else { k := 2 }\nx := «type: n * k»",
        "k := 2\nif b { j := k } else { j := k }\nx := n * k",
    ],
)
def test_what_is_constant(marked):
    check(marked)
