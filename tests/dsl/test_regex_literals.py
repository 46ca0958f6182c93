"""A regex literal means what it means to Python's `re`, and is refused where Python refuses it."""

import re
import sys
import warnings
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from slint_dsl import SourceError, parse_regex
from slint_dsl.patterns.python import literal_of
from slint_engine.automata.regexes import graph_of
from slint_engine.evaluate import evaluate
from slint_engine.terms import Matches, Text
from slint_engine.terms import regex as r
from tests.dsl.checks import check, value_of, words
from tests.generate.patterns import random_literal

SEEDED = settings(derandomize=True, deadline=None, max_examples=300)
UNSUPPORTED = ("back-reference", "atomic", "conditional", "possessive", "unsupported flag")
FLAGS = {"i": re.I, "s": re.S, "m": re.M, "x": re.X}
SYNTAX = [
    *"abAk_1- \n.^|*+?()[]{},é",
    *words("""
        (?: (?= (?! (?<= (?<! (?P<n> (?i) (?s) (?i: (?-i: (?s: (?#c) [^ a-c Z-a {2} {1,2}
        {,1} # (?x) (?x: (?-x: (?m) (?m: (?a) (?a:
    """),
    *(
        "\\" + rest
        for rest in words("""
            b B A Z d D s S w W n t a f v 0 1 8 01 101 400 x41 x4 u0061
        """)
    ),
    *(
        "\\" + rest
        for rest in words(r"""
        U00000041 N{HYPHEN-MINUS} N{x} - ] \ . é e /
    """)
    ),
]
SUBJECTS = ["".join(w) for n in range(3) for w in product("abABkK_1-] \n\b{é", repeat=n)]


def matches(regex, subject):
    return evaluate(Matches(Text(subject), regex), {})


def compiled(pattern, flags):
    with warnings.catch_warnings(action="ignore"):
        ascii_only = re.ASCII * ("p" not in flags)
        return re.compile(pattern, sum((FLAGS.get(flag, 0) for flag in flags), ascii_only))


def comparable(pattern, subjects):
    """Python 3.14 changed `\\B` on the empty string; the language keeps to 3.11."""
    changed = sys.version_info >= (3, 14) and r"\B" in pattern
    return [subject for subject in subjects if subject or not changed]


def check_syntax(pattern, flags):
    try:
        expected = compiled(pattern.replace("\n", r"\n"), flags)
    except re.error:
        expected = None
    try:
        regex = parse_regex("/{}/{}".format(pattern.replace("\n", r"\n"), flags))
    except SourceError as failure:
        assert expected is None or any(name in str(failure) for name in UNSUPPORTED), pattern
        return
    assert expected is not None, pattern
    for subject in comparable(pattern, SUBJECTS):
        assert matches(r.containing(regex), subject) == bool(expected.search(subject)), subject
        assert matches(regex, subject) == bool(expected.fullmatch(subject)), subject


@SEEDED
@given(
    st.lists(st.sampled_from(SYNTAX), min_size=1, max_size=6),
    st.sampled_from(["", "i", "s", "m", "x", "p", "ip"]),
)
def test_any_run_of_regex_syntax_is_read_as_python_reads_it(pieces, flags):
    assume(pieces[0] != "*")
    check_syntax("".join(pieces), flags)


@pytest.mark.parametrize(
    "pattern",
    words(r"""
        []a] [^]a] [a-] [-a] [--a] [a\-c] [\w-] [\b] [\1] [\8] [[a] [a-a-c] [^\W\d] [Z-a]
        [^k] a{ a{} a{,} a{1 a{1,2,3} {a} a{2}{3} a{1}? (?:^)* ^* \b+ (?=a)* a(?#c)*
        a*(?#c)? (?i)(?s)a|b a(?i) (?i-i:a) (?i:a)b (?<=a|b)1 (?<=a|bb)1 (?<=(?=a+)a)b
        (?<=a{2})b (?<=(?:)*)a (|a)+ () \B \0 \08 \1 \18 \101 (?P<1>a) (?P<n>a)(?P<n>b)
        (?P<n a) ) (? \_
    """),
)
@pytest.mark.parametrize("flags", ["", "i"])
def test_corners_of_the_syntax(pattern, flags):
    check_syntax(pattern, flags)


@pytest.mark.parametrize(
    ("pattern", "flags"),
    [
        *product(["^a$", "a$\n?", "^$", "\n^", r"\Aa\Z", "(?-m:^)a$"], ["p", "mp"]),
        *product(["a b", "a *", "a* ?", "a{1, 2}", "[ #]", r"a\ #b", "(?-x: ) a", " (?i) a"], "x"),
        *product([r"\w\b", r"(?a)\w\b", r"(?a:\w)\W", r"(?a)a(?u:\w)", "(?au)a", "(?-a:a)"], "p"),
    ],
)
def test_flags(pattern, flags):
    check_syntax(pattern, flags)


@pytest.mark.parametrize(
    ("pattern", "flags"),
    [
        ("a  # one / [\n  b? # two \\\n 1", re.X),
        ("(?x) a {\n1} | [\n/] \\\n", 0),
        ("(?x: a # )\n) \n?", 0),
        (r"\w$|\/", re.A | re.I),
        ("^.$", re.M | re.S),
        ("", 0),
    ],
)
def test_a_pattern_of_python_has_a_literal(pattern, flags):
    regex = parse_regex(literal_of(pattern, flags))
    for subject in [*SUBJECTS, "/", "a{1}", "a \n"]:
        assert matches(regex, subject) == bool(re.fullmatch(pattern, subject, flags)), subject
        assert matches(r.containing(regex), subject) == bool(re.search(pattern, subject, flags))


