"""Laws that hold for every text, tried on programs with random damage."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slint_dsl.slint.compiler import compile_source
from slint_dsl.slint.editing.formatting import format_source
from slint_dsl.slint.lowering import reuse
from slint_dsl.source.diagnostics import apply_edits
from slint_dsl.source.encoding import decode
from slint_dsl.source.lexer import KEYWORDS, tokenize
from slint_engine.terms import Term, variables
from tests.dsl.checks import words
from tests.generate.programs import random_program
from tests.generate.syntax import source

SCRAPS = [
    *sorted(KEYWORDS),
    *"(){},;:\"'/\\#.~-|&=!*%“”\n\n\n\r\t \xa0\ud800",
    *words("""
        := -> ++ ==> // /* */ s v0 v1 f0 t0 L0 q0 0 "" /a*/ initial final on emit char elif
        [ ] ? => {2,3} + import list
    """),
]
NEWER = """\
regex R = ("a" | /b/){2,3} ++ A* ++ A? regex A = "c"+
fn cut(s: string, xs: list) {
  if s in xs { return xs[0], [] } else if s < "a" { v := 1 }
  return s == "" ? "-" : trim(s), map(xs, x => x ++ "!")
}
input s: string, ys: list
v0, v1 := cut("k", filter(split(s, ","), x => x in R))
s2 := any([v0, "a"], s => all(ys, y => y != "b")) ? v1[-1] : join(ys ++ [s], "")
prove s2 not in v1
"""
"""The constructs that `random_program` does not draw."""


def sound(seed):
    if seed % 5 == 3:
        return NEWER
    return source(random_program(Random(seed % 40), bounded=False, outside=True))


def damaged(seed):
    rng, text = Random(seed), sound(seed)
    for _ in range(rng.choice([1, 1, 2, 5])):
        token, lines = rng.choice(list(tokenize(text))), text.splitlines(keepends=True)
        start, end = token.span
        line = lines.pop(rng.randrange(len(lines)))
        lines.insert(rng.randrange(len(lines) + 1), line * rng.randrange(3))
        text = rng.choice(
            [
                text[:start] + text[end:],
                text[:start] + rng.choice(SCRAPS) + " " + text[start:],
                text[:start] + rng.choice(SCRAPS) + text[end:],
                text[: rng.randint(start + 1, end)],
                "".join(lines),
                "".join(lines),
            ]
        )
        text = text if text.strip() else "x"
    return text


def spelled(text):
    return [token.text.rstrip() for token in tokenize(text)]


def check_laws(text):
    compilation = compile_source(text)
    diagnostics, index = compilation.diagnostics, compilation.symbols
    assert (compilation.program is None) == any(d.severity == "error" for d in diagnostics)
    for item in (*diagnostics, *index.calls, *index.diagrams, *index.folds):
        assert 0 <= item.span.start <= item.span.end <= len(text)
    for symbol in index.symbols:
        assert {text[slice(*span)] for span in symbol.definitions + symbol.uses} == {symbol.name}
    if program := compilation.program:
        terms = [x for step in program.steps for x in vars(step).values() if isinstance(x, Term)]
        assert {v.name for v in variables(*terms)} <= {each.name for each in program.inputs}
    if all(diagnostic.code != "syntax" for diagnostic in diagnostics):
        for fix in (fix for diagnostic in diagnostics for fix in diagnostic.fixes):
            assert not compile_source(apply_edits(text, fix.edits)).tree.broken, fix
    formatted = format_source(text)
    assert spelled(formatted) == spelled(text)
    assert format_source(formatted) == formatted
    assert [d.code for d in compile_source(formatted).diagnostics] == [d.code for d in diagnostics]


@pytest.mark.parametrize("batch", range(4))
def test_damaged_programs(batch):
    for seed in range(150 * batch, 150 * batch + 150):
        check_laws(damaged(seed))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(SCRAPS), max_size=12).map(" ".join) | st.text(max_size=30))
def test_scraps(text):
    check_laws(text)


@settings(derandomize=True, deadline=None, max_examples=100)
@given(st.binary(max_size=40))
def test_bytes(data):
    decoded = decode(data)
    if not decoded.failed:
        assert decoded.encode(decoded.text) == data
        check_laws(decoded.text)


def test_what_is_remembered_from_other_texts_changes_nothing():
    for seed in range(7, 4000, 40):
        warm = compile_source(text := damaged(seed))
        known = dict(reuse._known)
        reuse._known.clear()
        cold = compile_source(text)
        reuse._known.update(known)
        assert warm.program == cold.program
        assert (warm.diagnostics, warm.symbols) == (cold.diagnostics, cold.symbols)
