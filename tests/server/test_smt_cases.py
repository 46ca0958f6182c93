"""The scripts in `cases/smtlib`. The first line of each says what a client expects."""

import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt.script import check_smtlib
from slint_server.cli import convert, smt

CASES = Path(__file__).parent.parent / "cases" / "smtlib"

ENDINGS = {
    "as_function": ["sat"],
    "file_and_stdin_differ": ["sat"],
    "get_value_refuses_terms": ["sat", " 8))", " 2))", " true))"],
    "guarded_div_zero": ["sat"],
    "missing_paren_skips_assertion": ['`assert`")', '`bad`")', '`)`")', "unknown"],
    "names_outside_logic": ["sat"],
    "old_name_token_changes_escapes": ["sat"],
    "smt_timeout_distinct": ["sat"],
    "stale_reglan_after_pop": ["sat"],
    "timeout_loses_assertion": ["sat"],
    "traceback_big_loop": ["sat", "(", '4294967295) (str.to_re "a")))', ")", '"alive"'],
    "unchecked_define_fun_body": ['unknown constant `later`")', "sat"],
    "warning_breaks_pysmt": ["success"] * 4 + ["sat"],
}
"""How each line of the output ends."""
WITH_ERRORS = {"missing_paren_skips_assertion", "unchecked_define_fun_body"}


def test_every_script_has_a_test():
    assert {path.stem for path in CASES.glob("*.smt2")} == {*ENDINGS, "smt_timeout_numeral"}


@pytest.mark.parametrize("name", ENDINGS)
def test_a_script_gets_its_responses(name):
    path = CASES / f"{name}.smt2"
    result = CliRunner().invoke(smt.command, [str(path)], catch_exceptions=False)
    lines = result.stdout.splitlines()
    assert len(lines) == len(ENDINGS[name]) and "unsat" not in lines, lines
    assert all(map(str.endswith, lines, ENDINGS[name])), lines
    assert result.exit_code == (2 if name in WITH_ERRORS else 0)
    report = check_smtlib(path.read_text(encoding="utf-8"), Options())
    assert report.verdict == ("error" if name in WITH_ERRORS else "sat")


def test_the_assertions_outlast_a_check_that_overruns():
    script = (CASES / "smt_timeout_numeral.smt2").read_text(encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "slint_server", "smt"],
        input=f"(set-option :timeout 200){script}(get-assertions)",
        capture_output=True,
        text=True,
        timeout=120,
    )
    verdict, assertions = done.stdout.splitlines()
    assert verdict in ("sat", "unknown")
    assert assertions.startswith("((= (* 3 n) (+ m 777")
    assert done.returncode == 0
    warnings = done.stderr.splitlines()
    assert len(warnings) <= (1 if verdict == "unknown" else 0)
    assert all(
        x.startswith("; warning: line 5 column 1: the time limit of 0.2 s") for x in warnings
    )


@pytest.mark.parametrize("name", ["arctan", "bvadd", "RNE"])
def test_cvc5_reads_the_names_of_a_converted_program(name, tmp_path):
    cvc5 = pytest.importorskip("cvc5")
    source = (CASES / "convert_reserved_name.slint").read_text(encoding="utf-8")
    (tmp_path / "a.slint").write_text(source.replace("arctan", name), encoding="utf-8")
    script = CliRunner().invoke(convert.command, [str(tmp_path / "a.slint"), "--to", "smt2"]).stdout
    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "converted")
    while (command := parser.nextCommand()).getCommandName() != "check-sat":
        assert command.invoke(solver, parser.getSymbolManager()) == ""
    assert check_smtlib(script, Options()).verdict == "sat"