@SEEDED
@given(st.randoms(use_true_random=True), st.sampled_from(["ab", "aA ", "a\n1"]))
def test_nested_patterns_agree_with_python_in_the_interpreter_and_as_automata(rng, alphabet):
    _, body, python, flags = random_literal(rng, alphabet)
    regex, expected = parse_regex(f"/{body}/{flags}"), compiled(python, flags)
    subjects = ["".join(w) for n in range(4) for w in product(alphabet, repeat=n)]
    for language, test in ((regex, expected.fullmatch), (r.containing(regex), expected.search)):
        initial, graph = graph_of(language)
        automaton = r.union(*(r.Accepted(graph, state) for state in initial))
        for subject in comparable(body, subjects):
            assert matches(language, subject) == matches(automaton, subject) == bool(test(subject))


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (r'contains("a\n", /a$/)', False),
        (r'"a/b" in /a\/b/ and "/" in /[/]/ and "/" in /[]/]/', True),
        (r'"😀" in /\u{1F600}/ and "😀" in /[\u{1F600}-\u{1F601}]/u and "😀" in /./', True),
        (r'"ab" in /(?<first>a)(?P<second>b)/g', True),
        (r'"É" in /é/i or "\u212A" in /k/i or "é" in /\w/ or "\xA0" in /\s/', False),
        (r'"É" in /é/ip and "\u212A" in /k/ip and "é" in /\w/p and "\xA0" in /\s/p', True),
        (r'"é" in /\w/u or "é" in /(?a)\w/p or "a\n" in /a$/p or "é" in /\P{L}/', False),
        (r'contains("a\n", /(?a)a$/p) and "é٣" in /\p{Ll}[^\P{Nd}]/ and "é" in /(?u)\w/', True),
        (r'replaceAll(" a \n b \n", /^ | $/m, "") ++ replace("a\n", /a$/p, "b")', "a\nb\nb\n"),
        (r'"ab" in /a(?=b)/ ++ /(?<=a)b/', True),
        (r'"ab" in /a$/ ++ /b/ or "ab" in /a/ ++ /^b/ or "ab" in /a\b/ ++ "b"', False),
        (r'"ab" in (/a(?=b)/ & /./) ++ "b"', True),
        (r'"ab" in (~/a(?=b)/ & /./) ++ "b"', False),
        (r'startsWith("ab", /a(?=b)/) and endsWith("ab", /(?<!^)b/)', True),
        (r'startsWith("ab", /a$/) or endsWith("ab", /^b/) or contains("ab", /\bb/)', False),
    ],
)
def test_what_the_language_adds_or_changes(expression, value):
    assert value_of(expression) == value


@pytest.mark.parametrize(
    ("marked", "fragment"),
    [
        (r"/(a)«\1»/", "back-reference"),
        (r"/(?P<n>a)«(?P=n)»/", "back-reference"),
        (r"/(?<n>a)«\k<n>»/", "back-reference"),
        (r"/«(?>»a)/", "atomic group"),
        (r"/(a)«(?(»1)b)/", "conditional group"),
        (r"/a«*+»/", "possessive quantifier"),
        (r"/a«{1,2}+»/", "possessive quantifier"),
        (r"/a/i«a»", "`(?a)` at the start"),
        (r"/a/«y»", "flag `y`"),
        (r"/(?«p»)a/", "after the closing `/`"),
        (r"/(?«L»:\w)/", "flag `L`"),
        (r"/«(»a/", "never closed"),
        (r"/«[a»/", "no closing `]`"),
        (r"/[«\w-.»]/", "hyphen"),
        (r"/«\p»L/", "general category"),
        (r"/[«\P{Greek}»]/", "for a script"),
        (r"/«\u{110000}»/", "U+10FFFF"),
        (r"/«(?<=a+)»b/", "fixed length"),
        (r"/a«{2,1}»/", "smaller count"),
    ],
)
def test_errors_are_named(marked, fragment):
    check("assert s in " + marked.replace("«", "«regex: "), fragment)


@pytest.mark.parametrize("function", ["replace", "replaceAll"])
@pytest.mark.parametrize(
    ("marked", "fragment"),
    [
        (r"/a«(?=b)»/", "look-ahead"),
        (r"/«(?<!b)»a/", "look-behind"),
        (r'"x" | ~/«\b»a*/', "word boundary"),
        (r"/a«\B»/", "word boundary"),
        (r"/<.«*?»>/", "lazy quantifier"),
        (r"«Lazy»", "lazy quantifier"),
    ],
)
def test_what_a_replacement_refuses(function, marked, fragment):
    pattern = marked.replace("«", "«regex: ")
    check(f'regex Lazy = /a+?/\nassert s in Lazy\nx := {function}(s, {pattern}, "")', fragment)


@pytest.mark.parametrize("text", ["a+", "/a/ /b/", "/a", "//", " /a/"])
def test_parse_regex_takes_one_literal(text):
    with pytest.raises(ValueError, match="one regex literal"):
        parse_regex(text)
