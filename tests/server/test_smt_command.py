"""`sl-int smt` and `check` on SMT-LIB, as their users meet them."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt.script import check_smtlib
from slint_server.cli.smt import command

SL_INT = [sys.executable, "-m", "slint_server"]
REPORTS = Path(__file__).parent.parent / "cases" / "reports"
UNSAT_REPORTS = {
    "cvc5-3090",
    "isla-83",
    "z3-1678",
    "z3-5648",
    "z3-noodler-261",
    "z3test-12-policy-6",
}

DIALOGUES = {
    "values": """
        (declare-const x String) (declare-fun |n 1| () Int) (declare-const p Bool)
        (assert (= x "a""\\u{5c}\\u{1F600}")) (assert (! (= |n 1| (- (str.len x))) :named size))
        (check-sat)                         -> sat
        (get-value (|n 1| (str.at x   1)))  -> ((|n 1| (- 4)) ((str.at x 1) \"\"\"\"))
        (get-value ((re.* (str.to_re (str.at x 0)))))
            -> (((re.* (str.to_re (str.at x 0))) (re.* (str.to_re "a"))))
        (get-assignment)                    -> ((size true))
        (get-model)                         -> (
            -> (define-fun x () String "a""\\u{5c}\\u{1f600}")
            -> (define-fun |n 1| () Int (- 4))
            -> (define-fun p () Bool false)
            -> )
    """,
    "stack": """
        (set-info :status unsat) (declare-const x String)
        (push 2) (declare-const y Int) (assert (< (str.len x) 0))
        (check-sat)                         -> unsat
        (get-assertions)                    -> ((< (str.len x) 0))
        (pop 1) (declare-const y String)
        (get-info :assertion-stack-levels)  -> (:assertion-stack-levels 1)
        (check-sat)                         -> sat
        (assert false) (reset) (declare-const x Int)
        (check-sat)                         -> sat
        (exit) (check-sat)
    """,
    "global declarations": """
        (set-option :global-declarations true)
        (push 1) (declare-const n Int) (assert false) (reset-assertions) (assert (> n 0))
        (check-sat)                         -> sat
    """,
    "cores": """
        (declare-const x String) (declare-const p Bool) (declare-const q Bool)
        (assert (=> p (= x ""))) (assert (! (str.contains x "ab") :named has))
        (assert (! (distinct x "q") :named idle))
        (check-sat-assuming (p (not q)))    -> unsat
        (get-unsat-assumptions)             -> (p)
        (get-unsat-core)                    -> (has)
        (check-sat-assuming ())             -> sat
        (assert (! (< (str.len x) 2) :named short))
        (check-sat)                         -> unsat
        (get-unsat-core)                    -> (has short)
    """,
    "options": """
        (set-option :print-success true)    -> success
        (set-logic QF_SLIA)                 -> success
        (get-option :print-success)         -> true
        (set-option :colour true)           -> unsupported
        (get-info :colour)                  -> unsupported
        (get-info :name)                    -> (:name "sl-int")
        (echo "a ""b"" c")                  -> "a ""b"" c"
        (exit)                              -> success
    """,
    "no model": """
        (assert false) (check-sat)          -> unsat
        (get-model)
            -> (error "line 3 column 1: model is not available: the last answer was unsat")
    """,
    "error: a lost assertion": """
        (declare-const n Int) (push 1)
        (assert (! (> n 0.5) :named a))
            -> (error "line 3 column 17: reals are not supported (`0.5`)")
        (check-sat)                         -> unknown
        (get-info :reason-unknown)          -> (:reason-unknown "an assertion could not be read")
        (pop 1) (assert (! (> n 0) :named a))
        (check-sat)                         -> sat
        (asert false)
            -> (error "line 9 column 2: unknown command `asert`; did you mean `assert`?")
        (check-sat)                         -> unknown
    """,
    "error: nothing lost": """
        (pop 1)  -> (error "line 2 column 1: `pop` goes past the 0 level(s) that were pushed")
        "a" b    -> (error "line 3 column 1: expected a command in parentheses, not `""a""`")
        (check-sat)                         -> sat
    """,
}


@pytest.mark.parametrize("name", DIALOGUES)
def test_dialogue(name, tmp_path):
    lines = [[part.strip() for part in line.split(" -> ")] for line in DIALOGUES[name].split("\n")]
    script = tmp_path / "script.smt2"
    script.write_text("\n".join(line[0] for line in lines), encoding="utf-8")
    result = CliRunner().invoke(command, [str(script)], catch_exceptions=False)
    responses = [line.strip() for line in result.stdout.splitlines()]
    assert responses == [line[1] for line in lines if line[1:]]
    assert result.exit_code == (2 if name.startswith("error") else 0)


def test_a_pipe_gets_each_answer_before_it_sends_more():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*SL_INT, "smt"], text=True, **pipes) as solver:

        def ask(commands):
            solver.stdin.write(commands)
            solver.stdin.flush()
            return solver.stdout.readline().strip()

        old_name = r'(declare-const x String)(assert (str.in.re x (str.to.re "\x41")))'
        assert ask(old_name + "(check-sat)") == "sat"
        assert ask("(get-value ((str.len x)))") == "(((str.len x) 4))"
        assert ask("\n(get-value (y))").startswith('(error "line 2 column 13')
        assert ask('(echo "still here")') == '"still here"'
        _, warnings = solver.communicate(timeout=30)
    assert warnings.count("--escapes legacy") == 1


@pytest.mark.parametrize("path", sorted(REPORTS.glob("*.smt2")), ids=lambda path: path.stem)
def test_faults_reported_against_other_solvers(path):
    report = check_smtlib(path.read_text(encoding="utf-8"), Options())
    assert report.verdict == ("unsat" if path.stem in UNSAT_REPORTS else "sat")


def test_check_gives_every_constant_and_the_place_of_an_error(tmp_path):
    (tmp_path / "a.smt2").write_text(
        '(declare-const x String)(declare-const idle Int)(assert (= x "\\u{d800}"))'
        "(check-sat)(assert false)"
    )
    (tmp_path / "b.smt2").write_text("(declare-const x String)\n  (declare-const r Real)")
    done = subprocess.run([*SL_INT, "check", "--json", tmp_path], capture_output=True, timeout=60)
    good, bad = sorted(map(json.loads, done.stdout.splitlines()), key=lambda row: row["file"])
    assert (good["verdict"], good["witness"]) == ("sat", {"x": "\ud800", "idle": 0})
    assert [(d["line"], d["column"], d["code"]) for d in bad["diagnostics"]] == [
        (2, 20, "unsupported")
    ]
    assert done.returncode == 2
