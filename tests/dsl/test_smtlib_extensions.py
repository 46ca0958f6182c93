"""Operators of z3, cvc5 and OSTRICH mean what they mean there. So do unspecified values."""

import re
from itertools import product

import pytest
import z3

from slint_dsl.smtlib.problem import read_problem
from slint_engine.evaluate import evaluate
from slint_engine.smtlib.spelling import literal
from slint_engine.solver import solve
from slint_engine.terms.charset import SMTLIB_CHARS

OPERANDS = {
    "S": ['""', '"a"', '"ab"', '"abAab"', r'"@Z[`z{\u{c9}\u{e9}\u{2ffff}"'],
    "I": ["(- 2)", "0", "1", "2", "5", "7"],
    "B": ["true", "false"],
    "C": [f"(_ Char {code})" for code in (0, 47, 48, 57, 58, 196607)],
    "R": [
        "re.none",
        '(str.to_re "")',
        '(str.to_re "ab")',
        '(re.* (str.to_re "b"))',
        '(re.+ (re.range "A" "Z"))',
        '(re.union (str.to_re "bAa") (str.to_re "A"))',
    ],
}


def instances(form):
    """`form` with each choice of operands for its capital letters."""
    template = re.sub(r"\b[SIBCR]\b", "{}", form)
    choices = [OPERANDS[kind] for kind in re.findall(r"\b[SIBCR]\b", form)]
    return [template.format(*operands) for operands in product(*choices)]


def value(term):
    (formula,) = read_problem(f"(assert (= {term} {term}))").formulas
    return evaluate(formula.left, {})


def claims(form):
    return [f"(= {term} {literal(value(term))})" for term in instances(form)]


def verdict(script):
    formulas = read_problem(script).formulas
    return solve(formulas, engine="cefa", timeout=None, alphabet=SMTLIB_CHARS).verdict


@pytest.mark.parametrize(
    "form",
    [
        "(seq.last_indexof S S)",
        "(seq.unit C)",
        "(char.to_int C)",
        "(char.<= C C)",
        "(char.is_digit C)",
        "(seq.extract S I I)",
        "(rem I 3)",
        "(rem I (- 3))",
        "(implies B (iff B B))",
        "((_ at-most 1) B B B)",
        "((_ at-least 2) B B B)",
        "((_ pbeq 1 2 -1 1) B B B)",
        "((_ pble -1 2 -3) B B)",
        "((_ pbge 3 2 2) B B)",
    ],
)
def test_z3_gives_the_same_values(form):
    for claim in claims(form):
        assert z3.is_true(z3.simplify(z3.parse_smt2_string(f"(assert {claim})")[0])), claim


@pytest.mark.parametrize(
    "form",
    [
        "(str.to_lower S)",
        "(str.to_upper S)",
        "(str.rev S)",
        "(str.update S I S)",
        "(str.indexof_re S R I)",
        "(div_total I I)",
        "(mod_total I I)",
    ],
)
def test_cvc5_gives_the_same_values(form):
    cvc5 = pytest.importorskip("cvc5")
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setLogic("ALL")
    for claim in claims(form):
        parser = cvc5.InputParser(solver)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, claim, "claim")
        assert str(solver.simplify(parser.nextTerm())) == "true", claim


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ('(str.reverse "abc")', "cba"),
        ('(str.replace_re_longest "baabaa" (re.+ (str.to_re "a")) "-")', "b-baa"),
        ('(str.replace_re_longest "baabaa" (re.* (str.to_re "a")) "-")', "b-baa"),
        ('(str.replace_re_longest "b" (str.to_re "") "-")', "b"),
        ('(str.replace_re_longest_all "baabaa" (re.* (str.to_re "a")) "-")', "b-b-"),
    ],
)
def test_ostrich_takes_the_longest_match_that_is_not_empty(term, expected):
    assert value(term) == expected


X, Y = z3.Strings("x y")
N, P, Q = z3.Int("n"), z3.Bool("p"), z3.Bool("q")
C = z3.Const("c", z3.CharSort())
F = z3.Function("f", z3.StringSort(), z3.IntSort())
G = z3.Function("g", z3.IntSort(), z3.CharSort(), z3.CharSort())


@pytest.mark.parametrize(
    ("expected", "formulas"),
    [
        ("sat", [X[0] == z3.CharVal("a"), X[1].is_digit(), z3.Length(X) == 2]),
        ("unsat", [X == "ab", z3.Or(X[1].to_int() != 98, z3.Unit(X[0]) != "a")]),
        ("sat", [X == "a", X[1] != X[2], X[-1] == z3.CharVal("z")]),
        ("unsat", [X == "a", Y == "a", N == 3, X[N] != Y[3]]),
        ("sat", [X == "a", Y == "b", X[3] != Y[3]]),
        ("unsat", [z3.simplify(X[N] != X[0]), N == 0]),
        ("unsat", [z3.Or(C.to_int() > 0x2FFFF, C.to_int() < 0, z3.Length(z3.Unit(C)) != 1)]),
        ("sat", [C.to_int() == 0x2FFFF]),
        ("unsat", [z3.AtMost(P, Q, 1), z3.PbEq([(P, 2), (Q, -1)], 1)]),
        ("unsat", [z3.And(), z3.Or()]),
        ("sat", [F(X) != F(Y), z3.Length(X) == z3.Length(Y)]),
        ("unsat", [F(z3.Concat(X, "a")) != F(z3.StringVal("ba")), X == "b"]),
        ("unsat", [G(N, C) == C, G(1, G(N, C)) != C, N == 1]),
        ("sat", [N / 0 == 5, N % 0 == 6, (N + 1) / 0 == 7]),
        ("unsat", [z3.IntVal(2) / 0 != N / 0, N == 2]),
    ],
)
def test_what_z3_s_python_api_prints(expected, formulas):
    solver = z3.Solver()
    solver.add(*formulas)
    assert verdict(solver.to_smt2()) == expected
    assert str(solver.check()) == expected


@pytest.mark.parametrize(
    "script",
    [
        '(define-fun str.reverse ((s String)) String s)(assert (= (str.reverse "ab") "ab"))',
        "(declare-fun rem (Int Int) Int)(assert (= (rem 1 2) 7))",
        "(define-sort Unicode () Int)(declare-const k Unicode)(assert (< k 0))",
        "(set-logic QF_LIA)(declare-const str.len Int)(assert (> str.len 0))",
        """(set-logic QF_S)(define-fun before ((k Int)) Int (abs k))
           (define-fun abs ((k Int)) Int 7)(assert (= (before 1) 1))(assert (= (abs 1) 7))""",
        """(declare-fun f (Int) Int)(declare-const f!1 Int)(assert (distinct (f 0) f!1))
           (declare-const f!2 Int)(assert (distinct (f 0) f!2))""",
    ],
)
def test_a_script_s_own_names_come_first(script):
    assert verdict(script) == "sat"
