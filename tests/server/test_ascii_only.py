"""The hint `ascii-only`, and the quick fixes of all hints."""

import pytest

from slint_server import check_source
from slint_server.analysis.jobs import hinting
from tests.server.driver import json_lines, sl_int

CLERK = """input role, other: string
assert toLower(role) == "clerk" and trim(other) == ""
prove role in /[A-Za-z]+/
"""


@pytest.fixture(autouse=True)
def ample_time(monkeypatch):
    monkeypatch.setattr(hinting, "_MOST_SECONDS", 60)


def hints(text, **options):
    report = check_source("input s: string\n" + text, timeout=240, **options)
    assert report.verdict == "sat"
    assert {proof.verdict for proof in report.proofs} == {"proved"}
    return [found.message for found in report.diagnostics if found.code == "ascii-only"]


@pytest.mark.parametrize(
    ("text", "blamed"),
    [
        ("prove length(toUpper(s)) == length(s)", "`toUpper`"),
        ('prove trim(s) == "" ==> s in /[\\t-\\r ]*/', "`trim`"),
        ("prove s in /\\d/ ==> s in /[0-9]/", "`/\\d/`"),
        ('prove contains(s, /^a$/) ==> s == "a"', "`/^a$/`"),
        ("prove s in /k/i ==> s in /[kK]/", "`/k/i`"),
        ('t := replaceAll(s, /a$/, "")\nprove s in /\\d/ ==> s in /[0-9]/', "`/\\d/`"),
    ],
)
def test_the_hint_names_what_python_reads_differently(text, blamed):
    [message] = hints(text, strict=True)
    assert message.endswith(f"if {blamed} is read as in Python")


@pytest.mark.parametrize(
    "text",
    [
        'prove s in /\\d+/ ==> s != ""',
        "fn toUpper(t: string) { return t }\nprove length(toUpper(s)) == length(s)",
        'fn upper(t: string) { return t ++ t }\nprove toUpper(s) != upper(s) or s == ""',
        "prove s in /(?a)\\d/ ==> s in /[0-9]/",
    ],
)
def test_there_is_no_hint_where_the_claim_stays_true(text):
    assert hints(text) == []


def test_the_status_stays_and_the_input_is_shown():
    done = sl_int("check", "-", "--json", "--strict", stdin=CLERK)
    [hint] = json_lines(done)[0]["diagnostics"]
    assert (done.returncode, hint["severity"], hint["line"]) == (0, "hint", 3)
    assert "\u212a" in hint["message"]
    assert "(with U+212A KELVIN SIGN)" in hint["message"]


def test_the_quick_fix_makes_only_the_change_that_refutes_the_claim(editor):
    buffer = editor.open(CLERK)
    editor.wait_for(
        "textDocument/publishDiagnostics",
        lambda sent: sent["uri"] == buffer.uri and sent["diagnostics"],
        buffer.mark,
    )
    [fix] = [action for action in buffer.actions("toLower") if "edit" in action]
    fixed = buffer.after(fix["edit"]["changes"][buffer.uri])
    assert fixed == CLERK.replace("toLower", "lower")
    assert buffer.change(fixed).save().settled() == ["sat", "refuted"]


@pytest.mark.parametrize(
    ("line", "fixed"),
    [
        ('assert "/" in s', 'assert contains(s, "/")'),
        ('t := replaceAll(s, /(a)/, "$1")', 't := sub(s, /(a)/, "$1")'),
    ],
)
def test_the_other_hints_have_quick_fixes_too(editor, line, fixed):
    buffer = editor.open("input s: string\n" + line)
    fix = buffer.actions(line)[0]
    assert buffer.after(fix["edit"]["changes"][buffer.uri]) == "input s: string\n" + fixed
