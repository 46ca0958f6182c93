"""On random SMT-LIB, our own procedure never contradicts z3."""

import pytest

from benchmarks.solvers import z3_answers
from slint_dsl.smtlib.problem import read_problem
from slint_engine.solver import solve
from slint_engine.terms.charset import SMTLIB_CHARS
from tests.generate.smtlib import random_problem


@pytest.mark.parametrize("beyond", [False, True])
def test_verdicts_agree(beyond):
    agreed, decided = set(), 0
    for seed in range(60):
        script = random_problem(seed, beyond=beyond)
        formulas = read_problem(script).formulas
        ours = solve(formulas, engine="cefa", timeout=0.04, alphabet=SMTLIB_CHARS).verdict
        if ours == "unknown":
            continue
        decided += 1
        # z3 has only its own clock, as it can overrun a limit on its steps. Any two answers do.
        (theirs,) = z3_answers(script, 0.3)
        assert {ours, theirs} != {"sat", "unsat"}, script
        agreed |= {ours} & {theirs}
    assert decided > 45 and agreed == {"sat", "unsat"}
