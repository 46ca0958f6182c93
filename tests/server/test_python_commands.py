"""The commands on `.py` files."""

import subprocess
import sys

import pytest

from tests.server.driver import json_lines, sl_int

LIBRARY = """\
def clean(text):
    text = text.replace("<", "")
    if text == "é":
        raise ValueError("no accents")
    return text
"""
CLAIMS = """\
from library import clean

raise_if_imported = open("imported", "w")

def prove_total(s: str):
    clean(s)

def prove_no_tag(s: str):
    if "é" not in s:
        assert "<" not in clean(s)
"""


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "library.py").write_bytes(b"# coding: latin-1\n" + LIBRARY.encode("latin-1"))
    (tmp_path / "claims.py").write_text(CLAIMS, encoding="utf-8")


def test_json_has_an_entry_for_each_claim(tmp_path):
    done = sl_int("check", "--json", "claims.py")
    [report] = json_lines(done)
    refuted, proved = report["proofs"]
    assert (done.returncode, report["verdict"]) == (1, "sat")
    assert (refuted["name"], refuted["line"], refuted["verdict"]) == ("prove_total", 5, "refuted")
    assert refuted["witness"]["s"].replace("<", "") == "é"
    assert (proved["name"], proved["verdict"]) == ("prove_no_tag", "proved")
    assert not (tmp_path / "imported").exists()


def test_a_counterexample_shows_the_other_file_and_can_be_pasted_from_any_console():
    printed = sl_int("check", "claims.py", "--claim", "prove_total", encoding="ascii").stdout
    assert "prove_total(s='\\xe9') raises ValueError('no accents')" in printed
    assert "in library.py:" in printed
    assert 'raise ValueError("no accents")' in printed


def test_a_folder_gives_python_files_only_when_asked(tmp_path):
    (tmp_path / "venv").mkdir()
    (tmp_path / "venv/pyvenv.cfg").touch()
    (tmp_path / "venv/theirs.py").write_text(CLAIMS, encoding="utf-8")
    assert "--python-files" in sl_int("check", ".").stderr
    reports = json_lines(sl_int("check", "--json", "--python-files", "."))
    assert [report["file"] for report in reports] == ["claims.py", "library.py"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("def prove_a(s: str:\n", "syntax"),
        ("def prove_a(s): pass\n", "type"),
        ("import absent\ndef prove_a(s: str): pass\ndef prove_b(s: str): pass\n", "import"),
        ("# coding: nonsense\n", "encoding"),
    ],
)
def test_bad_input_is_one_message(tmp_path, text, code):
    (tmp_path / "bad.py").write_text(text)
    done = sl_int("check", "--json", "bad.py")
    [report] = json_lines(done)
    assert (done.returncode, report["verdict"]) == (2, "error")
    assert [each["code"] for each in report["diagnostics"]] == [code]


@pytest.mark.parametrize("flag", ["--python", "--claim"])
def test_a_wrong_flag_is_one_line(flag):
    done = sl_int("check", "claims.py", flag, "absent")
    [line] = done.stderr.splitlines()
    assert done.returncode == 2 and "absent" in line


def test_what_has_no_model_is_named_with_its_place(tmp_path):
    (tmp_path / "gap.py").write_text("import os\ndef prove_a(s: str):\n    os.listdir(s)\n")
    done = sl_int("check", "--json", "gap.py")
    assert done.returncode == 3
    assert "`os.listdir` (gap.py, line 3)" in json_lines(done)[0]["proofs"][0]["reason"]


def test_constants_keep_the_limit_on_digits(tmp_path):
    (tmp_path / "digits.py").write_text("def prove_a(s: str):\n    int('1' * 5000)\n")
    assert "raises ValueError" in sl_int("check", "digits.py").stdout


def test_explain_names_the_step_that_a_proof_needs():
    printed = sl_int("explain", "claims.py", "--line", 9).stdout
    assert """Without `.replace("<", "")` (line 3 of library.py), `prove_no_tag(s='<""" in printed


def test_witnesses_cover_the_branches():
    done = sl_int("witnesses", "claims.py", "--claim", "prove_no_tag", "-n", 3, "--json")
    assert {"é" in each["s"] for each in json_lines(done)} == {True, False}


def test_a_converted_claim_has_the_same_verdict():
    program = sl_int("convert", "claims.py", "--to", "slint", "--claim", "prove_total").stdout
    assert sl_int("check", "-", stdin=program).returncode == 1
    assert "prove_total, prove_no_tag" in sl_int("convert", "claims.py", "--to", "slint").stderr


def test_a_slint_file_loads_nothing_for_python(tmp_path):
    (tmp_path / "a.slint").write_text("input s: string\n")
    loaded = sl_int("check", "a.slint", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "slint_server.cli.batch" in loaded
    assert [x for x in loaded.split() if x.startswith("slint_") and ".python" in x] == []


def run_pytest(*arguments):
    plugin = ["--disable-plugin-autoload", "-p", "slint_server.pytest_plugin"]
    command = [sys.executable, "-m", "pytest", *plugin, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout


def test_pytest_collects_claims_only_with_its_flag():
    assert "no tests ran" in run_pytest()
    printed = run_pytest("--sl-int")
    assert "1 failed, 1 passed" in printed
    assert "library.py:5: ValueError" in printed
    assert "bug in SL_int" not in printed


def test_pytest_reports_a_disagreement_as_our_bug(tmp_path):
    (tmp_path / "conftest.py").write_text("import library\nlibrary.clean = lambda text: '<'\n")
    printed = run_pytest("--sl-int")
    assert "but in CPython it returns. This is a bug in SL_int" in printed
    assert "SL_int proved this claim, but in CPython prove_no_tag(" in printed


def test_pytest_decides_hypothesis_tests(tmp_path):
    (tmp_path / "test_rare.py").write_text(
        "from hypothesis import assume, given, strategies as st\n"
        "@given(st.text())\n"
        "def test_rare(s):\n"
        "    assume(len(s) > 3)\n"
        "    assert s[::-1] != 'a rare text'\n"
    )
    printed = run_pytest("--sl-int", "test_rare.py")
    assert "Counterexample from SL_int: test_rare.hypothesis.inner_test(s='txet erar a')" in printed
