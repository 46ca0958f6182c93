"""Python claims in the editor."""

import sys
import venv

import pytest

from tests.server.editor import EVERYTHING, Editor
from tests.server.test_panel import view

MODULE = """def clean(text):
    stripped = text.replace("ab", "")
    return stripped
"""
CLAIMS = """from cleaning import clean


def prove_clean(text: str):
    result = clean(text)
    result = result + "!"
    assert "ab" not in result


def prove_no_slash(text: str):
    name = text.replace("/", "_")
    assert "/" not in name
"""


def python(editor, path, text=None):
    return editor.open(path.read_text() if text is None else text, path.as_uri(), "python")


@pytest.fixture
def module(tmp_path):
    (tmp_path / "cleaning.py").write_text(MODULE)
    return tmp_path / "cleaning.py"


@pytest.fixture
def claims(editor, module):
    buffer = python(editor, module.with_name("claims.py"), CLAIMS)
    assert buffer.settled() == ["refuted", "proved"]
    return buffer


def lenses(buffer):
    found = buffer.request("codeLens")
    return [(x["range"]["start"]["line"], x["command"]["title"].split(" in ")[0]) for x in found]


def test_each_claim_has_a_verdict_and_a_refuted_one_a_diagnostic(claims, module):
    assert lenses(claims) == [(3, "refuted"), (9, "proved")]
    [found] = claims.diagnostics
    assert (found["range"]["start"]["line"], found["code"]) == (6, "refuted")
    assert "prove_clean(text='aabb')" in found["message"]
    places = {
        (x["location"]["uri"], x["location"]["range"]["start"]["line"])
        for x in found["relatedInformation"]
    }
    assert (module.as_uri(), 1) in places


@pytest.mark.parametrize(
    ("at", "value"),
    [
        ("text: str", "text = 'aabb'"),
        ("clean($0text)", "text = 'aabb'"),
        ("result = clean", "result = 'ab'"),
        ("result = $0result", "result = 'ab'"),
        ("result = result", "result = 'ab!'"),
        ("in $0result", "result = 'ab!'"),
    ],
)
def test_a_hover_gives_the_value_at_that_place(claims, at, value):
    assert claims.hover(at) == f"`{value}`\n\n*For the counterexample to prove\\_clean.*"


def test_a_hover_gives_no_value_that_may_have_changed_unseen(editor, tmp_path):
    text = """def prove_it(text: str):
    out, seen = "", []
    seen.append(text)
    for character in text:
        out += character
    assert out != "a", seen
"""
    buffer = python(editor, tmp_path / "loop.py", text)
    assert buffer.settled() == ["refuted"]
    assert "out = ''" in buffer.hover("out, seen") and "'a'" in buffer.hover("in $0text")
    assert buffer.hover("out !=") is buffer.hover('"a", $0seen') is None


def test_values_stand_at_the_ends_of_lines(claims):
    hints = claims.request("inlayHint", range=EVERYTHING)
    assert [(hint["position"]["line"], hint["label"]) for hint in hints] == [
        (3, "text = 'aabb' ← the counterexample to prove_clean"),
        (4, "result = 'ab'"),
        (5, "result = 'ab!'"),
    ]
    assert claims.hover("name =") is None


def test_saving_a_module_solves_only_the_claims_that_call_it(editor, claims, module):
    proof = claims.status(lambda status: status["state"] == "done")["questions"][1]
    library = python(editor, module)
    claims.mark = len(editor.log)
    library.change(MODULE.replace('""', '"_"'))
    assert claims.settled("stale") == ["stale", "proved"]
    claims.mark = len(editor.log)
    library.save()
    assert claims.settled() == ["proved", "proved"]
    assert claims.status(lambda status: status["state"] == "done")["questions"][1] == proof


