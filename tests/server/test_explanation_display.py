"""Explanations as people meet them: in Markdown, in a terminal, as quick fixes, in a hurry."""

import re
from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from slint_dsl.patterns.printing import regex_literal
from slint_dsl.slint.compiler import compile_source
from slint_engine.automata.members import example
from slint_engine.explain.phrasing import short_regex
from slint_engine.support import budget
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_server.analysis.explaining.explain import explain
from slint_server.analysis.explaining.rendering import blocks_of
from slint_server.analysis.wording.blocks import (
    as_markdown,
)
from tests.server.driver import sl_int, write
from tests.server.explanations import check, explanations

ESCAPED = "input s: string\nassert length(s) <= 3\nt := htmlEscape(s)\nassert length(t) > 18\n"
ATTACK = r"`` [x](command:a) <script> \x1B[2J \u{202E} ```"
HOSTILE = f'input s: string\nassert s == "{ATTACK}"\nassert not contains(s, "<script>")\n'


def test_witnesses_stay_inside_code_in_markdown(still_clock):
    ((subject, explanation),) = explanations(HOSTILE)
    markdown = as_markdown(blocks_of(explanation, subject.lines))
    assert markdown.count("[x](command:a)") > 1
    prose = re.sub(r"(?<![`\\])(`+)(?!`).+?(?<!`)\1(?!`)", "", markdown, flags=re.DOTALL)
    assert "meets all but line 3" in prose
    assert not set(prose) & set("<>[]`\x1b\u202e")


def test_the_command_shows_every_part_and_no_control_character(tmp_path):
    (path,) = write(tmp_path, hostile=HOSTILE)
    done = sl_int("explain", path)
    assert all(title in done.stdout for title in ("Why", "Near misses", "Remove line 3"))
    assert f'`s = "{ATTACK}"`' in done.stdout.replace("` s", "`s").replace('" `', '"`')
    assert not set(done.stdout) & set("\x1b\u202e")


def test_repairs_are_quick_fixes(editor):
    buffer = editor.open("").change(ESCAPED)
    assert "has at most 18" in buffer.command("explain")["markdown"]
    fixes = {action["title"]: action for action in buffer.actions("assert length(t)")}
    fix = fixes["Change `length(t) > 18` to `length(t) > 17` on line 4"]
    ((edit,),) = fix["edit"]["changes"].values()
    assert edit["newText"] == "17"
    assert edit["range"]["start"] == {"line": 3, "character": 19}


def test_time_that_runs_out_anywhere_leaves_a_true_explanation(still_clock):
    ((subject, whole),) = explanations(ESCAPED)
    sizes = []
    for allowed in range(0, 70, 3):
        with budget.time_limit(None) as deadline:
            left = iter(range(allowed))

            def solve(formulas, left=left, deadline=deadline):
                if next(left, None) is None:
                    deadline.expire()
                return subject.solve(formulas)

            explanation = explain(replace(subject, solve=solve))
        assert explanation.core == whole.core
        assert set(explanation.repairs) <= set(whole.repairs)
        sizes.append(len(explanation.repairs) + len(explanation.sections))
    assert sizes[0] < sizes[-1] and len(set(sizes)) > 3
    check(subject, explanation)


CLASSES = st.one_of(
    st.text('ab/^]-\\.\n\0é" ', min_size=1, max_size=3).map(CharSet.of),
    st.sampled_from([CharSet.between(0, 0x7F), CharSet.of(" \t\n\v\f\r"), CharSet(())]),
).flatmap(lambda chars: st.sampled_from([chars, ~chars]))
REGEXES = st.recursive(
    CLASSES.map(r.Chars) | st.text("ab*/(", max_size=3).map(r.word),
    lambda inner: st.one_of(
        st.builds(r.sequence, inner, inner),
        st.builds(r.union, inner, inner),
        st.builds(r.intersection, inner, inner.map(r.complement)),
        st.builds(r.repeat, inner, st.integers(0, 2), st.none() | st.integers(2, 3)),
    ),
    max_leaves=5,
)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(REGEXES)
def test_a_shown_regex_means_the_language_that_was_proved(language):
    if short := short_regex(language):
        text = f"input s: string\nassert s in {regex_literal(short)}"
        shown = compile_source(text).program.steps[0].condition.language
        for first, second in ((shown, language), (language, shown)):
            assert example(r.intersection(first, r.complement(second))) is None, text
