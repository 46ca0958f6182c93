"""Consoles and pipes as they are, and witnesses that would like to be more than text."""

import signal
import subprocess
import sys

import psutil
import pytest

from slint_server.analysis.wording.prose import code, code_block, markdown
from tests.server.driver import COMMAND, sl_int, write
from tests.server.editor import PATIENCE, eventually, pigeonholes, survivors

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")


def test_a_console_that_is_not_utf8_gets_escapes():
    done = sl_int("check", "-", stdin='prove s != "\\u{1F600}\\xe9"', encoding="ascii")
    assert 's = "\\u{1F600}\\u{E9}"' in done.stdout


def test_nothing_reaches_the_terminal_as_a_control_code_or_markup():
    done = sl_int("check", "-", stdin='prove s != "\\x1b[2J[red]x[/]" // \x1b]0;title\x07 \u202e')
    assert 's = "\\x1B[2J[red]x[/]"' in done.stdout
    assert done.stdout.replace("\n", "").isprintable()


@pytest.mark.parametrize("text", ["<b>", "`", "a``` [x](command:y) `", "$(icon)", "*a*"])
def test_markdown_keeps_values_literal(text):
    from markdown_it import MarkdownIt

    [paragraph] = MarkdownIt().parseInline(markdown(f"<i> {code(text)} [a](b) *c*"))
    parts = [(token.type, token.content) for token in paragraph.children]
    assert parts == [("text", "<i> "), ("code_inline", text), ("text", " [a](b) *c*")]
    [block] = MarkdownIt().parse(code_block(f"```\n{text}"))
    assert block.content == f"```\n{text}\n"


@posix
def test_a_closed_pipe_ends_quietly(tmp_path):
    [path] = write(tmp_path, a="input s: string")
    command = [*COMMAND, "witnesses", path, "-n", "1000000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        workers = psutil.Process(process.pid).children(recursive=True)
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141
    assert not survivors(workers)


@posix
@pytest.mark.parametrize("arguments", [["check", "-j2", "."], ["explain", "a.slint"]])
def test_ctrl_c_leaves_no_process(tmp_path, arguments):
    write(tmp_path, a=pigeonholes(), b=pigeonholes())
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    # A shell has its background jobs ignore Ctrl-C, and the command would inherit that.
    pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([*COMMAND, *arguments], cwd=tmp_path, **pipes) as process:
        parent = psutil.Process(process.pid)
        # Starting up takes a worker less than this, so one is solving by then.
        assert eventually(lambda: any(child.cpu_times().user > 1 for child in parent.children()))
        workers = parent.children(recursive=True)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) in (130, -signal.SIGINT)
        assert process.stderr.read() == b""
    assert workers
    assert not survivors(workers)
