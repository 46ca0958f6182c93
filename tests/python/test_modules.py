"""Modules are found and read, and never run."""

import sys
import venv

import pytest

from slint_dsl.python.reading.environment import BadEnvironmentError, Environment
from slint_dsl.python.translator import translate
from slint_dsl.source.diagnostics import SourceError
from slint_dsl.source.sources import Sources
from tests.python.deciding import decide

CLAIM = "from lib import f\ndef prove_it(s: str):\n    assert f(s)\n"


@pytest.fixture
def project(tmp_path):
    def write(claim=CLAIM, at="claims.py", unsaved=None, **files):
        for name, text in files.items():
            path = tmp_path / f"{name.replace('0', '/')}.py"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        (tmp_path / "pyproject.toml").touch()
        return Sources.of(claim, tmp_path / at, unsaved)

    return write


def test_a_module_is_not_run(project, tmp_path):
    lib = f"open({str(tmp_path / 'ran')!r}, 'w')\ndef f(s): return s != 'x'"
    assert decide(project(lib=lib)).arguments == {"s": "x"}
    assert not (tmp_path / "ran").exists()
    assert "lib" not in sys.modules


def test_a_package_is_found_under_src_with_its_relative_imports(project):
    files = {
        "src0lib0__init__": "from .inner import *",
        "src0lib0inner": "def f(s): return s != 'y'",
    }
    assert decide(project(at="tests/claims.py", **files)).arguments == {"s": "y"}


def test_an_unsaved_text_comes_first_and_is_remembered(project, tmp_path):
    saved = project(lib="def f(s): return False")
    edited = project(unsaved={str(tmp_path / "lib.py"): "def f(s): return True"})
    decision = decide(edited)
    assert decision.verdict == "proved"
    assert decision.translation.is_current(edited)
    assert not decision.translation.is_current(saved)


@pytest.mark.parametrize(
    "setup",
    [
        "BAD = ['a']\nBAD.append('b')\nBAD.pop(0)",
        "BAD = 'a'\nOLD = BAD\nBAD = 'z'\nBAD = [chr(ord(OLD) + 1)]",
        "BAD = set()\ndef ban(x): BAD.add(x)\nban('b')",
        "BAD = {}\nSAME = BAD\nSAME['b'] = 1",
        "BAD = []\ndef fill(xs): xs.append('b')\nDONE = fill(BAD)",
        "BAD = []\ndef listed(g):\n    BAD.append(g.__name__)\n@listed\ndef b(): ...",
        "ALL = ['b']\nBAD = list(ALL)\nALL.append('a')\nBAD += ALL[2:]",
        "def start():\n    global BAD\n    BAD = ['b']\nstart()",
        "try:\n    from missing import BAD\nexcept ImportError:\n    BAD = ['b']",
    ],
)
def test_top_level_code_has_its_effects_in_order(project, setup):
    claim = "from lib import f\ndef prove_it(s: str):\n    assert f(s) == (s == 'b')\n"
    assert decide(project(claim, lib=f"{setup}\ndef f(s): return s in BAD")).verdict == "proved"


@pytest.mark.parametrize("setup", ["A.set_up()", "set_up(A)", "set_up_all()"])
def test_a_class_that_unmodelled_code_may_complete_lacks_nothing(project, setup):
    lib = f"""
def set_up(kind): kind.words = open('words')
def set_up_all():
    for kind in [A]: set_up(kind)
class A:
    set_up = classmethod(set_up)
{setup}
def f(s): return A().words
"""
    assert decide(project(lib=lib)).verdict == "unknown"


def test_what_unmodelled_code_may_change_is_unknown(project):
    lib = "BAD = []\nBAD.extend(open('words'))\ndef f(s): return s not in BAD"
    assert "`open`, used by line 2 of `lib`" in decide(project(lib=lib)).reason


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({}, "there is no module `lib`"),
        ({"lib": "def g(s): ..."}, "`lib` has no `f`"),
        ({"lib": "\ndef f(s:"}, "lib.py, line 2"),
        ({"lib": "from other import f", "other": "from lib import f"}, "in a cycle"),
    ],
)
def test_a_failed_import_is_one_error(project, files, words):
    with pytest.raises(SourceError, match=words) as raised:
        translate(project(**files), "prove_it")
    assert (raised.value.diagnostic.code, raised.value.diagnostic.span.file) == ("import", None)


def test_another_environment_is_read_without_running_its_packages(project, tmp_path):
    venv.create(tmp_path / "env", symlinks=sys.platform != "win32")
    (site,) = (tmp_path / "env").glob("[Ll]ib/**/site-packages")
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere" / "lib.py").write_text("def f(s): return s != 'z'")
    (site / "link.pth").write_text(
        f"import os; os.mkdir({str(site / 'ran')!r})\n{tmp_path}/elsewhere"
    )
    executable = next((tmp_path / "env").glob("[bS]*/python*"))
    assert decide(project(), environment=Environment.of(executable)).arguments == {"s": "z"}
    assert not (site / "ran").exists()


def test_a_missing_environment_is_refused(tmp_path):
    with pytest.raises(BadEnvironmentError, match="no Python executable"):
        Environment.of(tmp_path / "python")
