"""The features that need no solver, on text that is still being typed."""

import pytest

from slint_dsl.source.sources import Sources
from slint_server.lsp.snapshot import Snapshot
from tests.server.editor import EVERYTHING, ResponseError

HALF_TYPED = """// Two lines
// of comment.
fn wrap(s: string, mark: string) {
  return mark ++ s ++ mark
}
transducer copy {
  initial start
  final start
  start -> start on /./ emit char
}
input s: string
t := wrap("😀", s)
assert length(t) > 2 and
u := substring(t, indexOf(t, ","), """


@pytest.fixture
def buffer(editor):
    return editor.open(HALF_TYPED)


def lines(places):
    return [place["range"]["start"]["line"] for place in places]


@pytest.mark.parametrize(
    ("at", "offered", "withheld"),
    [
        ("length($0t)", {"s", "t", "wrap", "copy", "indexOf", "not"}, {"mark", "start", "prove"}),
        ("$0input", {"input", "prove", "fn"}, {"string"}),
        ("return $0mark", {"mark", "s", "length"}, {"t"}),
        ("input s: str$0ing", {"string", "int", "bool"}, {"s", "length"}),
        ("final $0start", {"start", "emit"}, {"length", "t"}),
        ("Two $0lines", set(), {"length"}),
        ('"$0,"', set(), {"length"}),
    ],
)
def test_completion(buffer, at, offered, withheld):
    labels = {item["label"] for item in buffer.request("completion", at)["items"]}
    assert offered <= labels
    assert not withheld & labels


def test_completion_has_snippets(buffer):
    items = {item["label"]: item for item in buffer.request("completion", "$0input")["items"]}
    assert items["wrap"]["insertText"] == "wrap(${1:s}, ${2:mark})"


@pytest.mark.parametrize(
    ("at", "name", "active"),
    [('","), $0', "substring", 2), ('indexOf(t, ",$0"', "indexOf", 1), ('wrap($0"', "fn wrap", 0)],
)
def test_signature_help(buffer, at, name, active):
    found = buffer.request("signatureHelp", at)
    assert found["signatures"][0]["label"].startswith(name)
    assert found["activeParameter"] == found["signatures"][0]["activeParameter"] == active


def test_navigation(buffer):
    assert lines(buffer.request("definition", '", $0s)')) == [10]
    assert lines(buffer.request("definition", "++ $0s ++")) == [2]
    references = buffer.request("references", "t :=", context={"includeDeclaration": False})
    assert lines(references) == [12, 13, 13]
    assert [found["kind"] for found in buffer.request("documentHighlight", "t :=")] == [3, 2, 2, 2]


def test_rename(buffer):
    edits = buffer.request("rename", "input $0s", newName="text")["changes"][buffer.uri]
    renamed = HALF_TYPED.replace("input s", "input text").replace('", s)', '", text)')
    assert buffer.after(edits) == renamed
    assert buffer.request("prepareRename", "length") is None


@pytest.mark.parametrize(
    ("at", "name"), [("t :=", "s"), ("t :=", "if"), ("t :=", "a b"), ("wrap", "length")]
)
def test_a_rename_that_changes_the_meaning_is_refused(buffer, at, name):
    with pytest.raises(ResponseError, match=name):
        buffer.request("rename", at, newName=name)


def test_outline_and_folds(buffer):
    symbols = buffer.request("documentSymbol")
    assert [symbol["name"] for symbol in symbols] == ["wrap", "copy", "s", "t", "u"]
    assert [child["name"] for child in symbols[0]["children"]] == ["s", "mark"]
    folds = [(fold["startLine"], fold["endLine"]) for fold in buffer.request("foldingRange")]
    assert folds == [(0, 1), (2, 3), (5, 8)]


def test_semantic_tokens(editor):
    data = editor.open('/* a\r\nb */ t := "😀" ++ trim(s)').request("semanticTokens/full")["data"]
    names = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    assert [(*data[n : n + 3], names[data[n + 3]]) for n in range(0, len(data), 5)] == [
        (0, 0, 4, "comment"),
        (1, 0, 4, "comment"),
        (0, 5, 1, "variable"),
        (0, 2, 2, "operator"),
        (0, 3, 4, "string"),
        (0, 5, 2, "operator"),
        (0, 3, 4, "function"),
        (0, 5, 1, "parameter"),
    ]


def test_formatting(editor):
    buffer = editor.open("input   n:int\r\nassert n>1")
    edits = buffer.request("formatting", options={"tabSize": 2, "insertSpaces": True})
    assert buffer.after(edits) == "input n: int\r\nassert n > 1\r\n"


@pytest.mark.parametrize(
    ("text", "at"),
    [
        ("input s: string\nt := trim(s)\nt := toLower(t)\nassert t != s\n", "t := toLower"),
        ('assert s == "a"\n', "s =="),
        ("input s: string\nu := trim(t)\nt := reverse(s)\n", "u :="),
    ],
)
def test_a_quick_fix_leaves_a_clean_file(editor, text, at):
    buffer = editor.open(text)
    fix = next(action for action in buffer.actions(at) if "edit" in action)
    buffer.change(buffer.after(fix["edit"]["changes"][buffer.uri])).save().settled()
    assert buffer.codes == []


def test_every_feature_answers_at_every_stage_of_typing(editor):
    buffer = editor.open("")
    for end in range(0, len(HALF_TYPED), 5):
        text = HALF_TYPED[:end]
        buffer.change(text)
        for feature in ("hover", "completion", "signatureHelp", "definition", "prepareRename"):
            buffer.request(feature, text + "$0")
        for feature in ("documentSymbol", "foldingRange", "semanticTokens/full", "codeLens"):
            assert buffer.request(feature) is not None
        assert buffer.request("inlayHint", range=EVERYTHING) is not None


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 10), ("utf-16", 5), ("utf-32", 4)])
def test_positions_in_each_encoding(encoding, column):
    snapshot = Snapshot(Sources("😀\r\né😀\u2028\fx"), encoding)
    position = snapshot.position(7)
    assert (position.line, position.character) == (1, column)
    assert snapshot.offset(position) == 7
