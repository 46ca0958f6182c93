"""The side-by-side run counts fairly."""

from benchmarks.measuring import BASELINE, Measurement, measure
from benchmarks.solvers import z3_answers
from benchmarks.summary import Comparison

FILES = ["a/1", "a/2", "a/3", "b/1"]


def runs(*results):
    return {file: Measurement(*result, 1) for file, result in zip(FILES, results, strict=True)}


def test_wrong_and_missing_answers_cost_twice_the_time_out():
    comparison = Comparison(
        {
            "auto": runs(("sat", 1), ("unsat", 2), ("sat", 3), ("sat", 4)),
            "z3": runs(("sat", 4), ("sat", 1), ("timeout", 10), ("error", 1)),
        },
        {"a/1": "sat", "a/2": "unsat", "a/3": "unknown"},
        timeout=10,
    )
    row = comparison.against_peers().splitlines()[2]
    cells = [cell.strip() for cell in row.strip("|").split("|")]
    assert cells == ["auto / z3", "6.0 / 44.0", "0.14", "1", "0.25"]
    assert comparison.faults() == ["wrong: z3 says sat on a/2"]


def test_an_engine_is_compared_with_its_baseline():
    now, before = [("sat", 1)] * 4, [("sat", 2)] * 3 + [("timeout", 10)]
    comparison = Comparison({"cefa": runs(*now), "cefa" + BASELINE: runs(*before)}, {}, timeout=10)
    *_, row, difference = comparison.against_baseline().splitlines()
    cells = [cell.strip() for cell in row.strip("|").split("|")]
    assert cells == ["cefa / cefa (baseline)", "4.0 / 26.0", "0.15", "3", "0.50"]
    assert difference == "differs: cefa says sat on b/1, the baseline timeout"


def test_an_answer_after_a_dropped_assertion_does_not_count():
    assert z3_answers("(assert (nonsense))(check-sat)", 1) == ["error"]


def test_a_run_is_killed_at_the_time_out(tmp_path):
    script = tmp_path / "a.smt2"
    script.write_text("(assert false)(check-sat)")
    assert measure("z3", script, 60).verdict == "unsat"
    assert measure("z3", script, 1e-6).verdict == "timeout"
