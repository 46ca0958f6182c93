"""What statements do in a run: `assert`, `prove`, `if`, `fn`, and calls that stop."""

import pytest

from slint_dsl.program import Branch, Requirement
from tests.dsl.checks import check, trace, value_of

DIGITS = "transducer digits { initial q  final q  q -> q on /\\d/ emit char }"
POSITIVE = "fn positive(k: int) { assert k > 0  return k }"


@pytest.mark.parametrize(
    ("text", "inputs", "events"),
    [
        ("assert(n > 0)\nprove false", {"n": 0}, ["assert stops 1"]),
        ("assert (n) + 1 > 0\nprove false\nprove true", {"n": 0}, ["fails 2", "holds 3"]),
        ("if n > 0 {\n} else if n > -5 {\n} else {\n}", {"n": 1}, ["enters 1"]),
        ("if n > 0 {\n} else if n > -5 {\n} else {\n}", {"n": 0}, ["enters 2"]),
        ("if n > 0 {\n} else if n > -5 {\n} else {\n}", {"n": -5}, ["enters 3"]),
        ("if b { assert false }\nprove true", {"b": False}, ["holds 2"]),
        (f"{DIGITS}\nunused := digits(s)", {"s": "x"}, ["call stops 2"]),
        (f'{DIGITS}\nunused := digits("x")', {}, ["call stops 2"]),
        (f'{DIGITS}\nprove digits(s) != "y"\nprove true', {"s": "x"}, ["fails 2", "holds 3"]),
        (f'{DIGITS}\nassert true or digits(s) == ""', {"s": "x"}, ["call stops 2"]),
        (f"{POSITIVE}\nx := false and positive(n) > 0", {"n": 0}, ["call stops 2"]),
        (f"{POSITIVE}\nprove false ==> positive(n) > 0", {"n": 0}, ["fails 2"]),
        (f"{POSITIVE}\nif b {{ x := positive(n) }}", {"n": 0, "b": False}, []),
        (f"{POSITIVE}\nif b {{\n}} else if positive(n) > 0 {{ }}", {"b": True}, ["enters 2"]),
        (f"{POSITIVE}\nif b {{\n}} else if positive(n) > 0 {{ }}", {"b": False}, ["call stops 3"]),
        (
            f"fn f(k: int) {{ x := positive(k)  return 1 }}\nx := f(n)\n{POSITIVE}",
            {},
            ["call stops 2"],
        ),
        ("fn f(k: int) { if k > 5 { assert false }  return k }\nprove f(n) == n", {}, ["holds 2"]),
    ],
)
def test_runs(text, inputs, events):
    assert trace(text, **inputs)[1] == events


@pytest.mark.parametrize(
    ("text", "events"),
    [
        ("assert x > 0\nprove false\nx := n\nprove false", ["fails 2", "assert stops 1"]),
        ("assert x > y\nx := n\nprove false\ny := n", ["fails 3", "assert stops 1"]),
        (
            "assert x > 0\nif b { x := 1 } else {\nprove false\nx := n\nprove false }",
            ["enters 2", "fails 3", "assert stops 1"],
        ),
        (f"{POSITIVE}\nassert positive(n) > x\nprove false\nx := 0", ["fails 3", "call stops 2"]),
    ],
)
def test_a_forward_assert_counts_from_the_assignment_on(text, events):
    assert trace(text, n=0, b=False)[1] == events


@pytest.mark.parametrize(
    ("declarations", "expression", "value"),
    [
        ("fn twice(a: string) { return a ++ a }", 'twice(twice("a"))', "aaaa"),
        ("fn one() { return 1 }", "one() + one()", 2),
        ("fn f(s, t: int, u: bool) { n := s - t  return (n > 0) == u }", "f(2, 1, true)", True),
        ("fn f(k: int) { if k < 0 { r := -k } else { r := k }  return r }", "f(n) + f(2)", 5),
        ("fn f(a: string) { return a in R }  regex R = /a/", 'f("a")', True),
        (
            "fn f(R: string) { return contains(s0(), R) }  fn s0() { return 'b' }  regex R = /a/",
            'f("b")',
            True,
        ),
        ("fn trim(a: string) { return a }", 'trim(" ")', " "),
        ("fn length(a: int) { return a }", "length(4)", 4),
        ("transducer trim { initial q  final q emit '!' }", 'trim("")', "!"),
        ("fn f(a: int) { return a }  f := 2", "f(f)", 2),
        (
            "regex count = /a+/  word := 'aa'  regex word = count",
            'word in word and count(word, "a") == 2',
            True,
        ),
        ("regex R = sep ++ /a/  low := 'x'  sep := toUpper(low)", '"Xa" in R', True),
    ],
)
def test_declarations(declarations, expression, value):
    assert value_of(expression, declarations, n=-3) == value


