"""Imports on the command line and in the editor."""

import pytest

from slint_server import check_source
from tests.server.driver import json_lines, sl_int, write
from tests.server.editor import CAPABILITIES, Editor, ResponseError
from tests.server.test_panel import view

LIBRARY = '// Adds a mark.\nfn shout(s: string) { return s ++ "!" }\n'
QUIET = LIBRARY.replace("!", ".")
BROKEN = '\n\n\nfn shout(s: string) { return s + "!" }\n'
MAIN = 'import "lib.slint"\ninput s: string\nprove endsWith(shout(s), "!")\n'
PUBLISH = "textDocument/publishDiagnostics"


@pytest.fixture
def files(tmp_path):
    return write(tmp_path.resolve(), lib=LIBRARY, main=MAIN)


def opened(editor, path):
    buffer = editor.open(path.read_text(), path.as_uri())
    buffer.settled()
    return buffer


def expect_news(buffer):
    buffer.mark = len(buffer.editor.log)
    return buffer


def test_an_error_of_a_library_is_reported_in_it(files):
    library, main = files
    library.write_text(BROKEN)
    [entry] = json_lines(sl_int("check", "--json", main))
    [own], [foreign] = entry["diagnostics"], entry["imported_errors"]
    assert (own["line"], own["code"], "file" in own) == (1, "import", False)
    assert (foreign["file"], foreign["line"], foreign["code"]) == (str(library), 4, "type")
    assert (own["related"][0]["file"], own["related"][0]["line"]) == (str(library), 4)
    assert check_source(MAIN, path=main).imported_errors[0].file == str(library)
    for command in (["check"], ["run"], ["convert", "--to", "smt2"]):
        done = sl_int(*command, main)
        assert "lib.slint:4:" in done.stdout + done.stderr
        assert "4 | fn shout" in done.stdout + done.stderr


def test_a_note_in_a_library_is_drawn_on_its_text(files):
    library, main = files
    library.write_text("\n\n\n\nfn shout(s: string) { return toUpper(s) }")
    main.write_text('import "lib.slint"\ninput s: string\nprove length(shout(s)) == length(s)')
    shown = sl_int("check", main).stdout
    assert "lib.slint:5:30:\n 5 | fn shout" in shown


def test_an_unsaved_library_is_used_and_makes_its_importer_stale(editor, files):
    library, main = (opened(editor, path) for path in files)
    expect_news(main)
    library.change(QUIET)
    assert main.settled("stale") == ["stale", "stale"]
    expect_news(main)
    library.save()
    assert main.settled() == ["sat", "refuted"]
    expect_news(main)
    library.close()
    assert main.settled() == ["sat", "proved"]


def test_a_change_on_disk_is_followed(editor, files):
    library, main = files[0], opened(editor, files[1])

    def rewrite(text):
        library.write_text(text)
        changes = [{"uri": library.as_uri(), "type": 2}]
        expect_news(main).editor.notify("workspace/didChangeWatchedFiles", {"changes": changes})
        return editor.wait_for(PUBLISH, lambda sent: sent["uri"] == library.as_uri(), main.mark)

    [error] = rewrite(BROKEN)["diagnostics"]
    assert (error["range"]["start"]["line"], error["code"]) == (3, "type")
    assert main.settled() == []
    assert main.diagnostics[0]["relatedInformation"][0]["location"]["uri"] == library.as_uri()
    assert rewrite(QUIET)["diagnostics"] == []
    assert main.settled("done") == ["sat", "refuted"]


def test_a_save_reads_the_library_again_where_nothing_is_watched(editor, files):
    main = opened(editor, files[1])
    files[0].write_text(QUIET)
    assert main.save().settled() == ["sat", "refuted"]


def test_definitions_and_hovers_reach_into_the_library(editor, files):
    main = opened(editor, files[1])
    for at, line in (("shout(", 1), ("lib.slint", 0)):
        [found] = main.request("definition", at)
        assert (found["uri"], found["range"]["start"]["line"]) == (files[0].as_uri(), line)
    assert "Adds a mark.\n\nFrom `lib.slint`." in main.hover("shout(")


def test_references_and_rename_cover_the_workspace(files):
    library, main = files
    (below := main.parent / "below").mkdir()
    user, _ = write(
        below,
        user='import "../lib.slint"\nfn taken() { return shout("") }',
        stranger="// Does not import lib.slint.\nfn shout(s: string) { return s }",
    )
    workspace = {"didChangeWatchedFiles": {"dynamicRegistration": True}}
    greeting = {"capabilities": CAPABILITIES | {"workspace": workspace}}
    with Editor(None) as editor:
        editor.request("initialize", greeting | {"rootUri": main.parent.as_uri()})
        editor.notify("initialized", {})
        [wish] = editor.wait_for("client/registerCapability")["registrations"]
        assert wish["method"] == "workspace/didChangeWatchedFiles"
        buffer = editor.open("\n" + MAIN, main.as_uri())
        expected = {library.as_uri(): 1, main.as_uri(): 3, user.as_uri(): 1}
        found = buffer.request("references", "shout(", context={"includeDeclaration": True})
        assert {each["uri"]: each["range"]["start"]["line"] for each in found} == expected
        changes = buffer.request("rename", "shout(", newName="yell")["changes"]
        assert {uri: edit["range"]["start"]["line"] for uri, [edit] in changes.items()} == expected
        with pytest.raises(ResponseError, match=r"something else in user\.slint"):
            buffer.request("rename", "shout(", newName="taken")


def test_the_word_import_and_imported_names_are_coloured(editor, files):
    files[0].write_text("regex Word = /a/")
    buffer = editor.open('import "lib.slint"\nregex Words = Word', files[1].as_uri())
    names = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    kinds = [names[kind] for kind in buffer.request("semanticTokens/full")["data"][3::5]]
    assert kinds == ["keyword", "string", "keyword", "class", "operator", "class"]


def test_the_path_of_an_import_is_completed(editor, files):
    (files[0].parent / "more").mkdir()
    (files[0].parent / "more" / "inner.slint").touch()
    buffer = editor.open('import "l"\nimport "more/', files[1].as_uri())
    offers = [buffer.request("completion", at)["items"] for at in ('"l$0', "more/$0")]
    labels = [[item["label"] for item in items] for items in offers]
    assert labels == [["lib.slint", "more"], ["inner.slint"]]


def test_an_explanation_reaches_into_the_library(editor, files):
    library, main = files
    library.write_text('\n\n\n\nfn hide(s: string) { return replaceAll(s, "<", "_") }')
    main.write_text('import "lib.slint"\ninput s: string\nprove not contains(hide(s), "<")')
    buffer = opened(editor, main)
    result = buffer.command("explain", line=2)
    assert {span["start"]["line"] for span in result["core"] + result["links"]} == {2}
    found = view(buffer, "prove")["explanation"]
    assert found["imported"][0]["file"] == "lib.slint"
    items = [item for section in found["sections"] for item in section["items"]]
    assert (library.as_uri(), 4) in [(x.get("uri"), x["range"]["start"]["line"]) for x in items]
