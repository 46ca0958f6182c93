"""Below the stated limits things work; past them there is one `limit`, and no exception."""

import sys

import pytest

from slint_dsl.slint.compiler import compile_source
from slint_dsl.slint.editing.formatting import format_source
from slint_dsl.source import limits
from tests.dsl.checks import INPUTS, trace


def lines(template, count):
    return "\n".join(template.format(i=i, j=i + 1) for i in range(count))


def doubling(body):
    return (
        lines(f"fn f{{i}}(a: int) {{{{ return {body} }}}}", 30)
        + "\nfn f30(a: int) { return a + 1 }"
    )


DEEP = limits.MAX_NESTING
WORKING = {
    "parentheses": ("x := " + "(" * DEEP + "n" + ")" * DEEP, 1),
    "operators in parentheses": ("x := " + "(1 + 1 * -" * 200 + "n" + ")" * 200, 1),
    "calls": ("x := length(" + "reverse(" * 200 + "s" + ")" * 201, 0),
    "prefixes": ("x := " + "- " * DEEP + "n", 1),
    "blocks": ("if n > 0 {\n" * DEEP + "x := n" + "\n}" * DEEP, 1),
    "else if": (lines("if n == -{j} {{ x := 0 }} else", 600) + " { x := n }", 1),
    "assertions": (lines("assert n > -{i}", 5000) + "\nx := n", 1),
    "sum": ("x := " + " + ".join(["n"] * 2000), 2000),
    "implications": ("x := " + " ==> ".join(["b"] * 2000), True),
    "assignments": ("v0 := n\n" + lines("v{j} := v{i} + 1", 3000) + "\nx := v3000", 3001),
    "definitions": (lines("assert v{i} == trim(v{j})", 1000) + "\nx := n", 1),
    "equal inputs": (lines("assert v{i} == v{j}", 5000) + "\nx := n", 1),
    "regex groups": ("x := 'a' in /" + "(" * DEEP + "a" + ")" * DEEP + "/", True),
    "repeat": ("x := s in /a{0,1000000}/", True),
    "long constant": (f"x := length('{'a' * 200_000}' ++ 'b')", 200_001),
    "long number": (f"x := {'9' * limits.MAX_DIGITS} % 10", 9),
    "shared calls": (doubling("f{j}(a) + f{j}(a)") + "\nx := f0(n)", 2**31),
    "chained calls": (
        lines("fn f{i}(a: int) {{ return f{j}(a) + 1 }}", 300)
        + "fn f300(a: int) { return a } x := f0(n)",
        301,
    ),
}
TOO_MUCH = {
    "parentheses": "x := " + "(" * 100_000 + "n" + ")" * 100_000,
    "open parentheses": "x := " + "(" * 1000,
    "prefixes": "x := " + "not " * 1000 + "b",
    "prefixes in parentheses": "x := " + ("not " * 400 + "b == (") * 40 + "b" + ")" * 40,
    "more prefixes in parentheses": "x := " + ("-" * 400 + "(") * 60 + "n" + ")" * 60,
    "blocks": "if b {" * 1000 + "}" * 1000,
    "characters": " " * limits.MAX_FILE_BYTES,
    "tokens": ";" * limits.MAX_TOKENS,
    "doubled string": "v0 := 'a'\n" + lines("v{j} := v{i} ++ v{i}", 60),
    "multiplied string": "v0 := 'aa'\n" + lines("v{j} := replaceAll(v{i}, 'a', v{i})", 60),
    "many long strings": f"v := '{'a' * 900_000}'\n" + lines("v{i} := v ++ '{i}'", 100),
    "squared number": "v0 := 3\n" + lines("v{j} := v{i} * v{i}", 60),
    "coefficient": "v0 := n\n" + lines(f"v{{j}} := v{{i}} * {10**100}", 60),
    "long number": "x := " + "9" * 5000,
    "long literal": f"x := '{'a' * 1_000_001}'",
    "repeat": "x := s in /a{1000001}/",
    "repeat of many digits": "x := s in /a{" + "9" * 5000 + "}/",
    "regex groups": "x := s in /" + "(" * 100_000 + "/",
    "regex depth": "x := s in /" + "(a" * 200 + ")*" * 200 + "/",
    "doubled language": "regex R0 = /a+/\n" + lines("regex R{j} = R{i} ++ R{i}", 60),
    "exploding calls": doubling("f{j}(f{j}(a))") + "\nx := f0(n)\ny := f0(m)",
    "chained calls": lines("fn f{j}(a: int) {{ return f{i}(a) }}", 600)
    + "fn f0(a: int) { return a } x := f600(n)",
}


@pytest.mark.parametrize("name", WORKING)
def test_what_works(name):
    text, value = WORKING[name]
    assert trace(format_source(text), n=1)[0]["x"] == value


@pytest.mark.parametrize("name", TOO_MUCH)
def test_what_is_too_much(name):
    before = sys.getrecursionlimit()
    compilation = compile_source(INPUTS + TOO_MUCH[name])
    assert [diagnostic.code for diagnostic in compilation.diagnostics] == ["limit"]
    assert sys.getrecursionlimit() == before


def test_only_so_many_diagnostics_are_given_and_errors_come_first():
    found = compile_source(lines("assert v{i}", 300) + "\nassert 1").diagnostics
    assert (len(found), found[-1].code) == (limits.MAX_DIAGNOSTICS, "type")
    assert len(compile_source("x := ;" * 5000).diagnostics) == limits.MAX_DIAGNOSTICS


def test_a_heap_of_open_braces_is_one_error():
    assert [found.code for found in compile_source("{" * 100_000).diagnostics] == ["syntax"]
