"""A slice of the soundness campaign, and that the campaign can fail."""

import time
from unittest.mock import patch

import pytest
from click.testing import CliRunner

from slint_engine import terms as t
from slint_engine.operations.reverse import Reverse
from slint_engine.search.theory import Theory
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.result import Result
from tests.campaign import __main__ as command
from tests.campaign import formulas, peers, verdicts
from tests.campaign.faults import FaultError
from tests.campaign.isolation import Isolated, LostError
from tests.campaign.trials import CHECKS, FAULT, Trial, trial
from tests.campaign.variants import ALL_VARIANTS, NO_RIVALS, patched
from tests.clocks import counting_clock, replaced_clock

X, Y = map(b.string_variable, "xy")
N = b.int_variable("n")


@pytest.fixture(autouse=True, scope="module")
def _end_the_peers():
    yield
    peers.process().close()


@pytest.mark.parametrize("name", CHECKS)
def test_a_slice_finds_no_fault(name):
    # Most planted equations need a peer, whose process does not follow the counting clock.
    count = 20 if name == "planted-equations" else 3 * CHECKS[name].share
    fewest = 1 if name == "planted-equations" else count // 2 + 1
    trials = [trial(name, seed, 0) for seed in range(count)]
    assert [x.report for x in trials if x.outcome == FAULT] == []
    assert sum(x.outcome != "unknown" for x in trials) >= fewest


@pytest.mark.parametrize("name", ALL_VARIANTS)
def test_each_variant_keeps_both_verdicts(name):
    joined = b.concat(b.substring(X, N, 2), "c", Y)
    shared = [
        b.matches(X, r.repeat(r.word("ab"), 3, 4)),
        b.matches(joined, r.sequence(r.word("ba"), r.ANYTHING)),
    ]
    for position, verdict in ((3, "sat"), (2, "unsat")):
        goal = b.any_of(b.equal(N, b.add(b.scale(2, b.length(Y)), position)), b.equal(N, 8))
        case = formulas.Case([*shared, goal], True, 0, twist=name)
        with patched(NO_RIVALS), replaced_clock(counting_clock(50_000)):
            assert CHECKS["variants"].judge(case) == verdict


def first_fault(name, shrinking_seconds=0):
    trials = (trial(name, seed, shrinking_seconds) for seed in range(200))
    return next(x.report for x in trials if x.outcome == FAULT)


@pytest.mark.parametrize(
    "name", ["programs", "planted-programs", "real-programs", "planted-real-programs", "smtlib"]
)
def test_a_solver_that_always_says_unsat_is_caught_through_the_product(name):
    with patch("slint_engine.solver.decide", return_value=Result(verdict="unsat")):
        assert first_fault(name).startswith("a wrong unsat")


def test_a_needless_warning_about_the_fragment_is_caught():
    with patch("slint_dsl.slint.builtins.calling.is_exact", return_value=False):
        assert first_fault("real-programs").startswith("a false `outside-fragment`")


def test_a_wrong_unsat_from_auto_is_caught():
    with patch("slint_engine.solver.race", return_value=Result(verdict="unsat", engine="z3")):
        assert first_fault("planted-equations").startswith("a wrong unsat: by z3")


def test_a_repeat_that_is_counted_one_too_high_is_caught():
    def miscounted(problem, **options):
        return decide(t.substitute(problem, {x: longer(x) for x in problem}), **options)

    def longer(formula):
        if isinstance(formula, t.Matches) and isinstance(formula.children[0], t.Concat):
            return b.matches(b.concat(formula.children[0], "1"), formula.fields[1])
        return formula

    decide = formulas.decide
    with patch.object(formulas, "decide", miscounted):
        assert first_fault("counted-repeats").startswith(("a wrong unsat", "a false witness"))


