"""Single assignment along every path, undeclared inputs, and the quick fixes for both."""

import pytest

from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.diagnostics import apply_edits
from tests.dsl.checks import INPUTS, check

EARLY = "ssa-use-before-assignment"


@pytest.mark.parametrize(
    ("marked", "fragment", "related"),
    [
        ("x := 1\n«ssa-reassigned: x» := 2", "already assigned on line 2", "x := 1"),
        ("«ssa-reassigned: s» := t", "is an input", "s, t"),
        ("«ssa-reassigned: z» := t\ninput z: string", "is an input", "z: string"),
        ("input «ssa-reassigned: n»: int", "declared twice", "n, m"),
        ("x := 1\nif b { «ssa-reassigned: x» := 2 }", "already", "x := 1"),
        ("if b { x := 1 }\n«ssa-reassigned: x» := 2\ny := x", "already", "x := 1"),
        ("if b { x := 1 }\nif not b { «ssa-reassigned: x» := 2 }", "already", "x := 1"),
        ("fn f(a: int) { «ssa-reassigned: a» := 1  return a }", "a parameter", "a: int"),
        ("fn f(a: int, «ssa-reassigned: a»: int) { return a }", "twice", "a: int,"),
        ("regex R = /a/\nregex «ssa-reassigned: R» = /b/", "twice", "R = /a/"),
        (f"x := «{EARLY}: y» + y\ny := 1", "before its assignment on line 3", "y := 1"),
        (f"x := «{EARLY}: x» + 1", "`x` → `x`", "x := x"),
        (f"x := «{EARLY}: y»\ny := x", "`x` → `y` → `x`", "y := x"),
        (f"prove «{EARLY}: x» > 0\nx := 1", "before", "x := 1"),
        (f"if «{EARLY}: x» > 0 {{ x := 1 }}", "before", "x := 1"),
        (f"if b {{ assert «{EARLY}: x» > 0 }}\nx := 1", "before", "x := 1"),
        (f"fn f() {{ assert «{EARLY}: x» > 0  x := 1  return x }}", "before", "x := 1"),
        (f"if b {{ x := 1 }} else {{ y := «{EARLY}: x» }}", "another block", "x := 1"),
        (f"if b {{ x := 1 }}\nassert «{EARLY}: x» > 0", "`if` on line 2 has no `else`", "if b"),
        (f"if b {{ x := 1 }} else {{\n}}\ny := «{EARLY}: x»", "block on line 2", "{\n}"),
        (f"if b {{ x := 1 }} else {{ if n > 0 {{ x := 2 }} }}\ny := «{EARLY}: x»", "else", "if n"),
        (f"assert «{EARLY}: x» > 0\nif b {{ x := 1 }}", "not assigned on every path", "if b"),
        ("assert «ssa-forward-assert: x» > y\ny := 1\nx := 1", "from line 4 on", "x := 1"),
    ],
)
def test_a_breach_points_at_both_places(marked, fragment, related):
    compilation = check(marked, fragment)
    note = compilation.diagnostics[0].related[0]
    assert compilation.text.startswith(related, note.span.start)


@pytest.mark.parametrize(
    "text",
    [
        "if b { x := 1 } else if n > 0 { x := 2 } else { x := 3 }\ny := x",
        "if b { if n > 0 { x := 1 } else { x := 2 } } else { x := 3 }\ny := x",
        "fn f(s: int) { x := s  return x }\nfn g(s: int) { x := s  return x }\nx := f(g(1))",
        "x := late\ninput late: int",
        "input a: string, k: int",
    ],
)
def test_what_keeps_to_single_assignment(text):
    check(text)


