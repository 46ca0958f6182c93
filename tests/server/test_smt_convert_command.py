"""`sl-int convert`: the text goes to standard output, and a refusal to standard error."""

import pytest
from click.testing import CliRunner

from slint_server.cli.convert import command


def convert(path, text, target):
    path.write_text(text, encoding="utf-8")
    return CliRunner().invoke(command, [str(path), "--to", target], catch_exceptions=False)


def test_there_and_back(tmp_path):
    source = 'input né: string\n\nassert length(né) == 2\nprove né != "é\\""\n'
    script = convert(tmp_path / "a.slint", source, "smt2").stdout
    assert '(assert (= |né| "\\u{e9}"""))' in script
    assert convert(tmp_path / "a.smt2", script, "slint").stdout == source.replace("né", "n_")


@pytest.mark.parametrize(
    ("name", "text", "target", "words"),
    [
        ("a.slint", 'input s: string\nassert reverse(s) == "a"', "smt2", "a.slint:2:1"),
        ("a.slint", "assert (", "smt2", "syntax"),
        ("a.smt2", "(declare-const r Real)", "slint", "reals"),
        ("a.smt2", "", "smt2", "already"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, name, text, target, words):
    result = convert(tmp_path / name, text, target)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr
