"""`sl-int format` changes the layout of a file, and nothing else about it."""

import sys
from pathlib import Path

import pytest

from slint_server.cli.format import command
from tests.server.driver import sl_int, write

UNTIDY = 'input   s:string // é\nassert s=="a"\n'
TIDY = 'input s: string  // é\nassert s == "a"\n'


def test_encodings_and_line_ends_are_kept(tmp_path):
    forms = {"utf-8": "\n", "utf-8-sig": "\r\n", "utf-16": "\r\n", "cp1252": "\r"}

    def saved(text):
        return {name: text.replace("\n", end).encode(name) for name, end in forms.items()}

    paths = write(tmp_path, **saved(UNTIDY))
    assert sl_int("format", "--check", tmp_path).returncode == 1
    assert [path.read_bytes() for path in paths] == list(saved(UNTIDY).values())
    assert sl_int("format", tmp_path).returncode == 0
    assert [path.read_bytes() for path in paths] == list(saved(TIDY).values())
    assert sl_int("format", "--check", tmp_path).returncode == 0


def test_a_file_with_a_syntax_error_is_left_alone(tmp_path):
    [path] = write(tmp_path, a=UNTIDY + "assert (")
    done = sl_int("format", path)
    assert (done.returncode, path.read_text(encoding="utf-8")) == (2, UNTIDY + "assert (")
    assert "error[syntax]" in done.stderr


def test_standard_input_goes_to_standard_output():
    assert sl_int("format", "-", stdin=UNTIDY).stdout == TIDY


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and modes")
def test_a_link_and_a_mode_survive(tmp_path):
    [path] = write(tmp_path, a=UNTIDY)
    path.chmod(0o640)
    (link := tmp_path / "link.slint").symlink_to(path)
    sl_int("format", link)
    assert link.is_symlink()
    assert (path.read_text(encoding="utf-8"), path.stat().st_mode & 0o777) == (TIDY, 0o640)


def test_a_failed_write_loses_nothing(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    [path] = write(tmp_path, a=UNTIDY)
    monkeypatch.setattr(Path, "replace", fail)
    with pytest.raises(SystemExit, match="2"):
        command([str(path)])
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text(encoding="utf-8") == UNTIDY
