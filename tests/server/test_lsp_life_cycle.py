"""The error codes of JSON-RPC and LSP 3.17, and what a server leaves behind when it ends."""

import signal
import sys

import pytest

from tests.server.editor import CAPABILITIES, PATIENCE, Editor, ResponseError, survivors

PARSE_ERROR, INVALID_REQUEST, METHOD_NOT_FOUND, NOT_INITIALIZED = -32700, -32600, -32601, -32002
SYMBOLS = "textDocument/documentSymbol", {"textDocument": {"uri": "untitled:early"}}


def code_of(editor, number):
    with pytest.raises(ResponseError) as error:
        editor.result(number)
    return error.value.code


def test_requests_out_of_turn():
    with Editor(capabilities=None) as editor:
        editor.open("input s: string", "untitled:early")
        assert code_of(editor, editor.ask(*SYMBOLS)) == NOT_INITIALIZED
        assert code_of(editor, editor.ask("shutdown", None)) == NOT_INITIALIZED
        assert editor.log == []

        editor.initialize({})
        assert editor.request(*SYMBOLS) is None  # The early notification was dropped.
        assert code_of(editor, editor.ask("initialize", {"capabilities": {}})) == INVALID_REQUEST

        editor.request("shutdown", None)
        assert code_of(editor, editor.ask(*SYMBOLS)) == INVALID_REQUEST
        assert code_of(editor, editor.ask("shutdown", None)) == INVALID_REQUEST
        editor.notify("exit", None)
        assert editor.process.wait(PATIENCE) == 0


def test_exit_needs_no_initialize():
    with Editor(capabilities=None) as editor:
        editor.notify("exit", None)
        assert editor.process.wait(PATIENCE) == 1


@pytest.mark.parametrize(
    ("body", "number", "code"),
    [
        (b'{"jsonrpc": "2.0", "id": 1,', None, PARSE_ERROR),
        (b'{"method": "\xff"}', None, PARSE_ERROR),
        (b"[]", None, INVALID_REQUEST),
        (b"7", None, INVALID_REQUEST),
        (b'{"jsonrpc": "2.0", "id": [], "method": "shutdown"}', None, INVALID_REQUEST),
        (b'{"id": "a", "method": "shutdown"}', "a", INVALID_REQUEST),
        (b'{"jsonrpc": "2.0", "id": "b", "method": 1}', "b", INVALID_REQUEST),
        (b'{"jsonrpc": "2.0", "id": "c"}', "c", INVALID_REQUEST),
        (b'{"jsonrpc": "2.0", "id": "d", "method": "$/other"}', "d", METHOD_NOT_FOUND),
    ],
)
def test_a_bad_message_gets_its_code_and_harms_nothing(editor, body, number, code):
    since = len(editor.log)
    editor.send_bytes(body)
    assert code_of(editor, number) == code
    assert editor.request(*SYMBOLS) is None
    assert editor.sent("window/showMessage", since) == []


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGINT"])
def test_a_signal_leaves_no_temporary_folder_and_no_process(tmp_path, monkeypatch, name):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    number = getattr(signal, name)
    with Editor(CAPABILITIES) as editor:
        editor.open("input n: int").command("showWitness", show=True)
        assert list(tmp_path.iterdir())
        workers = editor.descendants()
        editor.process.send_signal(number)
        assert editor.process.wait(PATIENCE) == -number
    assert list(tmp_path.iterdir()) == []
    assert workers and not survivors(workers)