def test_steps_name_their_places():
    text = f"{POSITIVE}\nif n > 0 {{ x := positive(m) }} else if b {{ }}"
    compilation = check(text + "\nprove positive(n) > 0")
    *steps, proof = compilation.program.steps
    places = [(compilation.text[slice(*step.span)], step.reads) for step in steps]
    assert places == [
        ("{ x := positive(m) }", ("n",)),
        ("positive(m)", ("m",)),
        ("x := positive(m)", ("m",)),
        ("{ }", ("n", "b")),
    ]
    assert [call.callee for call in (steps[1], *proof.calls)] == ["positive", "positive"]


def test_a_total_call_and_a_branch_in_a_function_are_no_steps():
    text = "fn f(k: int) { if k > 0 { }  return k }\nx := f(length(trim(s)))"
    assert not any(isinstance(step, Requirement | Branch) for step in check(text).program.steps)


@pytest.mark.parametrize(
    ("marked", "fragment"),
    [
        (
            'fn f(a: string) { return a in R ? a : "" }\nregex R = «type: f»("a")',
            "circular: `f` → `R` → `f`",
        ),
        ("regex A = B\nregex B = /a/ ++ «type: A»", "`A` → `B` → `A`"),
        ('regex A = x\n«type: x» := replace("a", B, "")\nregex B = x', "circular"),
        ("regex A = «type: Missing»", "no regex or automaton"),
        ("regex A = «type: s | /a/»", "depends on an input"),
        ("regex A = «type: 1»", "a string or a language"),
        ("fn «syntax: f»(a: int) { x := a }", "must end with `return`"),
        ("«syntax: return 1»", "only ends a `fn`"),
        ("fn f(a: int) { «syntax: input c: int»  return a }", "cannot declare an input"),
        ("fn f(a: int) { «syntax: prove a > 0»  return a }", "`prove` cannot"),
        ("fn f(a: int) { return a + «type: n» }\nx := f(1)", "pass it as an argument"),
        ("k := 1\nfn f(a: int) { return «type: k» }", "pass it as an argument"),
        ("fn f(text: int) { return «type: txt» }", "did you mean `text`"),
        ("fn f(a: int) { return «type: /a/» }", "a `fn` returns"),
        ("if b { «syntax: regex R» = /a/ }\nassert s in R", "top level"),
        ("fn f(a: int) { «syntax: fn g»() { return 1 }  return g() }", "top level"),
        ("fn f(a: int) { return a }\nx := «type: f(1, 2)»", "`f(a: int)`"),
        ("fn f(a: int) { return a }\nx := f(«type: s»)", "`f(a: int)`"),
        ("fn f(a: int) { return «type: a» ++ 'x' }\nx := f(1)\ny := f(2)", "needs a string"),
        ("fn f(a: string) { return count(a, «empty-match: ''») }\nx := f(s)", "empty"),
        ('if b { x := 1 } else { «type: x» := "a" }\ny := x\nz := x', "needs one type"),
    ],
)
def test_errors(marked, fragment):
    check(marked, fragment)


def test_a_name_may_have_two_types_if_it_stays_in_its_blocks():
    check('if b { x := 1  assert x > n } else { x := "a"  assert x == s }')


def test_parameters_are_judged_at_each_call():
    compilation = check(
        """
        fn scale(a: int, k: int) { return a * k % 7 }
        fn find(a: string, v: string) { return indexOf(a, v) }
        fn outer(a: string, v: string) { return find(a, v) }
        fine := scale(n, 2) + scale(3, m) + outer(s, "x")
        x := «type: scale(n, m)»
        y := «empty-match: outer(s, "")»
        z := «outside-fragment: outer(s, t)» + «outside-fragment: outer(s, t)»
        """,
        "in this call of `scale`",
    )
    inner = [compilation.text[slice(*d.related[0].span)] for d in compilation.diagnostics]
    assert inner == ["a * k", "v", "v", "v"]
