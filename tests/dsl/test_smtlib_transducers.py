"""Recursive definitions against the relations that they spell."""

from itertools import product

import pytest

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.problem import read_problem
from slint_engine.evaluate import evaluate

ABBREVIATIONS = {
    "END": '(and (= x "") (= y ""))',
    "SOME_X": '(not (= x ""))',
    "SOME_Y": '(not (= y ""))',
    "HX": "(char.code (str.head x))",
    "HY": "(char.code (str.head y))",
    "TX": "(str.tail x)",
    "TY": "(str.tail y)",
}
WORDS = ["".join(word) for size in range(4) for word in product("abA", repeat=size)]


def relation(*bodies):
    signatures = " ".join(f"({name} ((x String) (y String)) Bool)" for name in "fg"[: len(bodies)])
    text = f"(define-funs-rec ({signatures}) ({' '.join(bodies)}))"
    for short, full in ABBREVIATIONS.items():
        text = text.replace(short, full)
    question = "(declare-const s String)(declare-const t String)(assert (f s t))"
    return read_problem(text + question).formulas[0]


@pytest.mark.parametrize(
    ("bodies", "expected"),
    [
        (
            ["(or END (and SOME_X SOME_Y (= HY (ite (<= 97 HX 122) (- HX 32) HX)) (f TX TY)))"],
            lambda s, t: t == s.upper(),
        ),
        (
            ['(ite (= x "") (= y "") (ite (= HX 97) (f TX y) (and SOME_Y (= HX HY) (f TX TY))))'],
            lambda s, t: t == s.replace("a", ""),
        ),
        (
            [
                "(or END (and SOME_X SOME_Y (= HX (char.from-int 97)) (= HY 98) (g TX TY)))",
                "(and SOME_Y (= HY 65) (f x TY))",
            ],
            lambda s, t: s == "a" * len(s) and t == "bA" * len(s),
        ),
        (
            ["(or END (and SOME_X (f TX y)) (and SOME_Y (< 96 HY 99) (f x TY)))"],
            lambda s, t: "A" not in t,
        ),
        (
            ['(or (and SOME_X (f TX y)) (and (= x "") SOME_Y (= HY 98) (g x TY)))', '(= y "")'],
            lambda s, t: t == "b",
        ),
        (
            ["(and SOME_X (> (* 2 HX) 194) (g x y))", '(= y "")'],
            lambda s, t: s.startswith("b") and not t,
        ),
        (
            [
                "(or END (and SOME_X SOME_Y (= (str.at x 0) (str.at y 0)) "
                "(f (str.substr x 1 (- (str.len x) 1)) TY)))"
            ],
            lambda s, t: s == t,
        ),
    ],
    ids=["offset", "ite", "silent", "relation", "at the end", "look-ahead", "standard operators"],
)
def test_the_transducer_is_the_relation(bodies, expected):
    formula = relation(*bodies)
    for s, t in product(WORDS, repeat=2):
        assert evaluate(formula, {"s": s, "t": t}) == bool(expected(s, t)), (s, t)


def test_parallel_rules_merge():
    cases = (f"(and SOME_X SOME_Y (= HX {c}) (= HY {c}) (f TX TY))" for c in range(97, 123))
    (rule,) = relation(f"(or END {' '.join(cases)})").transducer.rules
    assert (rule.label.size, rule.output) == (26, (0,))


def test_a_predicate_of_one_string():
    (formula,) = read_problem(
        """
        (define-fun-rec low ((x String)) Bool
          (or (= x "") (and (<= 97 (char.code (str.head x))) (low (str.tail x)))))
        (declare-const s String) (assert (low s))
    """.replace("(and (<=", '(and (not (= x "")) (<=')
    ).formulas
    assert [s for s in WORDS if evaluate(formula, {"s": s})] == [s for s in WORDS if "A" not in s]


@pytest.mark.parametrize(
    ("bodies", "words"),
    [
        (["(or END (g x y))", "(f x y)"], "without dropping a character"),
        (["(or END (f TX y))"], "tail of a string that may be empty"),
        (['(and (= HX 97) (= y ""))'], "first character of a string that may be empty"),
        (["(or END (and SOME_X (not (f TX y))))"], "negates a call"),
        (["(or END (and SOME_X (f TX y) (g TX y)))", "END"], "two calls"),
        (["(or END (and SOME_X (f y TX)))"], "each argument"),
        (["(or END (and SOME_X SOME_Y (< HX HY) (f TX TY)))"], "fixed distance"),
        (["(or END (and SOME_Y (f x TY)))"], "may write any"),
        (['(= x "")'], "second string is empty"),
        (["(or END (and (> (str.len x) 3) (f TX y)))"], "tests more than"),
    ],
)
def test_what_no_transducer_captures_is_refused(bodies, words):
    with pytest.raises(ScriptError, match=words) as caught:
        relation(*bodies)
    assert caught.value.code == "unsupported"


def test_other_recursion_is_refused_by_name():
    with pytest.raises(ScriptError, match="recursive definition of `down`"):
        read_problem("(define-fun-rec down ((n Int)) Int (ite (> n 0) (down (- n 1)) 0))")
