"""Lists in every output and input."""

import pytest

from slint_server import check_source
from slint_server.analysis.wording.display import abbreviated
from tests.server.driver import json_lines, sl_int
from tests.server.editor import EVERYTHING, ResponseError

TAGS = """input tags: list
assert tags == ["a", ""]
more := tags ++ ["z"]
prove length(more) == 2
"""
PAIRS = "input xs: list\nassert length(xs) <= 2 and all(xs, x => x in /[ab]/)\n"
ALL_PAIRS = [[], ["a"], ["a", "a"], ["a", "b"], ["b"], ["b", "a"], ["b", "b"]]


def test_a_report_has_python_lists_and_its_messages_have_literals():
    report = check_source(TAGS)
    assert report.witness == report.proofs[0].witness == {"tags": ["a", ""], "more": ["a", "", "z"]}
    [refuted] = report.diagnostics
    assert refuted.message == 'this fails for tags = ["a", ""]'
    assert [note.message for note in refuted.related] == [
        'more = ["a", "", "z"]',
        "length(more) = 3",
    ]


def test_run_reads_and_writes_lists():
    done = sl_int("run", "-", 'tags=["a", ""]', stdin=TAGS)
    assert done.stdout.splitlines()[:2] == [
        'input   tags = ["a", ""]',
        'line 3  more = ["a", "", "z"]',
    ]
    [entry] = json_lines(sl_int("run", "-", "tags=[]", "--json", stdin=TAGS))
    assert (entry["values"], entry["stop"]) == ({"tags": []}, 2)
    assert "between brackets" in sl_int("run", "-", "tags=a,b", stdin=TAGS).stderr


def test_witnesses_finds_every_list():
    found = json_lines(sl_int("witnesses", "-", "-n", 20, "--json", stdin=PAIRS))
    assert sorted(each["xs"] for each in found) == ALL_PAIRS


def test_the_editor_shows_literals(editor):
    buffer = editor.open(TAGS)
    buffer.settled()
    assert 'more: list = ["a", "", "z"]' in buffer.hover("more :=")
    assert [hint["label"] for hint in buffer.request("inlayHint", range=EVERYTHING)] == [
        '= ["a", ""]',
        "← the counterexample to line 4",
        '= ["a", "", "z"]',
        'fails for tags = ["a", ""]: length(more) = 3',
    ]


def test_the_next_witness_is_another_list(editor):
    buffer = editor.open(PAIRS)
    seen = [buffer.command("showWitness")["witness"]["xs"]]
    while following := buffer.command("nextWitness"):
        seen.append(following["witness"]["xs"])
    assert sorted(seen) == ALL_PAIRS


def test_a_witness_is_not_carried_over_to_an_input_of_the_other_type(editor):
    buffer = editor.open('input x: list\nassert x == ["a"]')
    buffer.settled()
    buffer.change("input x: string\nassert length(x) == 2").save().settled()
    assert buffer.command("showWitness")["witness"]["x"].isascii()
    buffer.change("input x: list\nassert x != []").save().settled()
    assert buffer.command("showWitness")["witness"]["x"] != []


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (list("abcdefghijkl"), '["a", "b", "c", …, "l"] (12 elements)'),
        (["a" * 50], '["aaaaaaaaaa" … "aa" (50 characters)]'),
    ],
)
def test_a_long_list_shows_its_ends(value, shown):
    assert abbreviated(value, 30) == shown


LAMBDAS = (
    'input xs: list\ninput a, b: string\nassert all(xs, x => x != a) or any(xs, y => y == "")\n'
)


def test_a_lambda_parameter_is_renamed_unless_it_would_capture(editor):
    buffer = editor.open(LAMBDAS)
    for name in ("y", "b"):
        edits = buffer.request("rename", "x =>", newName=name)["changes"][buffer.uri]
        assert f"all(xs, {name} => {name} != a)" in buffer.after(edits)
    for at, name in (("x =>", "a"), ("a, b", "x")):
        with pytest.raises(ResponseError, match="already names"):
            buffer.request("rename", at, newName=name)


def test_the_outline_has_no_lambda_parameters(editor):
    outline = editor.open(LAMBDAS).request("documentSymbol")
    assert [symbol["name"] for symbol in outline] == ["xs", "a", "b"]


@pytest.mark.parametrize(
    ("line", "offered", "left_out"),
    [
        ("input ys: $0", "list", "xs"),
        ("fn f(n: int, ys: $0", "list", "xs"),
        ("c := a == b ? a : $0", "b", "list"),
        ("assert all(xs, each => $0)", "each", "prove"),
        ("$0", "import", "x"),
    ],
)
def test_completion(editor, line, offered, left_out):
    buffer = editor.open(LAMBDAS + line.replace("$0", ""))
    labels = [item["label"] for item in buffer.request("completion", LAMBDAS + line)["items"]]
    assert offered in labels
    assert left_out not in labels


@pytest.mark.parametrize(
    ("call", "label"),
    [
        ("slice(xs, ", "slice(xs: list"),
        ("slice(xs[0], ", "slice(s: string"),
        ("reverse(chars(a)", "reverse(xs: list"),
        ("split(a, /,/", "split(s: string, pattern: regex"),
    ],
)
def test_signature_help_picks_the_overload(editor, call, label):
    text = f"{LAMBDAS}c := {call}"
    found = editor.open(text).request("signatureHelp", text + "$0")
    assert len(found["signatures"]) == 2
    assert found["signatures"][found["activeSignature"]]["label"].startswith(label)