def test_a_module_is_followed_on_disk(editor, claims, module):
    def after_change():
        claims.mark = len(editor.log)
        changes = [{"uri": module.as_uri(), "type": 2}]
        editor.notify("workspace/didChangeWatchedFiles", {"changes": changes})
        return claims.settled()

    module.unlink()
    assert after_change()[0] == "error"
    module.write_text(MODULE.replace('""', '"_"'))
    assert after_change() == ["proved", "proved"]


@pytest.mark.parametrize("text", [MODULE, "def approve_all(:\n"])
def test_a_file_with_no_claim_gets_nothing(editor, tmp_path, text):
    buffer = python(editor, tmp_path / "plain.py", text)
    buffer.change(text + "\n").save()
    assert not buffer.request("codeLens") and not buffer.hover("def")
    assert not buffer.request("inlayHint", range=EVERYTHING) and not buffer.actions("def")
    buffer.close()
    editor.open("input s: string").settled()
    assert not [message for message in editor.log if buffer.uri in str(message)]


def test_a_syntax_error_is_not_ours_to_report_and_moves_no_lens(claims):
    lenses(claims)
    assert claims.change("x = (\n" + CLAIMS).save().settled() == []
    assert claims.diagnostics == []
    assert lenses(claims) == [(4, "out of date"), (10, "out of date")]


def test_editing_features_are_left_to_others(claims):
    assert claims.request("completion", "result") is None
    assert claims.request("rename", "result", newName="x") is None
    assert claims.request("formatting", options={"tabSize": 4, "insertSpaces": True}) is None
    assert claims.request("documentSymbol") is claims.request("semanticTokens/full") is None
    with Editor(claimsOnly=True) as editor:
        offers = {name for name in editor.capabilities if name.endswith("Provider")}
    features = ("hover", "codeLens", "inlayHint", "codeAction", "executeCommand")
    assert offers == {f"{name}Provider" for name in features}


def test_a_proof_is_explained(claims):
    assert "replace" in claims.command("explain", line=10)["markdown"]
    assert claims.codes == [(6, "refuted")]
    assert view(claims, "name =")["explanation"]["lines"][0]["range"]["start"]["line"] == 10


def test_the_next_counterexample_is_another(claims):
    first = claims.command("showWitness", line=3)
    assert first["call"] == "prove_clean(text='aabb')"
    second = claims.command("nextWitness", line=3)["witness"]["text"]
    assert second != "aabb" and "ab" in second.replace("ab", "")


def test_the_panel_follows_a_call_into_other_files(editor, claims, module):
    nodes = view(claims, "import")["flow"]["nodes"]
    assert [(x["name"], x.get("uri")) for x in nodes[:2]] == [
        ("text", None),
        ("stripped", module.as_uri()),
    ]
    assert (nodes[-1]["kind"], nodes[-1]["literal"]) == ("raise", "AssertionError")

    def tried(text):
        values = [{"name": "text", "text": text}]
        params = {"uri": claims.uri, "claim": "prove_clean", "values": values, "literals": True}
        return editor.request("sl-int/try", params)

    assert tried("1")["mistakes"][0]["message"] == "expected a string in quotes"
    assert tried("'xab'")["ending"] == "It returns, and raises nothing."
    assert "result = 'x'" in claims.hover("result = clean")


def test_packages_come_from_the_chosen_environment(editor, tmp_path):
    venv.create(tmp_path / "env", symlinks=sys.platform != "win32")
    packages = next((tmp_path / "env").glob("**/site-packages"))
    (packages / "cleaning.py").write_text(MODULE)
    buffer = python(editor, tmp_path / "claims.py", CLAIMS)
    assert buffer.settled()[0] == "error"

    def using(executable):
        buffer.mark = len(editor.log)
        editor.configure(python=str(executable))
        return buffer.settled()

    assert using(next((tmp_path / "env").glob("[bS]*/python*"))) == ["refuted", "proved"]
    assert using(tmp_path / "none") == ["unknown", "unknown"]
    assert "no Python executable" in buffer.diagnostics[0]["message"]
