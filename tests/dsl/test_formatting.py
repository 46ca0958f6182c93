"""The formatter's layout. `test_any_text` has its laws."""

import pytest

from slint_dsl import format_source


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", ""),
        ("\n \n", ""),
        ("input a,b :string", "input a, b: string\n"),
        ('x:=trim( a )++"b"  y:=n- -1*( 2+n )', 'x := trim(a) ++ "b"\ny := n - -1 * (2 + n)\n'),
        ("assert(x∈~ /a/∧¬ b);prove  not(b)", "assert(x ∈ ~/a/ ∧ ¬b);\nprove not (b)\n"),
        ("\n\nx := 1\n\n\n\n   y := 2\n\n", "x := 1\n\ny := 2\n"),
        (
            "x := 1//a  \n  //b\n/* c\n   d */\ny:=/*e*/2",
            "x := 1  //a\n//b\n/* c\n   d */\ny := /*e*/ 2\n",
        ),
        (
            "if b\n{\n\nx:=1\n// last\n}\nelse\nif c{x:=2\n}else{ // why\nx:=3}",
            "if b {\n  x := 1\n  // last\n} else if c {\n  x := 2\n} else {  // why\n  x := 3\n}\n",
        ),
        ("fn f(a:int){return a}if b{ }", "fn f(a: int) { return a }\nif b {}\n"),
        (
            "transducer t{initial q final q\nq->q on'a'emit char+1,'x'}",
            "transducer t {\n  initial q\n  final q\n  q -> q on 'a' emit char + 1, 'x'\n}\n",
        ),
        ("automaton A{initial q final q}", "automaton A { initial q  final q }\n"),
        ("x := f(\na,  // first\nb\n)\n++ c", "x := f(\n    a,  // first\n    b\n)\n    ++ c\n"),
        ("x:=1\r\nif b{\r\ny:=2\r\n}", "x := 1\r\nif b {\r\n  y := 2\r\n}\r\n"),
        ("\ufeffx:=1\ry:=\xa02", "\ufeffx := 1\ry := 2\r"),
        ("x:=1\ny :=( 1+\n      2 3\nz:=3", "x := 1\ny :=( 1+\n      2 3\nz := 3\n"),
        ("x:=1\nif b {\n y:=2", "x:=1\nif b {\n y:=2"),
        ("x:=1\n/* open\n", "x := 1\n/* open\n"),
    ],
)
def test_layout(before, after):
    assert format_source(before) == after
    assert format_source(after) == after