def test_a_fault_is_shrunk_to_its_cause():
    def wrong_about_reverse(problem, **_):
        blind = any(isinstance(term, Reverse) for term in t.subterms(*problem))
        return Result(verdict="unsat") if blind else Result(verdict="unknown", reason="time limit")

    with patch.object(formulas, "decide", wrong_about_reverse):
        kind, _, problem = first_fault("planted-terms", 10).partition("\nin\n")
    assert kind.startswith("a wrong unsat")
    assert problem.count("Reverse") == 1 and problem.count("\n") == 0


def test_a_clause_that_forgets_a_premise_is_caught():
    premises = Theory._premises
    with patch.object(Theory, "_premises", lambda theory, nodes: premises(theory, nodes)[1:]):
        assert first_fault("lessons").startswith("a learned clause is false")


@pytest.mark.parametrize(
    ("reason", "kind"),
    [("a bug in SL_int, please report it: x", "reports a bug"), ("it is hard", "gave up")],
)
def test_an_unknown_needs_a_good_reason(reason, kind):
    with (
        patch.object(formulas, "decide", return_value=Result(verdict="unknown", reason=reason)),
        pytest.raises(FaultError, match=kind),
    ):
        CHECKS["terms"].judge(formulas.Case([b.equal(X, "a")], True, 0))


@pytest.mark.parametrize("name", ["slint-reader", "regex-reader", "smtlib-reader"])
def test_the_texts_to_damage_are_good_ones(name):
    with patch("tests.campaign.readers._damaged", lambda text, *_: text.encode()):
        assert {trial(name, seed, 0).outcome for seed in range(3)} == {"read"}


def test_an_exception_is_a_fault():
    with patch("tests.campaign.readers.read_problem", side_effect=KeyError):
        assert first_fault("smtlib-reader").startswith("KeyError")


def test_a_process_that_hangs_is_replaced():
    worker = Isolated()
    with pytest.raises(LostError, match="no answer"):
        worker.call(time.sleep, 60, seconds=0.05)
    assert worker.call(abs, -3, seconds=30) == 3
    worker.close()


def test_the_command_counts_its_problems():
    result = CliRunner().invoke(command.main, ["regex-reader", "--count", "7"])
    assert result.exit_code == 0
    assert result.output.splitlines()[-1].split()[:3] == ["all", "7", "0"]


def test_two_records_are_compared_on_the_problems_of_both(tmp_path):
    def compared(*outcomes):
        verdicts.write(after, (Trial("terms", i, x, 0) for i, x in enumerate(outcomes)))
        return CliRunner().invoke(verdicts.main, ["compare", str(before), str(after)])

    before, after = tmp_path / "before.csv", tmp_path / "after.csv"
    found = (Trial("terms", i, x, 0) for i, x in enumerate(["sat", "unknown", "unsat", "sat"]))
    with patch.object(command, "trials", return_value=found):
        CliRunner().invoke(command.main, ["--record", str(before)])
    result = compared("sat", "unsat", "unknown")
    assert result.exit_code == 0
    assert result.output.endswith("3 problems in both: 1 same, 1 gained, 1 lost, 0 changed\n")
    result = compared("unsat")
    assert result.exit_code == 1 and "terms --seed 0: sat -> unsat" in result.output


def test_a_record_is_on_disk_before_the_run_ends(tmp_path):
    def interrupted():
        yield Trial("terms", 7, "sat", 0)
        seen.append(record.read_text("utf-8"))
        raise KeyboardInterrupt

    record, seen = tmp_path / "record.csv", []
    with patch.object(command, "trials", return_value=interrupted()):
        CliRunner().invoke(command.main, ["--record", str(record)])
    assert seen == ["check,seed,outcome\nterms,7,sat\n"]


def test_the_command_fails_on_a_fault_and_says_how_to_repeat_it():
    found = (x for x in [Trial("terms", 41, FAULT, 0.1, "a wrong unsat")])
    with patch.object(command, "trials", return_value=found):
        result = CliRunner().invoke(command.main, [])
    assert result.exit_code == 1
    assert "tests.campaign terms --seed 41 --count 1" in result.output
