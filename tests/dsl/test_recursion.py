"""Recursive functions: their types and constants, and what running them gives."""

import pytest

from slint_dsl.slint.compiler import compile_source
from slint_engine.evaluate import evaluate
from slint_engine.evaluate.interpreter import NoReturnError
from slint_engine.terms import Number

COUNT_DOWN = "fn down(n: int) { return n == 0 ? 0 : 1 + down(n - 1) }\ninput n: int\n"


def codes(text):
    return [each.code for each in compile_source(text).diagnostics]


def last_step(text):
    return compile_source(text).program.steps[-1]


def test_the_outer_call_is_warned_of_once():
    [warning] = compile_source(COUNT_DOWN + "x := down(n)").diagnostics
    assert warning.code == "outside-fragment"
    assert (COUNT_DOWN + "x := down(n)")[warning.span.start : warning.span.end] == "down(n)"


def test_a_call_on_constants_is_a_constant():
    assert codes(COUNT_DOWN + "x := n * down(3)") == []
    assert last_step(COUNT_DOWN + "x := down(3)").value is Number(3)


def test_an_argument_that_changes_is_no_constant():
    text = (
        "fn f(n: int, k: int) { return n <= 0 ? n * k : f(n - 1, k%s) }\ninput n: int\nx := f(n, 2)"
    )
    assert "type" not in codes(text % "")
    assert "type" in codes(text % " + 1")


@pytest.mark.parametrize(
    "text",
    [
        'fn f(s: string) { return s == "" ? 0 : f(s) ++ "a" }',
        'fn f(s: string) { if s == "" { return 1, 2 } x := f(s)  return x, x }',
        'fn f(s: string) { return g(s) + 1 }\nfn g(s: string) { return s == "" ? s : f(s) }',
    ],
)
def test_an_inner_call_has_the_type_of_the_other_ways(text):
    assert set(codes(text)) == {"type"}


def test_a_deep_call_runs_and_an_endless_one_is_given_up():
    value = last_step(COUNT_DOWN + "x := down(n)").value
    assert evaluate(value, {"n": 4000}) == 4000
    with pytest.raises(NoReturnError, match="`down` had not returned"):
        evaluate(value, {"n": -1})


def test_a_call_that_is_not_made_is_not_run():
    value = last_step(COUNT_DOWN + "x := n < 0 ? -1 : down(n)").value
    assert evaluate(value, {"n": -5}) == -1


@pytest.mark.parametrize(("row", "ends"), [("1,1", True), ("x,2", True), ("2,x", False)])
def test_in_a_list_the_first_call_to_fail_decides_whether_it_ends(row, ends):
    text = """
        fn f(s: string) { assert s != "x"  return s == "1" ? true : f(s) }
        input row: string
        ok := all(split(row, ","), cell => f(cell))
    """
    call = compile_source(text).program.steps[0]
    assert evaluate(call.ends, {"row": row}) is ends
