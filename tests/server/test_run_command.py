"""`sl-int run`."""

import pytest

from tests.server.driver import json_lines, sl_int

PROGRAM = """input s: string
input n: int
input loud: bool
if loud { t := toUpper(s) } else { t := s }
prove length(t) < 4
assert length(t) == n
u := t ++ "!"
"""


def run(*arguments):
    return sl_int("run", "-", *arguments, stdin=PROGRAM)


def test_every_value_is_shown():
    done = run("s=a=b", "n=3", "loud=true")
    assert done.returncode == 0
    assert done.stdout.splitlines() == [
        'input   s = "a=b"',
        "input   n = 3",
        "input   loud = true",
        "line 4  enters the block",
        'line 4  t = "A=B"',
        "line 5  holds: prove length(t) < 4",
        'line 7  u = "A=B!"',
        "runs to the end",
    ]


def test_the_line_that_stops_is_named():
    done = run("s=", "n=-1", "loud=false")
    assert done.returncode == 1
    assert done.stdout.splitlines()[-1] == "stops at line 6: assert length(t) == n"


def test_literals_and_json():
    [entry] = json_lines(run("--json", "--literals", r's="abc\n"', "n=0", "loud=false"))
    values = {"s": "abc\n", "n": 0, "loud": False, "t": "abc\n"}
    assert entry == {"values": values, "stop": 6, "refuted": [5]}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["s=a", "n=1"], "no value for loud"),
        (["s=a", "n=one"], "`n` takes an integer"),
        (["t=a"], "`t` is not an input"),
        (["s"], "expected NAME=VALUE"),
    ],
)
def test_wrong_inputs(arguments, words):
    done = run(*arguments)
    assert done.returncode == 2
    assert words in done.stderr


@pytest.mark.parametrize("again", ["s", 's ++ "a"'], ids=["known", "given up"])
def test_a_call_that_does_not_return_is_no_failure(again):
    text = f"""fn f(s: string) {{ return s == "" ? s : f({again}) }}
input s: string
prove f(s) == "x"
t := f(s)
"""
    assert sl_int("run", "-", "s=a", stdin=text).stdout.splitlines()[1:] == [
        'line 3  a call did not return: prove f(s) == "x"',
        "a call did not return on line 4: f(s)",
    ]
