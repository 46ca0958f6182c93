"""`sl-int check`: its JSON, its exit statuses and what people see."""

import contextlib
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from slint_server.analysis.answering.options import Options
from slint_server.analysis.workbench import Workbench
from slint_server.cli.batch import check_files
from tests.server.clock import ENDLESS
from tests.server.driver import COMMAND, json_lines, sl_int, write
from tests.server.editor import pigeonholes

SAT = 'input s: string\nassert s == "a"\n'
UNSAT = SAT + "assert length(s) == 2\n"
REFUTED = SAT + 't := s ++ "b"\nprove t == "c"\n'
DEAD = SAT + 'if s == "b" { }\n'
BROKEN = "input s: string\nassert s +\n"
TOO_LONG = "input s: string\nassert length(s) > 1000000000000\n"


def test_json_has_one_object_for_each_file(tmp_path):
    paths = write(tmp_path, a=REFUTED + "if true { }", b=UNSAT, c=BROKEN)
    (tmp_path / "d.smt2").write_text('(declare-const x String)(assert (= x "q"))(check-sat)')
    (tmp_path / "notes.txt").write_text("not a problem")
    sat, unsat, broken, smt = json_lines(sl_int("check", "--json", tmp_path))
    assert sat.pop("seconds") >= 0
    [refuted] = sat.pop("diagnostics")
    found = {"engine": "cefa", "witness": {"s": "a", "t": "ab"}}
    assert sat == {
        "file": str(paths[0]),
        "verdict": "sat",
        **found,
        "proofs": [{"line": 4, "column": 1, "verdict": "refuted", **found}],
        "branches": [{"line": 5, "column": 9, "verdict": "sat", **found}],
    }
    assert refuted.items() >= {"line": 4, "severity": "error", "code": "refuted"}.items()
    assert (unsat["verdict"], unsat["core"], unsat["core_minimal"]) == ("unsat", [2, 3], True)
    assert (broken["verdict"], broken["diagnostics"][0]["code"]) == ("error", "syntax")
    assert (smt["verdict"], smt["witness"]) == ("sat", {"x": "q"})


@pytest.mark.parametrize(
    ("texts", "flags", "status", "verdicts"),
    [
        ([SAT, DEAD], [], 0, "sat sat"),
        ([DEAD], ["--strict"], 2, "error"),
        ([TOO_LONG, SAT], [], 3, "unknown sat"),
        ([TOO_LONG, REFUTED], [], 1, "unknown sat"),
        ([UNSAT, BROKEN, SAT], ["--jobs", "2"], 2, "unsat error sat"),
    ],
)
def test_exit_status(tmp_path, texts, flags, status, verdicts):
    paths = write(tmp_path, **{f"f{n}": text for n, text in enumerate(texts)})
    done = sl_int("check", "--json", "--engine", "cefa", *flags, *paths)
    assert done.returncode == status
    entries = sorted(json_lines(done), key=lambda entry: entry["file"])
    assert [entry["file"] for entry in entries] == list(map(str, paths))
    assert [entry["verdict"] for entry in entries] == verdicts.split()
    assert all(entry["branches"][0]["verdict"] == "unsat" for entry in entries if entry["branches"])


@pytest.mark.parametrize(
    "arguments",
    [
        ["check", "missing.slint"],
        ["check", "--frobnicate", "-"],
        ["check", "--timeout", "nan", "-"],
        ["check", "--engine", "z3", "-"],
        ["check"],
        ["chek"],
    ],
)
def test_a_wrong_call_is_one_line(arguments):
    done = sl_int(*arguments)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)


def test_the_time_out_is_for_each_file(tmp_path, still_clock):
    names = [str(path) for path in write(tmp_path, hard=ENDLESS, easy=SAT)]
    in_place = SimpleNamespace(run=lambda job, tell=None: job.run(Workbench(), tell))
    (_, hard), (_, easy) = check_files(names, [in_place], Options(timeout=9), strict=False)
    assert hard.proofs[0].reason.startswith("the time limit of 9 s was reached: ")
    assert (hard.seconds, easy.verdict, easy.seconds) == (pytest.approx(9), "sat", 0)


def test_the_flag_sets_the_time_out():
    [entry] = json_lines(sl_int("check", "--json", "--timeout", "0.2", "-", stdin=pigeonholes()))
    # On a slow machine, time is up before the file's questions are even listed.
    assert (entry["proofs"] or [entry])[0]["reason"].startswith("the time limit of 0.2 s was")


def test_the_counterexample_stands_under_its_prove():
    assert sl_int("check", "-", stdin=REFUTED).stdout.splitlines()[:5] == [
        "-:4:1: error[refuted]: this does not hold",
        ' 3 | t := s ++ "b"',
        '   | ------------- t = "ab"',
        ' 4 | prove t == "c"',
        '   | ^^^^^^^^^^^^^^ this fails for s = "a"',
    ]


def test_saved_forms_give_the_clean_result(tmp_path):
    text = REFUTED.replace('"a"', '"é"')
    forms = {
        "a clean é": text,
        "bom": text.encode("utf-8-sig"),
        "cr": text.replace("\n", "\r").rstrip(),
        "utf16": text.replace("\n", "\r\n").encode("utf-16"),
        "windows": text.encode("cp1252"),
        "zip": b"PK\3\4\x80\x81\0\0",
    }
    *good, binary = json_lines(sl_int("check", "--json", *write(tmp_path, **forms)))
    assert [entry["proofs"] for entry in good] == [good[0]["proofs"]] * 5
    assert [found["code"] for found in good[-1]["diagnostics"]] == ["encoding", "refuted"]
    assert [found["code"] for found in binary["diagnostics"]] == ["encoding"]


def test_huge_values_print():
    scaled = "".join(f"assert n{k + 1} == n{k} * 1{'0' * 1000}\n" for k in range(5))
    text = f'assert s == "{"a" * 100_000}" and n0 == 1\n{scaled}'
    shown = sl_int("check", "-", stdin=text).stdout
    assert "(100,000 characters)" in shown
    assert "(5,001 digits)" in shown
    whole = sl_int("check", "--json", "-", stdin=text).stdout
    assert f'"s": "{"a" * 100_000}"' in whole
    assert f'"n5": 1{"0" * 5000}' in whole


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_colour_and_a_progress_bar(tmp_path):
    import pty

    main, terminal = pty.openpty()
    command = [*COMMAND, "check", *write(tmp_path, a=SAT, b=pigeonholes())]
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""}
    missing = [b"\x1b[32m", b"checking"]
    with subprocess.Popen(command, stdout=terminal, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):
            while missing and (chunk := os.read(main, 4096)):
                shown += chunk
                missing = [sign for sign in missing if sign not in shown]
        process.kill()
    os.close(main)
    assert not missing
