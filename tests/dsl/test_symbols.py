"""The index that editor features stand on. `$0` is the cursor."""

import pytest

from slint_dsl import parse_regex
from slint_dsl.slint.compiler import compile_source

TEXT = """\
// About the file.

// The address,
// as typed.
input url: string
/** Cuts a string.
 * Gently. */
fn cut(url: string, n: int) {
  part := substring(url, 0, n)
  return part
}
regex Word = /[a-z]+/  // not documentation
transducer keep {
  initial q
  final q
  q -> q on /./ emit char
}
if url in Word { part := 1 } else { part := cut }
x := cut(keep(url), part) ++ broken +
"""


def at(marked):
    text = marked.replace("$0", "")
    return text, compile_source(text).symbols, marked.index("$0")


def test_symbols():
    found = [
        (s.signature, s.owner, len(s.definitions), len(s.uses), s.doc)
        for s in compile_source(TEXT).symbols.symbols
    ]
    assert found == [
        ("input url: string", None, 1, 2, "The address,\nas typed."),
        ("fn cut(url: string, n: int): string", None, 1, 1, "Cuts a string.\nGently."),
        ("url: string", "cut", 1, 1, ""),
        ("n: int", "cut", 1, 1, ""),
        ("part: string", "cut", 1, 1, ""),
        ("regex Word", None, 1, 1, ""),
        ("transducer keep", None, 1, 1, ""),
        ("state q", "keep", 1, 3, ""),
        ("part: int", None, 2, 1, ""),
        ("input cut: int", None, 0, 1, ""),
        ("x", None, 1, 0, ""),
    ]


def test_the_symbol_under_the_cursor():
    text, index, cursor = at(TEXT.replace("substring(url", "substring(url$0"))
    symbol, span = index.symbol_at(cursor)
    assert (symbol.kind, text[slice(*span)]) == ("parameter", "url")
    assert index.symbol_at(0) is None


@pytest.mark.parametrize(
    ("place", "names"),
    [
        ("return ", "url n part cut Word keep"),
        ("initial ", "q cut Word keep"),
        ("x := ", "url cut Word keep part cut x"),
    ],
)
def test_what_is_visible(place, names):
    _, index, cursor = at(TEXT.replace(place, place + "$0"))
    assert [symbol.name for symbol in index.visible_at(cursor)] == names.split()


def test_parameters_are_visible_in_a_function_that_is_not_closed_yet():
    _, index, cursor = at("input s: string\nfn f(a: int) {\n  return $0\nx := 1")
    assert [symbol.name for symbol in index.visible_at(cursor)] == ["a", "f"]


@pytest.mark.parametrize(
    ("marked", "name", "arguments", "active"),
    [
        ("x := slice(s, (1 + 2)$0, f(a, b))", "slice", ["s", "(1 + 2)", "f(a, b)"], 1),
        ("x := slice(s, length($0))", "length", [], 0),
        ("x := slice(s, length(t)$0)", "slice", ["s", "length(t)"], 1),
        ("x := slice(s, $0\ny := 1", "slice", ["s", ""], 1),
        ('assert contains(trim(s), ",", $0', "contains", ["trim(s)", '","', ""], 2),
        ("if count($0 { }", "count", [], 0),
    ],
)
def test_the_call_around_the_cursor(marked, name, arguments, active):
    text, index, cursor = at(marked)
    call = index.call_at(cursor)
    assert (call.name, [text[slice(*span)] for span in call.arguments]) == (name, arguments)
    assert sum(comma < cursor for comma in call.commas) == active


@pytest.mark.parametrize(
    "marked", ["x := f(a)$0", "x := f$0(a)", "fn f(a$0: int)", "x := f(\n$0y := 1"]
)
def test_no_call(marked):
    _, index, cursor = at(marked)
    assert index.call_at(cursor) is None


def test_diagrams():
    def diagram(marked):
        _, index, cursor = at(marked)
        return index.diagram_at(cursor)

    assert diagram(TEXT.replace("in Word", "in Wo$0rd")).value is parse_regex("/[a-z]+/")
    assert diagram("assert s in /a$0/ | /b/").value is parse_regex("/a/")
    assert diagram("assert s in /a/ $0| /b/").value is parse_regex("/[ab]/")
    assert diagram(TEXT.replace("final q", "fi$0nal q")).states == ("q",)
    assert "trailing" in diagram("x := tr$0im(s)").states
    assert diagram("x := trim(s$0)") is None


def test_folds():
    folds = compile_source(TEXT).symbols.folds
    assert [(fold.kind, TEXT.count("\n", 0, fold.span.start)) for fold in folds] == [
        ("comment", 2),
        ("comment", 5),
        ("block", 7),
        ("block", 12),
    ]
