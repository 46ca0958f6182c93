"""The interpreter, the transducers and the pre-images of ordered patterns agree with `re`."""

import re
import sys
from random import Random

import pytest

from slint_dsl.patterns.parser import read_literal
from slint_dsl.patterns.python import literal_of
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.functionality import two_outputs
from slint_engine.automata.regexes import cefa_of
from slint_engine.evaluate.backtracking import matches
from slint_engine.evaluate.matching import Matcher
from slint_engine.evaluate.transduction import output_of
from slint_engine.operations.count import Count
from slint_engine.ordered import reordering
from slint_engine.ordered.marking import closing, marking, opening
from slint_engine.ordered.writing import excerpt, substituter, taking_part
from slint_engine.support import budget
from slint_engine.terms import EMPTY, Text
from slint_engine.terms.pattern import groups_in_looks
from tests.engine.laws import costs_of
from tests.generate.ordered_patterns import (
    python_template,
    random_ordered_pattern,
    random_subjects,
    random_template,
)


def read(text):
    return read_literal(literal_of(text)).pattern


def drawn(seed, depth=3):
    rng = Random(seed)
    text = random_ordered_pattern(rng, depth)
    # Python 3.14 changed `\B` on the empty string; the language keeps to 3.11.
    subjects = random_subjects(rng, 25) + [""] * (sys.version_info < (3, 14))
    return rng, re.compile(text), read(text), subjects


def spans(compiled, subject):
    return [
        {group: span for group, span in enumerate(match.regs) if span != (-1, -1)}
        for match in compiled.finditer(subject)
    ]


def check_interpreter(seed):
    _, compiled, pattern, subjects = drawn(seed, 3 + seed % 2)
    for subject in subjects:
        assert matches(subject, pattern) == spans(compiled, subject), (compiled, subject)


def check_groups(seed):
    rng, compiled, pattern, subjects = drawn(seed)
    group = rng.randint(min(1, compiled.groups), compiled.groups)
    text = excerpt(pattern, group, opening(group), closing(group))
    before = excerpt(pattern, group, None, opening(group))
    for subject in subjects:
        match, case = compiled.search(subject), (compiled, group, subject)
        start = match.start(group) if match else -1
        assert output_of(text, subject) == ((match and match[group]) or ""), case
        assert output_of(before, subject) == (subject[:start] if start >= 0 else subject), case
        assert Matcher(subject).matches(taking_part(pattern, group)) == (start >= 0), case
    assert two_outputs(text) is None


def check_substitution(seed):
    rng, compiled, pattern, subjects = drawn(seed)
    template, count = random_template(rng, compiled.groups), rng.choice([0, 0, 1, 2])
    transducer = substituter(pattern, template, count, True)
    if transducer is None:
        return False
    for subject in subjects:
        expected = compiled.sub(python_template(template), subject, count)
        assert output_of(transducer, subject) == expected, (compiled, template, count, subject)
    assert two_outputs(transducer) is None
    return True


def check_reordering(seed):
    rng, compiled, pattern, subjects = drawn(seed)
    template, count = random_template(rng, compiled.groups), rng.choice([0, 0, 1, 2])
    if groups_in_looks(pattern).intersection(template):
        return False
    language = cefa_of(read(rng.choice([".*ab.*", "(..)*", "[^b]*b?", "(?s).*a-?"])).regex)
    for cefa in (language, Count(EMPTY, Text(rng.choice(["ab", "aa", "-a"]))).cefa(0)):
        found = reordering.preimage(cefa, pattern, template, count)
        for subject in subjects:
            result = compiled.sub(python_template(template), subject, count)
            assert costs_of(found, subject) == costs_of(cefa, result), (compiled, template, subject)
    return True


def test_the_interpreter_finds_the_spans_that_python_finds():
    for seed in range(600):
        check_interpreter(seed)


def test_each_group_is_a_transducer():
    for seed in range(150):
        check_groups(seed)


def test_a_substitution_in_order_is_a_transducer():
    assert sum(map(check_substitution, range(200))) > 100


def test_the_preimage_law_holds_for_templates_in_any_order():
    assert sum(map(check_reordering, range(100))) > 70


@pytest.mark.parametrize(
    ("text", "subject", "number"),
    [
        ("(a*)*b", "a" * 3000, 0),
        ("(a|aa)+$", "a" * 3000 + "-", 0),
        ("(?:(a)|b)*", "ab" * 10_000, 2),
        ("a(?=.*b)", "a" * 10_000 + "b", 10_000),
    ],
    ids=range(4),
)
def test_long_subjects_and_patterns_that_make_backtracking_explode(text, subject, number):
    assert len(matches(subject, read(text))) == number


def test_the_interpreter_keeps_to_the_budget():
    with pytest.raises(budget.OutOfTimeError), budget.time_limit(0):
        matches("a" * 10_000, read("a*b"))


def test_a_marking_keeps_to_the_limit_on_states():
    with pytest.raises(TooLargeError), budget.state_limit(200):
        marking(read("a.{20}b"), frozenset(), 0)


@pytest.mark.parametrize(
    "text", ["<.{0,12}>", "aba[ab]{14}", r"[ab]{1,20}-a{2,9}", "(a{2,5}?b){1,4}"]
)
def test_counts_that_imply_one_another_do_not_multiply_the_states(text):
    with budget.state_limit(400):
        transducer = substituter(read(text), ("[", 0, "]"), 0, True)
    rng = Random(0)
    for _ in range(200):
        subject = "".join(rng.choices("ab-<>", [20, 10, 1, 1, 1], k=50))
        assert output_of(transducer, subject) == re.sub(text, r"[\g<0>]", subject)


@pytest.mark.parametrize("seed", range(40))
def test_lists_of_words_keep_their_order(seed):
    rng = Random(seed)
    letters = ["a", "a", "b", "b", "-", "[ab]", "(a)", "b?"]
    text = "|".join("".join(rng.choices(letters, k=rng.randint(1, 3))) for _ in range(8))
    transducer = substituter(read(text), ("[", 0, "]"), 0, True)
    for subject in random_subjects(rng, 40):
        assert output_of(transducer, subject) == re.sub(text, r"[\g<0>]", subject)
