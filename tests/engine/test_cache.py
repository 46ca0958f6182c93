"""The cache of verdicts: what it shares, what it must not, and its bound."""

import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slint_engine import constructors
from slint_engine.evaluate import evaluate
from slint_engine.incremental import cache as caching
from slint_engine.incremental import rounds as sharing
from slint_engine.incremental.cache import OUT_OF_TIME, Cache
from slint_engine.incremental.relaxation import LONG
from slint_engine.incremental.rounds import Rounds
from slint_engine.incremental.shapes import shape_of
from slint_engine.solver import solve
from slint_engine.support import budget
from slint_engine.terms import build
from slint_engine.terms.parts import Conjunction
from slint_engine.terms.result import Result

A, B, C = map(build.int_variable, "abc")
S = build.string_variable("s")


def test_parts_merge_as_formulas_join_them():
    path = Conjunction([build.all_of(build.at_most(A, 1), build.at_most(B, 1)), build.equal(C, 0)])
    before = path.parts()
    path.add(build.at_most(A, B))
    assert [set(part.names) for part in before] == [{"a"}, {"b"}, {"c"}]
    assert [set(part.names) for part in path.parts()] == [{"a", "b"}, {"c"}]


def test_a_witness_follows_a_renaming():
    def problem(x, y):
        return [build.equal(build.linear([(2, x), (3, y)]), 13), build.equal(x, 5)]

    cache = Cache("cefa")
    assert cache.solve(problem(A, B)).witness == {"a": 5, "b": 1}
    assert cache.solve(problem(B, A)[::-1]).witness == {"b": 5, "a": 1}
    assert cache.solved == 1


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([build.less_than(A, B)], [build.less_than(A, A)]),
        ([build.equal(A, B)], [build.equal(S, build.string_variable("t"))]),
        ([build.equal(build.add(A, 1), B)], [build.equal(build.add(A, 2), B)]),
        ([build.less_than(A, B), build.at_most(B, A)], [build.less_than(A, B)]),
    ],
)
def test_different_problems_have_different_shapes(first, second):
    assert shape_of(first).listing != shape_of(second).listing


def test_a_hint_counts_only_if_it_holds():
    [part] = Conjunction([build.at_most(7, A)]).parts()
    hints = [Result(verdict="sat", witness={"a": value}) for value in ("text", 3, 99)]
    assert Cache("cefa").recall(part, hints).witness == {"a": 99}
    assert Cache("cefa").recall(part, hints[:2]) is None


def test_unknown_is_not_remembered():
    cache, formulas = Cache("cefa"), [build.equal(constructors.count(S, "ab"), 3)]
    with budget.time_limit(0):
        assert cache.solve(formulas).verdict == "unknown"
        assert Rounds(cache).solve(formulas) is OUT_OF_TIME
    assert cache.solve(formulas).verdict == "sat"


def test_old_entries_are_forgotten():
    cache = Cache("cefa", capacity=100)
    for value in [*range(10), 9, 0]:
        cache.solve([build.equal(A, value)])
    assert cache.solved == 11


@settings(derandomize=True, deadline=None, max_examples=30)
@given(
    st.lists(st.tuples(st.sampled_from([A, B, C]), st.integers(-3, 3), st.booleans()), max_size=4)
)
def test_a_long_conjunction_gets_the_verdict_of_the_whole(bounds):
    padding = [build.at_most(build.add(A, B, C), 2 + n) for n in range(LONG)]
    extra = [build.at_most(k, v) if below else build.at_most(v, k) for v, k, below in bounds]
    formulas = [build.at_most(0, v) for v in (A, B, C)] + extra[:2] + padding + extra[2:]
    result = Cache("cefa").solve(formulas)
    assert result.verdict == solve(formulas, engine="cefa").verdict
    if result.verdict == "sat":
        assert result.witness.keys() == {"a", "b", "c"}
        assert evaluate(build.all_of(*formulas), result.witness)


@pytest.mark.parametrize("given", [{"a": 0, "\0position7": 3}, {"a": 0, "b": 9}, {}])
def test_a_witness_has_the_variables_of_its_question_and_no_others(given, monkeypatch):
    monkeypatch.setattr(caching, "solve", lambda *_, **__: Result(verdict="sat", witness=given))
    cache = Cache("cefa")
    for variable in (A, B, A):
        assert cache.solve([build.at_most(variable, 5)]).witness == {variable.name: 0}
    assert cache.solved == 1


def test_an_explanation_asks_questions_of_one_shape_that_need_internal_variables():
    case = Path(__file__).parent.parent / "cases" / "faults" / "internal_error.slint"
    command = [sys.executable, "-m", "slint_server", "explain", "--timeout", "600", case]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert result.returncode == 0 and "line 7 holds" in result.stdout


def test_a_slow_subset_still_decides_a_long_conjunction_that_is_given_up(monkeypatch):
    def needs_a_second(formulas, **options):
        is_decided = len(formulas) == 1 and budget.remaining() > 1
        return Result(verdict="unsat") if is_decided else Result(verdict="unknown", reason="hard")

    monkeypatch.setattr(caching, "solve", needs_a_second)
    assert Cache("cefa").solve([build.at_most(A, n) for n in range(LONG)]).verdict == "unsat"


@pytest.fixture
def answers(monkeypatch):
    """Runs rounds for 30 s of a simulated clock. `solver` gives seconds spent and a result."""
    now = [0.0]
    for module in (budget, sharing):
        monkeypatch.setattr(module, "monotonic", lambda: now[0])

    def run(solver, count):
        def timed(formulas, **options):
            seconds, result = solver(budget.remaining())
            now[0] += seconds
            return result

        monkeypatch.setattr(caching, "solve", timed)
        found = dict.fromkeys((build.equal(A, n) for n in range(count)), OUT_OF_TIME)
        with budget.time_limit(30):
            rounds = Rounds(Cache("cefa"))
            while OUT_OF_TIME in found.values():
                found = {q: rounds.solve([q]) if r is OUT_OF_TIME else r for q, r in found.items()}
                if not rounds.advance():
                    break
        return list(found.values())

    return run


@pytest.mark.parametrize("needed", [0.001, 0.2, 3])
def test_the_speed_of_the_machine_does_not_change_a_verdict(needed, answers):
    def tries_for_a_quarter(seconds):
        if needed <= seconds / 4:
            return needed, Result(verdict="unsat")
        return seconds / 4, Result(verdict="unknown", reason="hard")

    assert answers(tries_for_a_quarter, 2) == [Result(verdict="unsat")] * 2


@pytest.mark.parametrize("count", [1, 2, 5])
@pytest.mark.parametrize("fraction", [0, 0.25, 1])
def test_the_reason_for_an_unknown_outlasts_the_time_limit(fraction, count, answers):
    doubt = Result(verdict="unknown", reason="z3 answers unsat")
    assert answers(lambda seconds: (seconds * fraction, doubt), count) == [doubt] * count
