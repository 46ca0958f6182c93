"""What programs may rely on."""

import pytest

import slint_engine as sl


def test_terms_are_built_and_solved():
    word = sl.string_variable("word")
    result = sl.solve(iter([sl.equal(sl.reverse(word), "ab")]), engine="cefa", timeout=10)
    assert (result.verdict, result.witness, result.engine) == ("sat", {"word": "ba"}, "cefa")


def test_a_formula_must_be_a_condition():
    with pytest.raises(TypeError, match="expected a term of sort bool, not int"):
        sl.solve([sl.int_variable("n")])
