"""On random SMT-LIB, our own procedure never contradicts z3."""

import pytest

from benchmarks.solvers import z3_answers
from slint_dsl.smtlib.problem import read_problem
from slint_engine.solver import solve
from slint_engine.terms.charset import SMTLIB_CHARS
from tests.generate.smtlib import random_problem


@pytest.mark.parametrize("beyond", [False, True])
def test_verdicts_agree(beyond):
    agreed = set()
    for seed in range(60):
        script = random_problem(seed, beyond=beyond)
        formulas = read_problem(script).formulas
        ours = solve(formulas, engine="cefa", timeout=1, alphabet=SMTLIB_CHARS).verdict
        (theirs,) = z3_answers(script, 0.3)
        assert {ours, theirs} != {"sat", "unsat"}, script
        agreed |= {ours} & {theirs}
    assert agreed >= {"sat", "unsat"}