@pytest.mark.parametrize(
    ("marked", "sorts"),
    [
        ("assert «undeclared: x» ++ x == s", {"x": "string"}),
        ("assert «undeclared: x» ==> «undeclared: y» < 1", {"x": "bool", "y": "int"}),
        ("assert «undeclared: x» != «undeclared: y»", {"x": "string", "y": "string"}),
        (
            "z := «undeclared: x»\nassert z == («undeclared: y»)\nprove y > 0",
            {"x": "int", "y": "int"},
        ),
        ("z := substring(«undeclared: x», «undeclared: y», 1)", {"x": "string", "y": "int"}),
        (
            "fn f(a: bool) { r := 1  return r }\nz := f(«undeclared: x») == «undeclared: y»",
            {"x": "bool", "y": "int"},
        ),
        ("if «undeclared: x» { z := «undeclared: y» } else { z := 1 }", {"x": "bool", "y": "int"}),
    ],
)
def test_the_type_of_an_undeclared_input_is_inferred(marked, sorts):
    inputs = check(marked).program.inputs
    assert {each.name: each.sort.value for each in inputs[6:]} == sorts


def test_an_undeclared_input_has_one_type():
    check("assert «undeclared: x» > 0\nassert length(«type: x») > 0")


def test_a_slip_is_named():
    check("trimmed := s\nassert «undeclared: trimed» != s", "did you mean `trimmed`?")
    check('assert «undeclared: trim» != ""', "write `trim(…)`")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("s := trim(s)\nprove s != t", "s2 := trim(s)\nprove s2 != t"),
        ("x := s\nx2 := x\nx := trim(x)\ny := x", "x := s\nx2 := x\nx3 := trim(x)\ny := x3"),
        (
            "fn f(n: int) { n := n + 1  return n }\nassert n > 0",
            "fn f(n: int) { n2 := n + 1  return n2 }\nassert n > 0",
        ),
        ("if b { n := 1  x := n } else { x := n }", "if b { n2 := 1  x := n2 } else { x := n }"),
        (
            "if n < 0 {\n  n := -n\n}\nprove n >= 0",
            "if n < 0 {\n  n2 := -n\n} else {\n  n2 := n\n}\nprove n2 >= 0",
        ),
        (
            "if b {\n  n := 1\n} else if m > 0 { // why\n  y := n\n} else {\n}\nx := n",
            "if b {\n  n2 := 1\n} else if m > 0 { // why\n  n2 := n\n  y := n2\n"
            "} else {\n  n2 := n\n}\nx := n2",
        ),
        (
            "if b { x := 1  x := 2 } else { x := 3 }\ny := x",
            "if b { x := 1  x2 := 2 } else { x2 := 3 }\ny := x2",
        ),
        ("// note\nassert k > 0", "input k: int\n// note\nassert k > 0"),
        (
            "x := y  // why\nw := x\nz := 1\ny := z; // so\n",
            "z := 1\ny := z; // so\nx := y  // why\nw := x\n",
        ),
        (
            "assert x > 0\nif b { x := 1 } else { x := 2 }",
            "if b { x := 1 } else { x := 2 }\nassert x > 0",
        ),
        ("if b {\n  x := y\n  y := 1\n}", "if b {\n  y := 1\n  x := y\n}"),
        ("if b { x := y }\ny := 1", "y := 1\nif b { x := y }"),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_quick_fix_mends_the_file(before, after, newline):
    text = (INPUTS + before).replace("\n", newline)
    (diagnostic,) = compile_source(text).diagnostics
    fixed = apply_edits(text, diagnostic.fixes[0].edits)
    assert fixed == (INPUTS + after).replace("\n", newline)
    assert compile_source(fixed).diagnostics == ()


def test_fixing_one_reassignment_after_another_keeps_the_order_of_the_values():
    text = "x := 1\nx := x + 1\nx := x * 5\nprove x == 10"
    for _ in range(2):
        text = apply_edits(text, compile_source(text).diagnostics[0].fixes[0].edits)
    assert text == "x := 1\nx2 := x + 1\nx3 := x2 * 5\nprove x3 == 10"


def test_a_cycle_has_no_fix():
    (diagnostic,) = compile_source("x := y\ny := x + 1").diagnostics
    assert diagnostic.fixes == ()
