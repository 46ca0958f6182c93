"""A syntax error names its cause, hides no later mistake, and sets off no others."""

import pytest

from tests.dsl.checks import check

LATER = "\nlast := «type: 1» ++ s"


@pytest.mark.parametrize(
    ("marked", "fragment"),
    [
        ("x := substring(s, 0 «syntax: 1»)\nassert x == s", "expected `,`, `)` or an operator"),
        ("x := trim«syntax: (»s\nassert x == s", "never closed"),
        ("x := trim(s)«syntax: )»", "closes nothing"),
        ("x «syntax: :=»", "expected an expression after `:=`"),
        ("x := s «syntax: ++»\n\n", "after `++`"),
        ("«syntax: assert»", "expected an expression"),
        ("x := s «syntax: t»", "expected an operator or the next statement"),
        ("y := s\nx «syntax: =» trim(y)\nassert x == s", "assign with `:=`"),
        ("assert s «syntax: :=» t", "did you mean `==`"),
        ("regex R «syntax: :=» /a/\nassert s in R", "did you mean `=`"),
        ("«syntax: let» x := s\nassert x == t", "needs no `let`"),
        ("«syntax: asert» n > 0", "did you mean `assert`"),
        ("«syntax: name»: string\nassert name == s", "input name: string"),
        ("«syntax: trim»(s)", "a call is not a statement"),
        ("«syntax: while» n > 0 { x := 1 }\nassert x > 0", "no loops"),
        ("«syntax: def» f(a) { return a }", "did you mean `fn`"),
        ("assert length(«syntax: input») > 0", "reserved"),
        ("assert 0 < n «syntax: <» 3", "do not chain"),
        ("assert n == m «syntax: ==» 3", "do not chain"),
        ("assert s in /a/ «syntax: ==» b", "do not chain"),
        ("assert b == «syntax: not» b", "(not …)"),
        ("assert s «syntax: ===» t", "did you mean `==`"),
        ("assert b «syntax: =>» b", "did you mean `==>`"),
        ("x := s«syntax: .»trim()", "no methods"),
        ("x := s[1«syntax: :»2]", "`slice(s, start, end)`"),
        ("x := n «syntax: / 2»", "no division"),
        ('x := r«syntax: "a"»', "no raw strings"),
        ("x := trim(s«syntax: ;» t)", "expected"),
        ("«syntax: # note»", "starts with `//`"),
        ("input a, c «syntax: string»\nassert a == c", "`:` and a type"),
        ("input a«syntax: :»", "`string`, `int`, `bool` or `list`"),
        ("«syntax: }»", "closes nothing"),
        ("«syntax: {» x := 1 }", "expected a statement"),
        ("«syntax: else» if b { x := 1 }", "follows no `if`"),
        ("if b «syntax: {»\n  x := 1", "never closed"),
        ("if b «syntax: {»\n  x := 1\nelse {\n  x := 2\n}\nassert x > 0", "never closed"),
        ("if b {\n  if b «syntax: {»\n    x := 1\n}", "never closed"),
        ("if «syntax: b»\n  x := 1\n} else {\n  x := 2\n}\nassert x > 0", "expected `{`"),
        ("if b«syntax: :»\n  x := 1\n  y := 1", "expected `{`"),
        ("if n «syntax: >» { x := 1 } else { x := 2 }\nassert x > 0", "an expression"),
        ("if b { x := 1 } «syntax: elif» n > 0 { x := 2 } else { x := 3 }\ny := x", "else if"),
        ("if b { x := 1 } else «syntax: n» > 0 { x := 2 }\ny := x", "`{` or `if`"),
        ("fn f(a: int) «syntax: {»\n  return a\nprove f(n) > 0", "never closed"),
        ("fn f(a«syntax: )» { return a }\nx := f(s)", "`:` and a type"),
        ("fn f(a: int)«syntax: :» int { return a }\nx := f(n)", "result is not written"),
        ("fn f(a: int) { return a «syntax: +» }\nx := f(n)", "an expression"),
        ("fn «syntax: (»a: int) { return a }", "a name"),
        ("transducer d «syntax: {»\n  initial q\n  final q\nx := d(s)", "never closed"),
        ('automaton A { initial q  q -> q «syntax: "a"»  final q }\nassert s in A', "`on`"),
        ('automaton A {\n  initial q\n  q «syntax: =>» q on "a"\n}', "did you mean `->`"),
        ("automaton A {\n  final q\n  «syntax: intial» q\n}", "did you mean `initial`"),
        ("automaton A { initial «syntax: 0» }", "expected a name, not `0`"),
        ("transducer d { initial q  final q emit «syntax: char» }", "expected a string"),
    ],
)
def test_one_mistake_is_one_error(marked, fragment):
    check(marked + LATER, fragment)


def test_a_broken_value_hides_no_mistake_that_is_about_something_else():
    check(
        'x := s «syntax: ++»\ny := replaceAll(x, «empty-match: ""», "a")\n«ssa-reassigned: x» := 1'
    )


def test_a_broken_assertion_hides_no_mistake_with_its_names():
    check("assert y «syntax: >»\nx := «ssa-use-before-assignment: y»\ny := 1")


def test_curly_quotes_are_one_error_for_the_file():
    check('x := «syntax: “a b”»\ny := x ++ ‘c’ ++ “d" ++ "e”\nz := "“fine”" // “fine”', "curly")


@pytest.mark.parametrize(
    "text",
    [
        '// A demo\n«syntax: import» { Button } from "std-widgets.slint";\nexport component A {}',
        "«syntax: export» component Main inherits Window {\n  width: 10px;\n  color: #fff;\n}",
        "«syntax: component» my-box inherits Rectangle { in property <int> a; }",
        '«syntax: Demo» := Window {\n  Text { text: "hi"; }\n}',
        "«syntax: export» global Theme { out property <color> ink: #000; }",
    ],
)
def test_a_file_for_the_gui_toolkit_is_one_error(text):
    check(text, "Slint GUI toolkit", "switch its language", inputs="")


def test_the_toolkits_words_are_ordinary_names():
    check("component := s\nexport := component «syntax: ++»", "an expression")
