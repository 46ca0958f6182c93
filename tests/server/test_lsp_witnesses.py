"""Witnesses and explanations in the editor: hovers, hints, lenses and commands."""

from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from slint_dsl.source.sources import Sources
from slint_server.analysis.wording.blocks import as_markdown
from slint_server.lsp.document import Document
from slint_server.lsp.hover import described_at
from slint_server.lsp.snapshot import Snapshot
from tests.server.editor import EVERYTHING

PROGRAM = """input s: string
assert s in /a|bb/
t := substring(s, 0, 5) ++ "!"
if s == "bb" {
  u := toUpper(s)
}
prove length(t) == 2
prove length(t) >= 2
"""


@pytest.fixture
def buffer(editor):
    buffer = editor.open(PROGRAM)
    assert buffer.settled() == ["sat", "sat", "refuted", "proved"]
    return buffer


@pytest.mark.parametrize(
    ("at", "words"),
    [
        ("t :=", 't: string = "bb!"'),
        ("u :=", 'u: string = "BB"'),
        ("toUpper", 'toUpper("café")'),
    ],
)
def test_hover(buffer, at, words):
    assert words in buffer.hover(at)


def described(text, at):
    """The hover, worked out in this process: the search for an example has only a moment."""
    document = Document("untitled:a", 1, Snapshot(Sources(text), "utf-16"))
    return as_markdown(described_at(document, text.index(at), None)[1])


def test_hover_on_a_regex_gives_an_example(still_clock):
    assert 'for example, `"a"`' in described(PROGRAM, "|bb")


def test_hover_on_a_declaration_gives_its_comment_and_an_example(still_clock):
    text = '// Hides <b>x</b>.\ntransducer hide { initial q  final q  q -> q on "x" emit "*" }'
    hover = described(text, "hide {")
    assert r"Hides \<b\>x\</b\>." in hover
    assert '`hide("x") == "*"`' in hover


def test_inlay_hints(editor, buffer):
    hints = buffer.request("inlayHint", range=EVERYTHING)
    assert [(hint["position"]["line"], hint["label"]) for hint in hints] == [
        (0, '= "bb"'),
        (0, "← the counterexample to line 7"),
        (2, "count:"),
        (2, '= "bb!"'),
        (4, '= "BB"'),
        (6, 'fails for s = "bb": length(t) = 3'),
    ]
    since = len(editor.log)
    editor.configure(inlayHints=False)
    editor.wait_for("workspace/inlayHint/refresh", since=since)
    assert buffer.request("inlayHint", range=EVERYTHING) == []


def test_lenses_give_verdicts_and_working_commands(editor, buffer):
    commands = [lens["command"] for lens in buffer.request("codeLens")]
    verdicts = [command["title"].split(" in ")[0] for command in commands]
    assert verdicts[2:] == ["refuted", "proved"]
    explanation = editor.request("workspace/executeCommand", commands[-1])
    assert [span["start"]["line"] for span in explanation["core"]] == [1, 7]
    assert buffer.codes == [(6, "refuted")]
    shown = editor.wait_for("window/showDocument", since=buffer.mark)["uri"]
    content = Path(url2pathname(urlparse(shown).path)).read_text(encoding="utf-8")
    assert content.strip() == explanation["markdown"].strip()


def test_explain_solves_first_and_is_offered_as_an_action(editor):
    buffer = editor.open("").change(
        "input n: int\nm := n + 1\nassert n > 3\nassert true\nassert m < 2"
    )
    explanation = buffer.command("explain")
    assert [span["start"]["line"] for span in explanation["core"]] == [2, 4]
    assert "m := n + 1" in explanation["markdown"]
    actions = buffer.actions("assert m")
    assert "sl-int.explain" in [action.get("command", {}).get("command") for action in actions]


def test_next_witness_never_repeats_and_stays(editor, buffer):
    assert buffer.command("nextWitness")["witness"]["s"] == "bb"
    assert buffer.command("nextWitness") is None
    assert "no other" in editor.sent("window/showMessage", buffer.mark)[0]["message"]
    buffer.change("// moved\n" + PROGRAM).save().settled()
    assert '"bb!"' in buffer.hover("t :=")


def test_next_witness_for_a_prove(editor):
    buffer = editor.open("input s, other: string\nprove length(s) != 1")
    asked = [buffer.ask_command("nextWitness", line=1) for _ in range(6)]
    values = [editor.result(number)["witness"]["s"] for number in asked]
    assert len(set(values)) == 6
    assert {len(value) for value in values} == {1}


def test_a_long_value_is_shortened_and_can_be_had_whole(editor):
    buffer = editor.open(f'input s: string\nassert s == "{"`" * 5000}"')
    buffer.settled()
    assert "(5,000 characters)" in buffer.hover("s ==")
    assert buffer.command("showWitness")["witness"] == {"s": "`" * 5000}
