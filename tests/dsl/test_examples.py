"""The examples get the verdicts they state, and the manual is complete."""

import re
from pathlib import Path

import pytest

from slint_dsl import format_source
from slint_dsl.slint.builtins import BUILTINS
from slint_dsl.source import limits
from tests.dsl.checks import check_answers

ROOT = Path(__file__).parents[2]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in sorted(ROOT.glob("docs/*.md")))


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/*.slint")), ids=lambda path: path.stem)
def test_every_answer_is_the_one_in_its_comment(path):
    text = path.read_text(encoding="utf-8")
    check_answers(text)
    assert format_source(text) == text


def test_the_manual_names_every_built_in_and_every_limit():
    assert [name for name in BUILTINS if not re.search(f"`{name}[`(]", MANUAL)] == []
    figures = [f"{value:,}" for name, value in vars(limits).items() if name.startswith("MAX_")]
    assert [figure for figure in figures if f" {figure} " not in MANUAL] == []
