"""The warning `longest-match` is given when, and only when, Python's `re` replaces differently."""

import re
from itertools import product
from random import Random

import pytest

from slint_dsl.patterns.parser import read_literal
from slint_dsl.patterns.priority import Backtracker, difference
from slint_engine import constructors
from slint_engine.evaluate import evaluate
from tests.dsl.checks import check
from tests.generate.patterns import random_literal

SUBJECTS = ["".join(word) for size in range(6) for word in product("ab-", repeat=size)]


def check_against_python(seed):
    rng = Random(seed)
    _, body, python, _ = random_literal(rng, "ab", replaceable=True)
    if rng.random() < 0.5:
        _, other, other_python, _ = random_literal(rng, "ab", replaceable=True)
        body, python = f"{body}|{other}", f"{python}|{other_python}"
    pattern, by, every = read_literal(f"/{body}/").pattern, rng.choice(["", "a", "#"]), seed % 3 > 0

    def first(subject):
        return re.sub(python, by, subject, count=not every, flags=re.ASCII)

    def longest(subject):
        return evaluate(constructors.replace(subject, pattern.regex, by, every=every), {})

    for subject in rng.sample(SUBJECTS, 10):
        assert by.join(Backtracker(pattern, "Python").split(subject, every=every)) == first(subject)
    found = difference(pattern, by, every=every)
    if found is None:
        assert all(first(subject) == longest(subject) for subject in SUBJECTS), (body, by, every)
    elif "Python" in found.engines:
        assert first(found.subject) == found.first != found.longest == longest(found.subject)
    return found is not None


def test_random_patterns():
    warned = sum(map(check_against_python, range(200)))
    assert 5 < warned < 150


@pytest.mark.parametrize(
    ("arguments", "fragment"),
    [
        ('«/java|javascript/», ""', '"javascript" becomes "" here'),
        ('«/java|javascript/i», ""', '"script" in Python and JavaScript'),
        ('«"java" | "javascript"», ""', '"javascript"'),
        (r'«/\r|\n|\r\n/», " "', r'"\r\n"'),
        (r'«/\.\.|\.\.\//», ""', '"../"'),
        (r'«/\d+|\d+\.\d+/», "N"', '"0.0"'),
        ('«/xa?(ab)?/», "-"', '"xab"'),
        ('«/a|aa/», "a"', '"aa"'),
        ('«/a|ab|bc|b/», ""', '"abc"'),
        ('«/ab$|a|ab/», "-"', '"aba"'),
        ('«/^ab|a|ab/», "-"', '"abab"'),
        ('«/^a|^ab/m», "-"', '"ab"'),
        (r'«/a$|a\nb/m», "-"', r'"a\nb"'),
        (r'«/a$|a\n/p», "-"', r'"a\n"'),
        ('«/x(|a)?(ab)?/», "-"', "in Python,"),
        ('«/x(|a)?(ab)?$|x(|a)?(ab)?|xa/», "-"', '"xa'),
        (
            '«/on(load|loadstart|error)=?|<(script|style|iframe|object|embed)[^>]*>/i», ""',
            "onloadstart",
        ),
    ],
)
def test_patterns_that_differ(arguments, fragment):
    check(f"x := replaceAll(s, {arguments})".replace("«", "«longest-match: "), fragment)


@pytest.mark.parametrize(
    "arguments",
    [
        '/javascript|java/, ""',
        '/a|aa/, ""',
        r'/^\s+|\s+$/, ""',
        r'/\r\n|\r|\n/, " "',
        '/<[^>]*>/, ""',
        '/<.*>/, ""',
        '/^ +| +$/m, ""',
        r'/\d+(\.\d+)?/, "N"',
        r'/\w{1,5000}@\w{1,5000}/, "-"',
        '/(a*)*b/, "-"',
        '/java|javascript/ & /.*/, ""',
    ],
)
def test_patterns_that_do_not(arguments):
    check(f"x := replaceAll(s, {arguments})")


def test_one_clash_in_a_long_list_of_words():
    rng = Random(0)
    words = ["".join(rng.choices("abcdefghij", k=12)) for _ in range(500)]
    check(f'x := replaceAll(s, «longest-match: /{"|".join(words)}|{words[5]}s/», "")', words[5])


def test_one_replacement_can_differ_where_all_of_them_do_not():
    check('x := replace(s, «longest-match: /a|aa/», "")')
