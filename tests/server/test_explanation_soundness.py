"""Cores are minimal, facts are proved, near misses replay and repairs work, on many programs."""

from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from slint_dsl.source.diagnostics import Edit, Fix, Note, Span
from slint_engine.explain.argument import Step
from slint_engine.explain.facts import Bound
from slint_server.analysis.explaining.clash import argued, clashes_in
from slint_server.analysis.explaining.slicing import ProgramSlice
from tests.generate.programs import random_program
from tests.generate.syntax import source
from tests.server.explanations import check, check_argument, check_item, explanations

pytestmark = pytest.mark.usefixtures("still_clock")

ROOT = Path(__file__).parents[2]
FILES = [
    path
    for folder in (
        "tests/cases/core",
        "tests/cases/programs",
        "tests/cases/explanations",
        "examples",
    )
    for path in sorted((ROOT / folder).glob("*.slint"))
    if any(word in path.read_text(encoding="utf-8") for word in (" unsat", "// proved"))
]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_unsat_and_proved_case(path):
    found = list(explanations(path.read_text(encoding="utf-8"), path=path))
    assert found
    for subject, explanation in found:
        check(subject, explanation)
        assert explanation.repairs or subject.goal.question.kind != "file"


def test_random_programs():
    facts = 0
    for seed in range(25, 45):
        rng = Random(seed)
        text = source(random_program(rng), rng)
        facts += sum(check(*found) for found in explanations(text))
    assert facts > 5


def test_the_check_catches_what_is_false():
    text = "input n: int\nassert n < 5\nassert n > 9\nassert n != 0"
    ((subject, explanation),) = explanations(text)
    first, second, third = (step.span for step in subject.program.steps)
    five = Span(first.end - 1, first.end)
    for wrong in (
        replace(explanation, core=(Note(first, ""),)),
        replace(explanation, core=tuple(Note(span, "") for span in (first, second, third))),
        replace(explanation, repairs=(Fix("", (Edit(five, "6"),)),)),
    ):
        with pytest.raises(AssertionError):
            check(subject, wrong)
    sliced = ProgramSlice(subject, [0, 1])
    clash = clashes_in(sliced)[0]
    ((case, argument),) = argued(sliced, clash).items()
    (ground,) = argument.grounds
    too_strong = Step(Bound(ground.fact.measure, None, 3), (), ground.premises)
    with pytest.raises(AssertionError):
        check_argument(replace(argument, grounds=(too_strong,)), case, clash.premises)


def test_the_check_catches_an_input_that_would_not_get_through():
    ((subject, explanation),) = explanations('input s: string\nprove htmlEscape(s) != "<"')
    (item,) = dict(explanation.sections)["What each step is for"]
    check_item(subject, item)
    for wrong in (replace(item, inputs={"s": ">"}), replace(item, inputs=None)):
        with pytest.raises(AssertionError):
            check_item(subject, wrong)
