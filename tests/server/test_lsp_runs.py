"""The editor shows one run at a time, says which, and keeps still while the user types."""

import pytest

from slint_server.lsp.bookmarks import lines_after_edit
from tests.server.editor import EVERYTHING, pigeonholes
from tests.server.test_panel import solved, view

PROGRAM = """input s: string
assert s in /a|bb|ccc/
t := s ++ "!"
if s == "a" {
  u := toUpper(s)
}
prove t != "bb!"
prove t != "ccc!"
prove length(t) >= 2
"""


@pytest.fixture
def buffer(editor):
    return solved(editor, PROGRAM)


def hints(buffer):
    found = buffer.request("inlayHint", range=EVERYTHING)
    return [(hint["position"]["line"], hint["label"]) for hint in found]


def lenses(buffer):
    found = buffer.request("codeLens")
    return [(lens["range"]["start"]["line"], lens["command"]["title"]) for lens in found]


def test_all_values_are_those_of_the_first_counterexample(buffer):
    assert hints(buffer) == [
        (0, '= "bb"'),
        (0, "← the counterexample to line 7"),
        (2, '= "bb!"'),
        (6, 'fails for s = "bb"'),
        (7, 'fails for another input: s = "ccc"'),
    ]
    assert buffer.hover("t :=").endswith('"bb!"\n```\n\n*For the counterexample to line 7.*')
    assert view(buffer, "t :=")["witness"]["caption"] == "the counterexample to line 7"


def test_both_sides_of_a_refuted_comparison_are_shown(editor):
    buffer = solved(editor, 'input s: string\nassert s == "a"\nprove s ++ "b" == toUpper(s)')
    assert hints(buffer)[-1] == (2, 'fails for s = "a": s ++ "b" = "ab", toUpper(s) = "A"')
    assert [side["literal"] for side in view(buffer)["witness"]["sides"]] == ['"ab"', '"A"']


def test_a_hover_from_another_run_says_so(buffer):
    assert "no value for the counterexample to line 7" in buffer.hover("u :=")
    assert "For the counterexample to line 8" in buffer.hover('t != "ccc')


def test_a_hover_does_not_repeat_the_diagnostic(buffer):
    assert buffer.hover("prove t") is None


def test_a_chosen_run_outlasts_edits_until_its_claim_is_repaired(buffer):
    buffer.command("showRun", line=7)
    assert (2, '= "ccc!"') in hints(buffer)
    buffer.change("// moved\n" + PROGRAM.replace('"ccc!"', '"ccc" ++ "!"')).save().settled()
    assert (1, "← the counterexample to line 9") in hints(buffer)
    buffer.change(PROGRAM.replace('"ccc!"', '""')).save().settled()
    assert (0, "← the counterexample to line 7") in hints(buffer)


def test_the_user_is_asked_which_run(editor, buffer):
    editor.replies["window/showMessageRequest"] = {"title": "an input that runs to the end"}
    buffer.command("chooseRun")
    [asked] = editor.sent("window/showMessageRequest", buffer.mark)
    assert len(asked["actions"]) == 4
    assert lenses(buffer)[1] == (0, "values for an input that runs to the end · choose")


def test_an_action_shows_a_run_that_enters_a_block(editor, buffer):
    editor.request("workspace/executeCommand", buffer.actions("u :=")[0]["command"])
    assert (4, '= "A"') in hints(buffer)
    buffer.change(PROGRAM + "// edited").save().settled()
    assert (0, "← the counterexample to line 7") in hints(buffer)


def test_the_panel_keeps_a_counterexample_until_the_cursor_meets_another(buffer):
    def subject(at, **more):
        return view(buffer, at, **more)["question"]["source"]

    assert subject('prove t != "ccc') == subject("t :=") == subject("u :=") == 'prove t != "ccc!"'
    assert (2, '= "ccc!"') in hints(buffer)
    assert subject("prove length") == "prove length(t) >= 2"
    assert subject('prove t != "bb', follow=False) == 'prove t != "ccc!"'
    assert subject('prove t != "bb', pinned=True) == 'prove t != "ccc!"'
    assert subject('prove t != "bb') == 'prove t != "bb!"'


def test_a_pinned_claim_is_seen_to_be_repaired(buffer):
    view(buffer, "t :=", pinned=True)
    buffer.change(PROGRAM.replace("a|bb|", "a|")).save().settled()
    question = view(buffer, "t :=", pinned=True, follow=False)["question"]
    assert (question["source"], question["state"]) == ('prove t != "bb!"', "proved")


def test_the_whole_file_has_the_explanations_of_its_proofs(buffer):
    buffer.command("explain")
    [explanation] = view(buffer)["further"]
    assert "line 9" in explanation["headline"]


def test_a_typed_input_is_the_run_that_is_shown(editor, buffer):
    values = [{"name": "s", "text": "x"}]
    editor.request("sl-int/try", {"uri": buffer.uri, "values": values, "literals": False})
    assert hints(buffer)[:3] == [
        (0, '= "x"'),
        (0, "← the input that you typed"),
        (1, "this run ends here"),
    ]
    assert buffer.command("showWitness", shown=True)["witness"] == {"s": "x"}


def test_the_heading_leads_with_what_fails_and_a_live_block_has_no_lens(buffer):
    assert lenses(buffer)[0] == (0, "file: 2 refuted, 1 proved · explain")
    assert [line for line, _ in lenses(buffer)] == [0, 0, 6, 7, 8]


def test_lenses_stay_on_their_lines_through_errors_and_solving(editor):
    text = PROGRAM + "if length(s) > 3 { }\n"
    buffer = solved(editor, text)
    assert {line for line, _ in lenses(buffer)} == {0, 6, 7, 8, 9}
    for typed in ("x :=", "x := (", "x := 1"):
        buffer.change(text.replace("t :=", f"{typed}\nt :="))
        assert {line for line, _ in lenses(buffer)} == {0, 7, 8, 9, 10}
    buffer.change(text.replace("> 3", "> 2")).save().settled()
    assert {line for line, _ in lenses(buffer)} == {0, 6, 7, 8}


@pytest.mark.parametrize(
    ("new", "moved"),
    [
        ("a\n\nb\nc", {0: 0, 1: 2, 2: 3}),
        ("a\nc", {0: 0, 2: 1}),
        ("x\r\na\r\nB\r\nc\r\ny", {0: 1, 1: 2, 2: 3}),
    ],
)
def test_lines_are_followed_through_an_edit(new, moved):
    assert lines_after_edit("a\nb\nc", new) == moved


def test_a_time_out_offers_to_try_longer(editor):
    editor.configure(timeout=0.05)
    buffer = solved(editor, "// Hard.\n" + pigeonholes())
    offer = buffer.request("codeLens")[-1]["command"]
    assert offer["title"] == "unknown: out of time · try for 0.2 s"
    buffer.mark = len(editor.log)
    editor.request("workspace/executeCommand", offer)
    buffer.status(lambda status: "0.2 s" in status["questions"][1].get("reason", ""))
