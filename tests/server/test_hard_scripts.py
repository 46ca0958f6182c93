"""Scripts in `cases/hard` that ask for a counterexample to an inclusion that holds."""

from pathlib import Path

import pytest

from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt.script import check_smtlib

HARD = Path(__file__).parent.parent / "cases" / "hard"


@pytest.mark.parametrize("name", ["z3test-12-policy-6"])
def test_our_own_procedure_proves_the_inclusion(name):
    script = (HARD / f"{name}.smt2").read_text(encoding="utf-8")
    assert check_smtlib(script, Options(engine="cefa")).verdict == "unsat"
