"""Witnesses in which something happens, and counterexamples with nothing needless."""

import pytest

from slint_engine.search.tidying import without_needless_characters
from slint_engine.terms import build
from slint_server import check_source
from tests.server.driver import json_lines, sl_int
from tests.server.test_witnesses import sample

pytestmark = pytest.mark.usefixtures("still_clock")

UPLOAD = """input upload: string
base := slice(upload, lastIndexOf(upload, "/") + 1)
clean := replaceAll(base, /[^a-zA-Z0-9._-]/, "")
assert not endsWith(toLower(clean), ".php")
name := slice(clean, 0, 12)
prove not endsWith(name, ".php")
"""


def test_the_steps_do_something_in_the_witness_of_a_file():
    values = check_source(UPLOAD, engine="cefa").witness
    assert len({values["upload"], values["base"], values["clean"], ""}) == 4
    assert len(values["upload"]) <= 16


def test_the_witness_of_a_file_gets_past_early_returns_and_splits_its_text():
    text = 'fn f(s: string) { if not startsWith(s, "/") { return "" }  return s }\n'
    text += 'input s: string\nparts := split(f(s), "/")'
    assert len(check_source(text, engine="cefa").witness["parts"]) > 1


def test_a_counterexample_has_no_needless_character():
    (proof,) = check_source(UPLOAD, engine="cefa").proofs
    assert len(proof.witness["upload"]) == 13


def test_a_grown_witness_is_not_taken_for_a_counterexample_as_it_is():
    report = check_source('input s: string\nt := htmlEscape(trim(s))\nprove t == ""', engine="cefa")
    assert len(report.witness["s"]) > len(report.proofs[0].witness["s"]) == 1


def test_integers_move_towards_zero_with_the_text_that_they_point_into():
    s, at, far = build.string_variable("s"), build.int_variable("at"), build.int_variable("far")
    formulas = [build.equal(build.substring(s, at, 1), "x"), build.at_most(far, -37)]
    tidy = without_needless_characters({"s": "aaaaaxa", "at": 5, "far": -9000}, formulas)
    assert tidy == {"s": "x", "at": 0, "far": -37}


@pytest.mark.parametrize(
    ("claim", "notes"),
    [
        ('toUpper(s) == s ++ "!"', ['toUpper(s) = "A"', 's ++ "!" = "a!"']),
        ('s != "" ==> length(s) > 0 and length(s) + 1 < 2', ["length(s) + 1 = 2"]),
        ('split(s, "a") == [s]', ['split(s, "a") = ["", ""]', '[s] = ["a"]']),
        ("toInt(s) == length(s)", ["this call stops"]),
    ],
)
def test_a_refuted_comparison_shows_both_sides(claim, notes):
    report = check_source(f'input s: string\nassert s == "a"\nprove {claim}', engine="cefa")
    (refuted,) = [problem for problem in report.diagnostics if problem.code == "refuted"]
    assert [remark.message for remark in refuted.related] == notes


def test_each_replacement_and_cut_is_exercised_first():
    values, _ = sample(UPLOAD, 4)
    for before, after in (("upload", "base"), ("base", "clean"), ("clean", "name")):
        assert any(found[before] != found[after] != "" for found in values)


def test_further_counterexamples_are_unlike_the_earlier_ones():
    text = "input s: string\nprove not contains(s, /<[a-z]|javascript:|on\\w=/)"
    found = json_lines(sl_int("witnesses", "-", "--line", 2, "-n", 3, "--json", stdin=text))
    assert {inputs["s"][0] for inputs in found} == {"<", "j", "o"}


@pytest.mark.parametrize(
    ("line", "status", "shown", "words"),
    [
        (2, 0, "n = 7\n", "only 1 counterexample in all"),
        (3, 1, "", "line 3 is proved"),
        (1, 2, "", "no `prove` starts on line 1; try lines 2 and 3"),
    ],
)
def test_a_line_with_few_counterexamples_or_none(line, status, shown, words):
    text = "input n: int\nprove n != 7\nprove n == n"
    done = sl_int("witnesses", "-", "--line", line, stdin=text)
    assert (done.returncode, done.stdout) == (status, shown)
    assert words in done.stderr
