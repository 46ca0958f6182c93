"""`?:`, early returns, several results, and repeated languages."""

import pytest

from slint_dsl.slint.compiler import compile_source
from slint_dsl.slint.editing.formatting import format_source
from tests.dsl.checks import check, check_answers, trace, value_of

POSITIVE = "fn positive(k: int) { assert k > 0  return k }\n"
SIGN = """
fn sign(k: int) {
  if k < 0 { return -1 }
  if k > 0 {
    if k > 100 { return 100 }
    unit := 1
  } else {
    return 0
  }
  assert k != 7 and k > -5 and k < 200
  return unit
}
"""
CUT = "fn cut(x: string) { at := indexOf(x, '=')  return slice(x, 0, at), at }\n"


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("b ? 1 : 2", 1),
        ("n < 0 ? 'a' : n < 5 ? 'b' : 'c'", "b"),
        ("b ? n > 9 ? 1 : 2 : 3", 2),
        ("false ==> false ? 1 : 2", 1),
        ("b ? false : true ==> true", False),
        ("1 + (b?1:2) * 2", 3),
        ("length(not b ? 'a' : 'bc')", 2),
        ("'' == '' ? 0 : count(s, '')", 0),
        ("'a' < 'b' and 'a' <= 'a' and 'ab' > 'a' and 'é' >= 'z' and not s < s", True),
    ],
)
def test_values(expression, value):
    assert value_of(expression, b=True, n=3) == value


@pytest.mark.parametrize(
    ("text", "events"),
    [
        ("x := n > 0 ? positive(n) : 0", []),
        ("x := n > 0 ? 0 : positive(n)", ["call stops 2"]),
        ("x := n < 0 ? 0 : positive(n) > 1 ? 1 : 2", []),
        ("x := false ? positive(-1) : 0", []),
        ("prove n > 0 ? positive(n) > 0 : true", ["holds 2"]),
        ("prove n > 0 ==> positive(n) > 0", ["fails 2"]),
    ],
)
def test_only_the_chosen_side_can_stop(text, events):
    assert trace(POSITIVE + text, n=-1)[1] == events


@pytest.mark.parametrize(("n", "value"), [(-9, -1), (0, 0), (5, 1), (500, 100), (7, None)])
def test_nothing_runs_after_a_return(n, value):
    assert trace(SIGN + "x := sign(n)", n=n)[0].get("x") == value
    assert trace(SIGN + f"x := sign({n})")[0].get("x") == value


def test_a_constant_argument_can_rule_out_an_error():
    text = "fn f(x: string, v: string) { if v == '' { return 0 }  return count(x, v) }\n"
    assert value_of("f(s, '') + f(s, 'a')", text, s="aa") == 2


def test_a_name_is_free_again_after_a_block_that_returns():
    text = "fn f(c: bool) { if c { x := 1  return x }  x := 2  return x }"
    assert value_of("f(b) * 10 + f(not b)", text, b=True) == 12


@pytest.mark.parametrize(
    "text",
    [
        "x, y := cut(s)",
        "z := 1 x, y := cut(s) assert true",
        "x,\ny := cut(s)",
        "x, y := 'ab', 2",
        "fn again(x: string) { return cut(x) }\nx, y := again(s)",
        "fn f(x: string) { if x == '' { return x, 0 }  return cut(x) }\nx, y := f(s)",
        "x, y := b ? cut('') : cut(s)",
    ],
)
def test_several_results(text):
    variables, _ = trace(CUT + text, s="ab=c")
    assert (variables["x"], variables["y"]) == ("ab", 2)


@pytest.mark.parametrize(
    ("marked", "fragment"),
    [
        ("x := «type: n» ? 1 : 2", "needs a bool"),
        ("x := b ? 1 : «type: s»", "one type"),
        ("x := true ? 1 : «type: s»", "one type"),
        ("assert s in (b ? «type: /a/» : /b/)", "between values"),
        ("x := b ? «syntax: 1»", "`:`"),
        ("fn «syntax: f»(c: bool) { if c { return 1 } }", "meets no `return`"),
        ("fn f(c: bool) { if c { return 1 }  return «type: 'a'» }", "one type"),
        ("fn f(c: bool) { if c { return 1, 2 }  return «type: 1» }", "2 values"),
        (CUT + "x := «type: cut(s)»", "one name"),
        (CUT + "x, y, z := «type: cut(s)»", "3 names"),
        ("x, y := «type: trim(s)»", "2 names"),
        (CUT + "x := length(«type: cut(s)»)", "name them first"),
        (CUT + "x, «ssa-reassigned: x» := cut(s)", "already assigned"),
        (CUT + "x, y «syntax: =» cut(s)", "`:=`"),
        ("assert b«syntax: ,» b", "`and`"),
        ("x := «syntax: if» b { 1 } else if b { 2 } else { 3 }\ny := x", "test ? value"),
        ("x := 1 «syntax: if» b else 2\ny := x", "test ? value"),
        ("«syntax: for» c in s { assert c != 'a' }", "`all`"),
        ("«syntax: for» (i := 0; i < 3; i := i + 1) { }", "`all`"),
        ("fn f(k: int) { return (k«syntax: ,» k) }", "no parentheses"),
        ("«syntax: while» b { }", "calls itself"),
        ("x := s«syntax: .»indexOf('a')", "`indexOf(s, …)`"),
        ("x := s«syntax: .»length", "`length(s)`"),
        ("regex R = /a/\nassert s in R«syntax: +»", "regex N = R+"),
        ("regex R = /a/\nassert s in R«syntax: {2}»", "regex N = R{2}"),
        ("regex R = 'a'«regex: {3,2}»", "above"),
        ("regex R = 'a'«limit: {1000001}»", "at most"),
        ("regex R = «type: s»*", "constants"),
    ],
)
def test_errors(marked, fragment):
    check(marked, fragment)


@pytest.mark.parametrize(
    ("language", "pattern"),
    [
        ("A*", "(ab)*"),
        ("A+ ++ B?", "(ab)+c?"),
        ("A++B", "abc"),
        ("A+++B", "(ab)+c"),
        ("A? | (A ++ B){2}", "(ab)?|(abc){2}"),
        ("B{2,} & B{,3}", "c{2,3}"),
        ("B{1, 2}*", "c*"),
        ("~B+ & B*", "(?:)"),
        ("substring('abc', 0 + 1, (1) * 2)+", "(bc)+"),
    ],
)
def test_repetition(language, pattern):
    text = f"input s: string regex A = 'ab' regex B = /c/ regex R = {language} x := s in R\n"
    check_answers(text + f"prove x == (s in /{pattern}/)  // proved")


@pytest.mark.parametrize(
    "text",
    [
        "x := b ? -1 : c ? [1, 2][0] : f(xs, y => y)[-1]\n",
        "regex R = (A ++ B){2,3} ++ C? | ~D* & E+\n",
        "fn f(a: list) { return a, [] }\nx, y := f(['a'])\n",
        "import 'a.slint'\nimport := 1\n",
    ],
)
def test_layout(text):
    spread = text.replace("[", " [ ").replace("]", " ]").replace(":", " :").replace("?", " ?")
    assert (
        format_source(spread.replace("*", " *").replace(",", " ,").replace("2 ,3", "2,3")) == text
    )


@pytest.mark.parametrize(
    "typo", ["import { f } from 'lib.slint'", "x := Y { }", "export global x := 1"]
)
def test_a_typo_does_not_make_a_file_the_gui_toolkits(typo):
    text = typo + "\nassert true"
    messages = [each.message for each in compile_source(text).diagnostics]
    assert messages
    assert not any("GUI" in message for message in messages)
