"""A program remembers its expressions, inside calls too."""

from slint_dsl.program import Return
from slint_dsl.slint.compiler import compile_source
from slint_engine.evaluate import evaluate

TEXT = """
input s: string
fn head(x: string) { if x == "" { return "-" }  return charAt(x, 0) }
a, n := (head(trim(s))), length(s)
c := s == "" ? "" : (reverse(s) ++ "!")
"""


def values(text, expression, **inputs):
    return [(text[slice(*x.span)], x.term and evaluate(x.term, inputs)) for x in expression.walk()]


def test_steps_are_numbered_even_where_spans_repeat():
    steps = compile_source(TEXT).program.steps
    assert [step.index for step in steps] == [0, 1, 2]
    assert steps[0].span == steps[1].span


def test_a_call_has_the_steps_of_its_body():
    call = compile_source(TEXT).program.steps[0].expression.operands[0]
    assert (call.callee, call.body.parameters) == ("head", ("x",))
    early, late = (step for step in call.body.steps if isinstance(step, Return))
    assert [evaluate(step.guard, {"s": " ab"}) for step in (early, late)] == [False, True]
    assert values(TEXT, late.expression, s=" ab") == [("charAt(x, 0)", "a"), ("x", "ab"), ("0", 0)]


def test_an_expression_that_an_edit_moves_keeps_its_parts():
    for text in (TEXT, "// A new line.\n" + TEXT):
        choice = compile_source(text).program.steps[2].expression
        side = choice.operands[2]
        assert values(text, side, s="ab")[:2] == [
            ('reverse(s) ++ "!"', "ba!"),
            ("reverse(s)", "ba"),
        ]
        assert not evaluate(side.guard, {"s": ""})
