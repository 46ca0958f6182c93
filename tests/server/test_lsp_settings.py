"""Settings apply as they change, and go back when they are removed, however they are sent."""

from tests.server.editor import EVERYTHING, Editor

TEXT = "input s: string\nt := substring(s, 0, 1)"
PULLING = {
    "workspace": {"configuration": True, "didChangeConfiguration": {"dynamicRegistration": True}}
}


def has_inlay_hints(buffer):
    return bool(buffer.request("inlayHint", range=EVERYTHING))


def test_a_pushed_setting_that_is_removed_goes_back(editor):
    buffer = editor.open(TEXT)
    for settings, expected in [
        ({"sl-int": {"inlayHints": False}}, False),
        (None, False),
        ({"sl-int": {"timeout": 40}}, True),
        ({"sl-int.inlayHints": False}, False),
        ({}, True),
    ]:
        editor.notify("workspace/didChangeConfiguration", {"settings": settings})
        assert has_inlay_hints(buffer) == expected, settings


def test_a_client_that_must_be_asked_as_vs_code_must():
    with Editor(PULLING, inlayHints=False) as editor:
        [wish] = editor.wait_for("client/registerCapability")["registrations"]
        assert wish["method"] == "workspace/didChangeConfiguration"
        editor.wait_for("workspace/configuration")
        buffer = editor.open(TEXT)
        for section, expected in [
            ({"inlayHints": True, "timeout": "soon"}, True),
            ({"timeout": "soon"}, False),
        ]:
            editor.replies["workspace/configuration"] = [section]
            editor.notify("workspace/didChangeConfiguration", {"settings": None})
            editor.wait_for("workspace/configuration", since=len(editor.log))
            buffer.request("foldingRange")  # The server has taken our reply once it answers this.
            assert has_inlay_hints(buffer) == expected
        [complaint] = editor.sent("window/showMessage")
        assert "sl-int.timeout" in complaint["message"]
