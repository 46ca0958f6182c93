"""z3 as a second engine: the translation is exact, and the race ends both sides."""

import subprocess
import time

import pytest

from slint_dsl.smtlib.problem import read_problem
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.fallback import race
from slint_engine.fallback.string_theory import ask_z3
from slint_engine.operations.precedes import Precedes
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.solver import solve
from slint_engine.support import budget
from slint_engine.terms import build
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS, UNICODE_SCALARS, CharSet
from slint_engine.terms.result import Result
from slint_engine.terms.transducer import Rule, Transducer
from tests.generate.smtlib import random_problem

x, y = build.string_variable("x"), build.string_variable("str.len")
A, B = r.word("a"), r.word("b")
FIRST, SECOND = constructors.code_at(x, 0), constructors.code_at(x, 1)
EVEN_AS = r.automaton([0], [0], [(0, CharSet.of("a"), 1), (1, CharSet.of("a"), 0)])
COPY = Transducer((0,), ((0, ""),), (Rule(0, UNICODE_SCALARS, (0,), 0),))
GIVES_UP = Result(verdict="unknown", reason="too hard")


def member(*parts):
    return build.matches(x, r.sequence(*parts))


@pytest.mark.parametrize(
    ("formulas", "verdict"),
    [
        ([build.equal(build.concat(x, "a", y), build.concat(y, "b", x))], "unsat"),
        ([build.equal(build.concat(x, y), '\\u{41}"\0'), build.equal(t.Length(x), 6)], "sat"),
        ([build.equal(FIRST, 0x10FFFF), build.equal(SECOND, 0x20000)], "sat"),
        ([build.equal(t.Length(x), 50_000)], "sat"),
        ([build.equal(FIRST, 0xD800)], "unsat"),
        ([build.less_than(0x10FFFF, FIRST)], "unsat"),
        ([build.less_than(FIRST, SECOND), build.equal(x, "aa")], "unsat"),
        ([member(r.Chars(~CharSet.between(0, 0x1FFFF) - ~UNICODE_SCALARS))], "sat"),
        ([member(r.Chars(CharSet.between(0x30000, 0x30001)))], "unknown"),
        ([build.equal(x, "\U00030000")], "unknown"),
        (
            [build.equal(constructors.last_index_of("abab", x), 2), build.equal(t.Length(x), 2)],
            "sat",
        ),
        (
            [build.equal(constructors.last_index_of("abab", x), 0), build.equal(t.Length(x), 2)],
            "unsat",
        ),
        ([build.equal(constructors.count("aaaaa", x), 2), build.equal(x, "aa")], "sat"),
        ([member(EVEN_AS), build.equal(t.Length(x), 3)], "unsat"),
        ([member(r.AT_START, r.look_ahead(A), r.ANYTHING, B, r.AT_END)], "sat"),
        ([member(r.repeat(r.sequence(r.look_behind(A), B), 1))], "unsat"),
        ([build.equal(constructors.replace(x, r.repeat(A, 1), "b"), "ba")], "unknown"),
        ([build.equal(t.Apply(COPY, x), "a")], "unknown"),
    ],
)
def test_z3_answers_for_all_of_unicode_or_declines(formulas, verdict):
    result = ask_z3(formulas, UNICODE_SCALARS)
    assert result.verdict == verdict
    assert verdict != "sat" or all(evaluate(formula, result.witness) for formula in formulas)


def test_written_terms_read_back_with_the_same_values():
    samples = [{}, {"x": "ab", "y": "a", "z": "0", "i": 1, "p": True}, {"x": "aab1", "j": -2}]
    for seed in range(300):
        formulas = read_problem(random_problem(seed)).formulas
        writer = ScriptWriter(formulas, SMTLIB_CHARS)
        for formula in formulas:
            writer.require(writer.text(formula))
        again = read_problem("\n".join(writer.commands)).formulas
        for inputs in samples:
            values = [[evaluate(f, inputs) for f in side] for side in (formulas, again)]
            assert values[0] == values[1], seed


@pytest.fixture
def processes(monkeypatch):
    """The processes that the race starts."""
    started, start = [], subprocess.Popen

    def recording(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", recording)
    return started


def never_ends(formulas, **options):
    while budget.remaining() > 0:
        time.sleep(0.01)
    return GIVES_UP


def test_a_quick_answer_starts_no_process(processes, monkeypatch):
    monkeypatch.setattr(race, "HEAD_START", 60)
    assert solve([build.equal(x, "a")]).engine == "cefa"
    assert not processes


@pytest.mark.parametrize("ours", [never_ends, lambda formulas, **options: GIVES_UP])
def test_z3_answers_what_we_do_not(ours, monkeypatch):
    monkeypatch.setattr(race, "decide", ours)
    deep = build.equal(build.concat(x, x), "abab")
    for index in range(3_000):
        deep = t.And((deep, build.at_most(t.Length(x), 2 + index)))
    result = solve([deep, build.equal(t.Apply(COPY, y), "c")], timeout=60)
    assert (result.engine, result.witness) == ("z3", {"x": "ab", "str.len": "c"})


def test_cancelling_ends_z3(processes, monkeypatch):
    def cancelled_once_z3_runs(formulas, **options):
        while not processes:
            time.sleep(0.01)
        deadline.expire()
        return never_ends(formulas)

    monkeypatch.setattr(race, "decide", cancelled_once_z3_runs)
    with budget.time_limit(None) as deadline:
        assert solve([build.equal(x, "a")], timeout=None) == GIVES_UP
    assert processes[0].returncode not in (None, 0)


def test_cefa_never_asks_z3(processes):
    assert solve([Precedes(build.concat(x, y), x)], engine="cefa", timeout=1).engine == "cefa"
    assert not processes
