"""The examples, and the programs in the language's manual page, get the verdicts they state."""

import re
from pathlib import Path

import pytest

from slint_dsl import format_source, limits
from slint_dsl.builtins import BUILTINS
from slint_server import check_source

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs" / "language.md").read_text(encoding="utf-8")
PROGRAMS = {
    **{
        path.stem: path.read_text(encoding="utf-8")
        for path in sorted(ROOT.glob("examples/*.slint"))
    },
    **{f"manual-{i}": text for i, text in enumerate(re.findall(r"(?s)```slint\n(.*?)```", MANUAL))},
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_every_answer_is_the_one_in_its_comment(name):
    text = PROGRAMS[name]
    report = check_source(text, engine="cefa")
    answers = {(entry.line, entry.verdict) for entry in report.proofs + report.branches}
    answers |= {(d.line, d.code) for d in report.diagnostics if d.code != "dead-branch"}
    marks = (re.search(r"\S  // ([\w-]+)", line) for line in text.split("\n"))
    assert answers == {(number, mark[1]) for number, mark in enumerate(marks, 1) if mark}
    assert report.verdict == "sat" or "// ssa-" in text
    assert format_source(text) == text


def test_the_manual_names_every_built_in_and_every_limit():
    assert [name for name in BUILTINS if not re.search(f"`{name}[`(]", MANUAL)] == []
    figures = [f"{value:,}" for name, value in vars(limits).items() if name.startswith("MAX_")]
    assert [figure for figure in figures if f" {figure} " not in MANUAL] == []
