"""Minimal cores, against a solver that tries every value."""

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from slint_engine.evaluate import evaluate
from slint_engine.explain.cores import Core, minimal_core
from slint_engine.support import budget
from slint_engine.terms import build
from slint_engine.terms.result import Result

N = build.int_variable("n")
VALUES = range(6)


def brute_force(formulas):
    found = any(all(evaluate(formula, {"n": n}) for formula in formulas) for n in VALUES)
    return Result(verdict="sat" if found else "unsat")


def one_of(values):
    return build.any_of(*(build.equal(N, value) for value in values))


formulas = st.sets(st.sampled_from(VALUES), min_size=3).map(sorted).map(one_of)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(formulas, min_size=5, max_size=12), st.lists(formulas, max_size=1))
def test_a_core_is_unsat_minimal_and_ends_as_early_as_possible(listed, background):
    assume(brute_force(background + listed).verdict == "unsat")
    core = minimal_core(listed, brute_force, background=background)
    kept = [listed[index] for index in core.indices]
    assert core.minimal
    assert brute_force(background + kept).verdict == "unsat"
    for index in range(len(kept)):
        assert brute_force(background + kept[:index] + kept[index + 1 :]).verdict == "sat"
    assert brute_force(background + listed[: core.indices[-1]]).verdict == "sat"


def test_what_cannot_be_decided_is_kept():
    clash = [one_of([1]), one_of([2]), one_of([3])]
    whole = Core((0, 1, 2), minimal=False)
    assert minimal_core(clash, lambda formulas: Result(verdict="unknown")) == whole
    with budget.time_limit(0):
        assert minimal_core(clash, brute_force) == whole
