"""A client gets only what it has said that it takes."""

import pytest

from slint_dsl.source.literals import from_literal
from tests.server.editor import Editor, ResponseError

TEXT = """// Wraps *it* \x1b[2J.
fn wrap(s: string) { return "<" ++ s }
transducer copy { initial q  final q  q -> q on /./ emit char }
input n: int
if n < n { }
m := n + 1
prove m != length(wrap("a"))
"""


@pytest.fixture(scope="module")
def plain():
    """An editor that takes edits, and nothing else that is optional."""
    with Editor({"workspace": {"applyEdit": True}}) as editor:
        editor.replies["workspace/applyEdit"] = {"applied": True}
        yield editor


@pytest.fixture(scope="module")
def buffer(plain):
    buffer = plain.open(TEXT)
    assert buffer.settled() == ["sat", "unsat", "refuted"]
    return buffer


def test_documentation_is_plain_text(buffer):
    words = r"Wraps *it* \u{1B}[2J."
    hover = buffer.request("hover", "wrap(s")["contents"]
    items = {item["label"]: item for item in buffer.request("completion", "$0m :=")["items"]}
    [signature] = buffer.request("signatureHelp", 'wrap($0"a"')["signatures"]
    for content in (hover, items["wrap"]["documentation"], signature["documentation"]):
        assert content["kind"] == "plaintext"
        assert content["value"].endswith(words) and "```" not in content["value"]
    assert buffer.hover("prove") == "In this counterexample\n\nm = 2"


def test_diagnostics_have_no_tags_and_no_related_information(editor, buffer):
    optional = {"tags", "relatedInformation"}
    assert not optional & {key for found in buffer.diagnostics for key in found}
    rich = editor.open(TEXT)
    rich.settled()
    assert optional <= {key for found in rich.diagnostics for key in found}


def test_symbols_are_flat_and_of_the_first_kinds(buffer):
    symbols = buffer.request("documentSymbol")
    assert [(s["name"], s.get("containerName")) for s in symbols[:4]] == [
        ("wrap", None),
        ("s", "wrap"),
        ("copy", None),
        ("q", "copy"),
    ]
    assert {symbol["location"]["uri"] for symbol in symbols} == {buffer.uri}
    items = [buffer.request("completion", at)["items"] for at in ("final $0q", "n: $0int")]
    assert max(entry["kind"] for entry in symbols + items[0] + items[1]) <= 18


def test_code_actions_are_commands_that_work(plain):
    assert plain.capabilities["codeActionProvider"] is True
    buffer = plain.open('assert s == "a"\n')
    buffer.settled()
    commands = buffer.actions("s ==")
    assert [type(command["command"]) for command in commands] == [str] * 3
    plain.request("workspace/executeCommand", commands[0])
    [asked] = plain.sent("workspace/applyEdit", buffer.mark)
    buffer.change(buffer.after(asked["edit"]["changes"][buffer.uri]))
    assert buffer.text == 'input s: string\nassert s == "a"\n'
    with pytest.raises(ResponseError, match="changed"):
        plain.request("workspace/executeCommand", commands[0])


def test_an_explanation_in_a_message_is_plain_text(plain):
    buffer = plain.open("input a_b: int\nassert a_b > 1 // \x1b[2J\nassert a_b < 0")
    buffer.command("explain", show=True)
    message = plain.sent("window/showMessage", buffer.mark)[0]["message"]
    assert message.startswith("No input gets past lines 2 and 3.\n\n2  assert a_b > 1 // \\u{1B}")
    assert "**" not in message and "```" not in message


@pytest.mark.parametrize("value", ["[a](b)", "[a](command:b) [c](HTTPS://d)"])
def test_a_witness_in_a_message_can_be_copied_and_is_no_link(plain, value):
    buffer = plain.open(f'input s: string\nprove s != "{value}"')
    buffer.command("showWitness", line=1, show=True)
    message = plain.sent("window/showMessage", buffer.mark)[0]["message"]
    assert from_literal(message.removeprefix("s = ")) == value
    assert ":" not in message
