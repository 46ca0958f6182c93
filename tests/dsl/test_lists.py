"""Lists and lambdas: their values against Python's, their errors, and their names."""

import itertools

import pytest

from slint_dsl.program import Type
from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.diagnostics import SourceError
from slint_dsl.source.literals import from_list_literal, to_literal
from slint_engine.terms.list_encoding import decoded, encoded
from tests.dsl.checks import check, check_answers, trace

XS = "input xs, ys: list\n"
LISTS = [[], [""], ["a"], ["ab", "", "a"], ["b", "a,b", "a", "c"]]
STOPS = "fn full(x: string) { assert x != ''  return true }\n"


def full(text):
    return bool(text[0])


@pytest.mark.parametrize(
    ("expression", "python"),
    [
        ("xs ++ [s, 'z',] ++ xs", lambda xs, s, n: [*xs, s, "z", *xs]),
        ("xs == [s]", lambda xs, s, n: xs == [s]),
        ("xs[n]", lambda xs, s, n: xs[n]),
        ("reverse(xs)[-1]", lambda xs, s, n: xs[0]),
        ("slice(xs, n) ++ slice(xs, 1, n)", lambda xs, s, n: xs[n:] + xs[1:n]),
        ("s in xs", lambda xs, s, n: s in xs),
        ("length(xs) > n ? xs : []", lambda xs, s, n: xs if len(xs) > n else []),
        ("split(join(xs, s), ',')", lambda xs, s, n: s.join(xs).split(",")),
        ("chars(s)", lambda xs, s, n: list(s)),
        ("all(xs, x => length(x) <= n)", lambda xs, s, n: all(len(x) <= n for x in xs)),
        ("any(xs, x => endsWith(s, x))", lambda xs, s, n: any(map(s.endswith, xs))),
        ("filter(xs, x => x != s)", lambda xs, s, n: [x for x in xs if x != s]),
        ("map(xs, s => s ++ s)", lambda xs, s, n: [x + x for x in xs]),
        ("map(xs, x => x ++ s)", lambda xs, s, n: [x + s for x in xs]),
        ("any(xs, x => full(x))", lambda xs, s, n: any(list(map(full, xs)))),
        ("all(xs, x => x == '' ? true : full(x))", lambda xs, s, n: True),
        (
            "filter(xs, x => any(xs, y => length(y) > length(x)))",
            lambda xs, s, n: [x for x in xs if any(len(y) > len(x) for y in xs)],
        ),
    ],
)
def test_values_and_stops_are_pythons(expression, python):
    for xs, s, n in itertools.product(LISTS, ["", "a"], [-2, 0, 1]):
        try:
            expected = python(xs, s, n)
        except IndexError:
            expected = None
        varying = f"[{', '.join(f't ++ {to_literal(x)}' for x in xs)}]"
        for source in ("ys", to_literal(xs), varying):
            text = f"input ys: list\n{STOPS}xs := {source}\nresult := {expression}"
            found = trace(text, ys=encoded(xs), s=s, n=n, t="")[0].get("result")
            assert (decoded(found) if isinstance(expected, list) else found) == expected, text


@pytest.mark.parametrize(
    ("marked", "fragment"),
    [
        ("x := [s, «type: n»]", "needs a string"),
        ("x := xs ++ «type: s»", "`[…]`"),
        ("x := xs «type: +» ys", "`++`"),
        ("x := «type: xs == s»", "a list with a string"),
        ("x := xs[«type: s»]", "needs an int"),
        ("x := «type: n»[0]", "needs a list"),
        ("x := trim(«type: xs»)", "is a list"),
        ("x := slice(xs, «type: s»)", "slice(xs: list"),
        ("x := split(s, «empty-match: ''»)", "`chars(s)`"),
        ("x := all(xs, «type: b»)", "needs a lambda"),
        ("x := all(xs, x1 => «type: x1»)", "needs a bool"),
        ("x := map([], y => «type: length(y)»)", "needs a string"),
        ("x := trim(«type: y => y»)", "is a lambda"),
        ("x := all(xs, (y) «syntax: =>» true)", "one name"),
        ("x := all(xs, y «syntax: ->» true)", "`=>`"),
        ("input zs: string«syntax: [»]", "`list`"),
        ("x, y := «type: xs»", "by index"),
        ("x := [y «syntax: for» y in xs]", "comprehensions"),
        ("x := «syntax: [»s, t", "never closed"),
        ("x := xs«syntax: .»length", "`length(xs)`"),
        ("x := join(«type: s», ',')", "needs a list"),
        ("x := «limit: [" + "s," * 10_001 + "]»", "10,000"),
        ("x := map(chars('" + "a" * 60_000 + "'), «limit: y => y»)", "300,000"),
    ],
    ids=lambda text: text[:40],
)
def test_errors(marked, fragment):
    check(XS + marked, fragment)


@pytest.mark.parametrize(
    "marked",
    [
        "assert all(xs, x => x in /a+/ and length(trim(x)) < 9)",
        "assert any(['.js', '.php'], x => endsWith(s, x)) and all([s, t], x => x != u)",
        "fn f(zs: list, v: string) { return any(zs, z => contains(z, v)) }\nassert f(xs, 'a')",
        "assert all(xs, «x => x != s»)",
        "assert all(xs, x => contains(x, «s»))",
        "assert 'a' in xs and s in ['a', 'b'] and «s in xs»",
        "x := split(s, «t»)",
        "assert xs == reverse(ys)\nprove xs == ys",
        "assert split(s, ',') == split(t, ';')",
        "assert «split(s, ',') == split(reverse(t), ';')»",
    ],
)
def test_the_fragment(marked):
    check(XS + marked.replace("«", "«outside-fragment: "))


def test_answers():
    check_answers("""
        input path: string
        kept := filter(split(path, "/"), part => part not in ["", ".", ".."])
        prove not contains("/" ++ join(kept, "/") ++ "/", "/../")  // proved
        prove length(kept) < 40  // refuted
        prove kept[0] != ""  // refuted
    """)


def test_an_undeclared_name_is_never_a_list():
    program = compile_source("assert length(a) > 0 and c < 'x' and d < e").program
    assert [each.type for each in program.inputs] == [Type.STRING] * 2 + [Type.INT] * 2
    assert {d.code for d in compile_source("x := join(a, '')").diagnostics} == {
        "undeclared",
        "type",
    }


def test_the_parameter_of_a_lambda_is_a_symbol_of_its_own():
    text = "input x: string\ny := map([x], x => x ++ x) ++ [x]"
    index = compile_source(text).symbols
    inner, _ = index.symbol_at(text.index("x ++ x"))
    assert (inner.kind, len(inner.uses), len(index.symbols[0].uses)) == ("parameter", 2, 2)
    assert inner in index.visible_at(text.index("x ++ x"))
    assert inner not in index.visible_at(len(text))
    assert len(index.calls[0].arguments) == 2


@pytest.mark.parametrize("value", LISTS)
def test_a_list_survives_as_a_literal(value):
    assert from_list_literal(to_literal(value)) == value


@pytest.mark.parametrize("text", ["", "[", "[s]", "['a' 'b']", "[1]", "[,]", "['a'] ['b']"])
def test_what_is_no_list(text):
    with pytest.raises(SourceError):
        from_list_literal(text)
