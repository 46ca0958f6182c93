"""The cache of verdicts: what it shares, what it must not, and its bound."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slint_engine import constructors
from slint_engine.evaluate import evaluate
from slint_engine.incremental.cache import OUT_OF_TIME, Cache
from slint_engine.incremental.parts import Conjunction
from slint_engine.incremental.relaxation import LONG
from slint_engine.incremental.rounds import Rounds
from slint_engine.incremental.shapes import shape_of
from slint_engine.solver import solve
from slint_engine.support import budget
from slint_engine.terms import build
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
