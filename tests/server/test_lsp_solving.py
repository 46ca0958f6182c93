"""When the server solves, what it publishes, and what it survives."""

import pytest

from tests.server.editor import PATIENCE, Editor, ResponseError, pigeonholes, survivors

REFUTED = 'input s: string\nprove s != "x"\n'
HARD = pigeonholes() + "prove p0 > 0\n"


def easy_one_done(status):
    return [question["state"] for question in status["questions"]] == ["sat", "solving", "refuted"]


def test_results_never_outlive_their_text(editor):
    buffer = editor.open(REFUTED)
    assert buffer.settled() == ["sat", "refuted"]
    assert buffer.change(REFUTED + "// more").settled("stale") == ["stale", "stale"]
    assert buffer.codes == []
    assert '"x"' not in buffer.hover("s !=")
    assert buffer.change(REFUTED).settled() == ["sat", "refuted"]


def test_dead_branches_are_greyed_out(editor):
    buffer = editor.open("input n: int\nif n < n {\n  prove n == 1\n}")
    assert buffer.settled() == ["sat", "unsat", "proved"]
    assert buffer.codes == [(1, "dead-branch"), (2, "vacuous")]
    assert buffer.diagnostics[0]["tags"] == [1]


def test_a_hard_question_holds_nothing_back(editor):
    hard = editor.open(HARD)
    hard.status(easy_one_done)
    assert hard.codes == [(2, "refuted")]
    assert editor.open(REFUTED).settled() == ["sat", "refuted"]
    assert hard.change(REFUTED).save().settled() == ["sat", "refuted"]


def test_progress_can_be_cancelled(editor):
    buffer = editor.open(HARD)
    buffer.status(easy_one_done)
    begun = editor.wait_for("$/progress", lambda p: p["value"]["kind"] == "begin", buffer.mark)
    editor.notify("window/workDoneProgress/cancel", {"token": begun["token"]})
    assert buffer.settled() == ["sat", "unknown", "refuted"]
    assert "cancelled" in buffer.diagnostics[0]["message"]
    editor.wait_for(
        "$/progress", lambda p: p == {"token": begun["token"], "value": {"kind": "end"}}
    )


def test_a_waiting_command_can_be_cancelled_or_overtaken(editor):
    buffer = editor.open(HARD)
    cancelled, overtaken = (buffer.ask_command("explain", line=1) for _ in range(2))
    buffer.status(easy_one_done)
    editor.notify("$/cancelRequest", {"id": cancelled})
    buffer.change(REFUTED)
    for number, code in ((cancelled, -32800), (overtaken, -32801)):
        with pytest.raises(ResponseError) as error:
            editor.result(number)
        assert error.value.code == code


def test_settings_apply_at_once(editor):
    editor.configure(solveOn="request")
    buffer = editor.open(REFUTED).save()
    assert buffer.settled("stale") == ["stale", "stale"]
    buffer.command("check")
    assert buffer.settled() == ["sat", "refuted"]
    editor.configure(solveOn="change")
    buffer.change(HARD).status(easy_one_done)
    editor.configure(solveOn="change", timeout=0.3)
    assert buffer.settled() == ["sat", "unknown", "refuted"]
    editor.configure(timeout="soon")
    editor.wait_for("window/showMessage", lambda p: "sl-int.timeout" in p["message"], buffer.mark)


def test_a_killed_worker_costs_one_answer(editor):
    buffer = editor.open(HARD)
    buffer.status(easy_one_done)
    editor.worker().kill()
    assert buffer.settled() == ["sat", "unknown", "refuted"]
    assert "ended unexpectedly" in editor.sent("window/showMessage", buffer.mark)[0]["message"]
    assert buffer.change(REFUTED).save().settled() == ["sat", "refuted"]


def test_a_killed_server_leaves_no_process():
    with Editor() as editor:
        editor.open(HARD).status(easy_one_done)
        workers = editor.descendants()
        editor.process.kill()
        assert workers
        assert not survivors(workers)


def test_exit_after_shutdown_is_clean():
    with Editor(capabilities={}) as editor:
        editor.open(HARD).status(easy_one_done)
        workers = editor.descendants()
        editor.request("shutdown", None)
        editor.notify("exit", None)
        assert editor.process.wait(PATIENCE) == 0
        assert not survivors(workers)


@pytest.mark.parametrize(
    ("method", "params"),
    [
        ("textDocument/hover", {"textDocument": {}}),
        ("workspace/executeCommand", {"command": "sl-int.explain"}),
        ("workspace/executeCommand", {"command": "sl-int.explain", "arguments": [{"uri": "a:b"}]}),
        ("workspace/executeCommand", {"command": "other", "arguments": []}),
    ],
)
def test_a_wrong_request_is_answered(editor, method, params):
    with pytest.raises(ResponseError) as error:
        editor.request(method, params)
    assert error.value.code == -32602


@pytest.mark.parametrize("uri", ["untitled:a", "git:/a.slint?1", "file:///a%00b", "file://[a/b"])
def test_a_document_need_not_be_a_file(editor, uri):
    assert editor.open(REFUTED, uri).settled() == ["sat", "refuted"]
