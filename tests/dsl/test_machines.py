"""Users' own automata and transducers."""

import pytest

from tests.dsl.checks import check, trace, value_of


def output(lines, subject):
    return trace(f"transducer d {{ {lines} }}\nx := d(s)", s=subject)[0].get("x")


@pytest.mark.parametrize(
    ("lines", "subject", "expected"),
    [
        ('initial q final q q -> q on /./ emit "<", char, char + 1, char - 32, ">"', "a", "<abA>"),
        ('initial q; final q emit "end", "!"; q -> q on "a";', "aa", "end!"),
        ('initial p  final p, q emit "."  p -> q on "a"', "", "."),
        ('initial p  final p  final q emit "."  p -> q on "a"', "", ""),
        ('initial p  initial q  final p  final r  q -> r on "😀" emit "x"', "😀", "x"),
        ("initial q  final q  q -> q on /a|[bc]/i emit char", "AbC", "AbC"),
        ("initial q  final q  q -> q on /./ emit char", "\n", None),
        ("initial q  final q  q -> q on /./s emit char", "\n", "\n"),
        ('initial p  final q  p -> p on /./ emit char  p -> q on /./ emit "$"', "abc", "ab$"),
        ('initial q  final q  q -> q on /[ab]/ emit char  q -> q on "a" emit "a"', "ab", "ab"),
        ('initial q  final q  q -> q on "a"  q -> dead on "a" emit "x"', "a", ""),
        ("initial q", "", None),
        ("initial q  final q  q -> q on /./ emit char + 1", "\ud7fe", "\ud7ff"),
        ("initial q  final q  q -> q on /./ emit char + 1", "\ud7ff", None),
        ("initial q  final q  q -> q on /./ emit char + 1", "\U0010ffff", None),
        (
            'initial initial  final final  initial -> on on "a" emit char  on -> emit on "b"\n'
            'emit -> char on "c" emit char  char -> final on "d"  final -> final on "e"',
            "abcde",
            "ac",
        ),
        ('initial\nq\nfinal\nq\nq\n->\nq\non\n"a"\nemit\nchar\n+\n1\n,\nchar', "a", "ba"),
    ],
)
def test_outputs(lines, subject, expected):
    assert output(lines, subject) == expected


def test_an_automaton_is_a_language_like_any_other():
    odd = 'automaton Odd { initial e, x  final o  e -> o on "a"  o -> e on "a"  e -> x on "a" }'
    assert value_of('"aaa" in Odd and "aa" not in Odd and "aa" in Odd ++ Odd & ~Odd', odd)
    assert value_of('replaceAll("aaaa b a", Odd, "x")', odd) == "xx b x"


@pytest.mark.parametrize(
    ("marked", "fragment"),
    [
        ('transducer d { initial q  q -> q on «type: "ab"» }', "this string has 2"),
        ('transducer d { initial q  q -> q on «type: ""» }', "this string has 0"),
        ("transducer d { initial q  q -> q on «type: /a+/» }", "one character"),
        ("transducer d { initial q  q -> q on «type: /a?/» }", "one character"),
        ("transducer d { initial q  q -> q on /[«regex: z-a»]/ }", "backwards"),
        (
            'transducer d { initial q  q -> q on "a" emit «type: char - 98» }',
            "no Unicode character",
        ),
        ("transducer «type: d» { final q }\nx := d(s)", "initial"),
        ('automaton A { initial q  q -> q on "a" emit «syntax: char» }', "no output"),
        ("transducer d { initial q }\nx := s != «undeclared: d»", "d(…)"),
        (
            'transducer «not-functional: d» { initial q  final q  final q emit "!" }\nx := d(s)',
            'for "" it can write both',
        ),
        (
            "transducer «not-functional: d» { initial p, q  final r  p -> p on 'a' emit 'x'"
            "  q -> q on 'a'  p -> r on 'b'  q -> r on 'b' }",
            'for "ab"',
        ),
    ],
)
def test_errors(marked, fragment):
    check(marked, fragment)


def test_a_constant_call_that_stops_sets_off_no_error_about_its_value():
    text = """
        transducer d { initial q  final q  q -> q on "a" emit char }
        prove indexOf(s, d("b")) < n % length(d("b"))
        x := replaceAll(s, d("b"), "")
    """
    assert trace(text) == ({}, ["fails 2", "call stops 3"])
