"""The answers of `check_source`, which the command line and the editor share."""

import dataclasses
import re
from pathlib import Path

import pytest

from slint_server import check_source
from tests.server.clock import ENDLESS

CASES = sorted((Path(__file__).parent.parent / "cases").glob("*/*.slint"))
DIGITS = "transducer digits { initial q  final q  q -> q on /[0-9]/ emit char }\n"


def check(text, path=None):
    """Each line that ends in a comment of one word must get that verdict or diagnostic."""
    report = check_source(text, engine="cefa", timeout=600, path=path)
    assert report.verdict == re.match(r"// expect: (\w+)", text)[1]
    found = {(entry.line, entry.verdict) for entry in report.proofs + report.branches}
    found |= {(problem.line, problem.code) for problem in report.diagnostics}
    for number, line in enumerate(text.split("\n"), 1):
        if expected := re.search(r"\S  // ([\w-]+)$", line):
            assert (number, expected[1]) in found
    return report


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_case(path):
    report = check(path.read_text(encoding="utf-8"), path)
    assert (report.core is not None) == (report.verdict == "unsat")
    assert report.core_minimal


@pytest.mark.parametrize(
    "text",
    [
        "// expect: sat\n",
        """// expect: sat
        input n: int
        prove n > 0  // refuted
        assert n > 0
        prove n > 0  // proved""",
        """// expect: unsat
        input a, b: int
        if a > 0 {  // sat
          prove a > 1  // refuted
        }
        assert b > b  // infeasible
        prove a > 1  // vacuous
        if a > 0 {  // dead-branch
        }""",
        """// expect: sat
        input n: int
        if n > 0 {  // sat
          assert n < 0
          prove n == 7  // vacuous
        } else if n > 5 {  // unsat
          prove false  // vacuous
        } else {  // sat
        }""",
    ],
)
def test_a_question_sees_only_the_requirements_before_it(text):
    check(text)


@pytest.mark.parametrize(
    ("text", "core"),
    [
        ("input a, b: int\nassert a > 0\nassert b > 0\nassert a > 5\nassert a < 0", (2, 5)),
        ("input a, b: int\nassert a > 0\nassert b > 0\nassert b < 0\nassert a < 9", (3, 4)),
        ("assert 1 > 2", (1,)),
        (DIGITS + 'input s: string\nt := digits(s)\nassert s != ""\nassert s == "x"', (3, 5)),
        # Line 3 is not needed once all of line 4 is taken, though its call alone clashes with it.
        (DIGITS + 'input s: string\nassert s == "x"\nassert digits(s) == "y"', (4,)),
    ],
)
def test_core(text, core):
    report = check_source(text)
    assert (report.core, report.core_minimal) == (core, True)
    [infeasible] = report.diagnostics
    assert (infeasible.code, infeasible.line) == ("infeasible", core[-1])
    assert {note.line for note in infeasible.related} | {core[-1]} == set(core)


def test_a_witness_holds_what_is_assigned_until_the_run_stops():
    report = check_source(
        "input n: int\ninput free: bool\na := n + 1\nif n == 3 { b := a }\n"
        "prove n != 3\nc := a + 1\nassert n == 0\nd := c"
    )
    assert report.witness == {"n": 0, "free": False, "a": 1, "c": 2, "d": 2}
    assert report.proofs[0].witness == {"n": 3, "free": False, "a": 4, "b": 4, "c": 5}


def test_a_call_that_stops_is_named_as_the_cause():
    [refuted] = check_source(DIGITS + "input s: string\nprove length(digits(s)) >= 0").diagnostics
    assert "a call in it stops" in refuted.message
    assert [(note.line, note.column) for note in refuted.related] == [(3, 14)]


def test_a_hard_question_leaves_time_for_the_easy_ones(still_clock):
    report = check_source(ENDLESS + "input n: int\nprove n > 0\nprove n + 1 > n", timeout=2.5)
    assert [proof.verdict for proof in report.proofs] == ["unknown", "refuted", "proved"]
    assert "2.5 s" in report.proofs[0].reason
    assert still_clock.now == pytest.approx(2.5)


def test_a_witness_that_is_too_long_is_unknown():
    report = check_source("input s: string\nassert length(s) > 1000000000000", engine="cefa")
    assert report.verdict == "unknown"
    assert "too long" in report.reason


def test_strict_makes_warnings_errors():
    assert check_source('assert s == "a"').verdict == "sat"
    report = check_source('assert s == "a"', strict=True)
    assert (report.verdict, report.diagnostics[0].severity) == ("error", "error")


def test_reports_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        check_source("").verdict = "unsat"


@pytest.mark.parametrize("options", [{"timeout": 0}, {"timeout": float("nan")}, {"engine": "z3"}])
def test_wrong_options_raise(options):
    with pytest.raises(ValueError, match="must be"):
        check_source("", **options)


def test_a_small_core_is_found_among_many_assertions():
    lines = ["input n: int", *(f"assert n != {value}" for value in range(400)), "assert n == 77"]
    report = check_source("\n".join(lines), engine="cefa")
    assert (report.verdict, report.core, report.core_minimal) == ("unsat", (79, 402), True)
