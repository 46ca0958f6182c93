"""Each entry of a built-in is true to its example, and the editor's grammar knows it."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from slint_dsl.slint.builtins import BUILTINS, entries
from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.diagnostics import apply_edits
from slint_engine.terms import TRUE
from tests.dsl.checks import INPUTS, check

GRAMMAR = Path(__file__).parents[2] / "vscode-extension/syntaxes/sl-int.tmLanguage.json"


@pytest.mark.parametrize("builtin", [*entries()], ids=lambda builtin: builtin.signature)
def test_examples(builtin):
    assert f"{builtin.name}(" in builtin.example
    compilation = compile_source(f"prove {builtin.example}")
    assert compilation.diagnostics == ()
    assert compilation.program.steps[0].claim is TRUE


def test_the_textmate_grammar_highlights_every_built_in():
    rule = json.loads(GRAMMAR.read_text(encoding="utf-8"))["repository"]["calls"]["patterns"][0]
    assert [name for name in BUILTINS if not re.match(rule["match"], f"{name}(")] == []


def test_a_plain_file_loads_no_other_family():
    script = (
        "import sys; from slint_dsl.slint.compiler import compile_source;"
        'compile_source(\'prove length(trim(replace(s, /a/, ""))) >= indexOf(s, "a")\');'
        "print(*[name for name in sys.modules if name.startswith('slint_dsl.slint.builtins.')])"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    modules = {name.rpartition(".")[2] for name in loaded.decode().split()}
    assert modules == {"entry", "call", "calling", "strings", "replacing", "transducers"}


@pytest.mark.parametrize(
    ("marked", "mended"),
    [
        ('assert «in-means-equals: "/" in s»', 'assert contains(s, "/")'),
        ("assert «in-means-equals: trim(t) not in s»", "assert not contains(s, trim(t))"),
        (
            'x := replaceAll(s, /(a)/, «literal-template: "$1 costs $"»)',
            'x := sub(s, /(a)/, "$1 costs $$")',
        ),
        (
            r'x := replace(s, /(?<w>a)/, «literal-template: "\\1\\g<w>$&$2"»)',
            'x := sub(s, /(?<w>a)/, "$1${w}$0$$2", 1)',
        ),
        ('x := replaceAll(s, «longest-match: /a|ab/», "")', 'x := sub(s, /a|ab/, "")'),
        ('x := replaceAll(s, /a«regex: \\b»/, "$")', 'x := sub(s, /a\\b/, "$$")'),
        ("x := s«syntax: .»split(',')", "x := split(s, ',')"),
        ("x := s«syntax: .»length", "x := length(s)"),
        ("x := «type: s[0]»", "x := charAt(s, 0)"),
    ],
)
def test_quick_fixes(marked, mended):
    compilation = check(marked)
    assert (
        apply_edits(compilation.text, compilation.diagnostics[0].fixes[0].edits) == INPUTS + mended
    )


@pytest.mark.parametrize(
    "text",
    [
        'assert s in "abc"',
        'x := replaceAll(s, "a", "$ \\\\n")',
        "fn f(a: string, p: string) { return a in p }",
    ],
)
def test_where_there_is_no_hint(text):
    check(text)
