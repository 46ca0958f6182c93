"""The helpers that the tests of the `.slint` language go through."""

import re
from textwrap import dedent

from slint_dsl.program import Assignment, Branch, Proof, Requirement
from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.diagnostics import Span
from slint_engine.evaluate import Interpreter
from slint_server import check_source

INPUTS = "input s, t, u: string; input n, m: int; input b: bool\n"
_MARK = re.compile(r"«(?:([a-z-]+): )(.*?)»", re.DOTALL)


def words(text):
    return text.split()


def check(marked, *fragments, inputs=INPUTS):
    """The diagnostics are exactly those marked as `«code: text»`, and say each of `fragments`."""
    marked, expected, removed = inputs + dedent(marked), [], 0
    for mark in _MARK.finditer(marked):
        start = mark.start() - removed
        expected.append((mark[1], Span(start, start + len(mark[2]))))
        removed += len(mark[0]) - len(mark[2])
    text = _MARK.sub(r"\2", marked)
    compilation = compile_source(text)
    found = compilation.diagnostics
    assert [(d.code, text[slice(*d.span)], d.span) for d in found] == [
        (code, text[slice(*span)], span) for code, span in expected
    ], found
    assert (compilation.program is None) == any(d.severity == "error" for d in found)
    for fragment in fragments:
        assert any(fragment in d.message for d in found), found
    return compilation


def check_answers(text):
    """`text` is `sat`, and each line gets the verdict or the code that its last comment names."""
    report = check_source(text, engine="cefa")
    answers = {(entry.line, entry.verdict) for entry in report.proofs + report.branches}
    # These two stand on the line of a verdict, which has the comment.
    beside = ("dead-branch", "ascii-only")
    answers |= {(d.line, d.code) for d in report.diagnostics if d.code not in beside}
    marks = (re.search(r"\S {2,}// ([\w-]+)", line) for line in text.split("\n"))
    assert answers == {(number, mark[1]) for number, mark in enumerate(marks, 1) if mark}
    assert report.verdict == "sat"


def trace(text, **inputs):
    """What a run does: its variables, and its events as `kind line`, with lines counted from 1."""
    text = INPUTS + dedent(text).lstrip("\n")
    compilation = compile_source(text)
    assert compilation.program is not None, compilation.diagnostics
    value, variables, events = Interpreter(inputs).value, {}, []
    for step in compilation.program.steps:
        line = text.count("\n", 0, step.span.start)
        match step:
            case _ if not value(step.guard):
                pass
            case Assignment():
                variables[step.name] = value(step.value)
            case Branch():
                events.append(f"enters {line}")
            case Proof():
                events.append(f"{'holds' if value(step.claim) else 'fails'} {line}")
            case Requirement() if not value(step.condition):
                events.append(f"{step.kind} stops {line}")
                break
    return variables, events


def value_of(expression, declarations="", **inputs):
    return trace(f"{declarations}\nresult := {expression}", **inputs)[0]["result"]
