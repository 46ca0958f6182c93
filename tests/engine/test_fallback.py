"""z3 and cvc5 as peers: the translation is exact, no peer is trusted, and none is left running."""

import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import psutil
import pytest

from slint_dsl.smtlib.problem import read_problem
from slint_engine import constructors, solver
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.fallback import race, supervision
from slint_engine.fallback.string_theory import judge
from slint_engine.fallback.translation import translate
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.solver import solve
from slint_engine.support import budget
from slint_engine.terms import build
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS, UNICODE_SCALARS, CharSet
from slint_engine.terms.result import Result
from slint_engine.terms.transducer import Rule, Transducer
from slint_server import check_source
from tests.generate.smtlib import random_problem

x, y = build.string_variable("x"), build.string_variable("str.len")
A, B = r.word("a"), r.word("b")
FIRST, SECOND = constructors.code_at(x, 0), constructors.code_at(x, 1)
EVEN_AS = r.automaton([0], [0], [(0, CharSet.of("a"), 1), (1, CharSet.of("a"), 0)])
COPY = Transducer((0,), ((0, ""),), (Rule(0, UNICODE_SCALARS, (0,), 0),))
GIVES_UP = Result(verdict="unknown", reason="too hard")
FAULTS = Path(__file__).parent.parent / "cases" / "faults"

needs_cvc5 = pytest.mark.skipif(not find_spec("cvc5"), reason="cvc5 has no wheel here")


def member(*parts):
    return build.matches(x, r.sequence(*parts))


@pytest.mark.parametrize("peer", ["z3", pytest.param("cvc5", marks=needs_cvc5)])
@pytest.mark.parametrize(
    ("formulas", "verdict"),
    [
        ([build.equal(build.concat(x, "a", y), build.concat(y, "b", x))], "unsat"),
        ([build.equal(build.concat(x, y), '\\u{41}"\0'), build.equal(t.Length(x), 6)], "sat"),
        ([build.equal(FIRST, 0x10FFFF), build.equal(SECOND, 0x20000)], "sat"),
        ([build.equal(FIRST, 0xD800)], "unsat"),
        ([build.less_than(0x10FFFF, FIRST)], "unsat"),
        ([build.less_than(FIRST, SECOND), build.equal(x, "aa")], "unsat"),
        ([member(r.Chars(~CharSet.between(0, 0x1FFFF) - ~UNICODE_SCALARS))], "sat"),
        ([member(r.Chars(CharSet.between(0x30000, 0x30001)))], "inexpressible"),
        ([build.equal(x, "\U00030000")], "inexpressible"),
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
        ([build.equal(constructors.replace(x, r.repeat(A, 1), "b"), "ba")], "inexpressible"),
        ([build.equal(t.Apply(COPY, x), "a")], "inexpressible"),
    ],
)
def test_a_peer_answers_for_all_of_unicode_or_is_not_asked(peer, formulas, verdict):
    translation, others = translate(formulas, UNICODE_SCALARS)
    if verdict == "inexpressible":
        assert (translation, others) == (None, formulas)
        return
    [(_, (said, model))] = supervision.replies([peer], translation.request)
    assert said == verdict
    assert said != "sat" or all(evaluate(f, translation.witness(model)) for f in formulas)


def test_a_long_string_of_z3s_model_is_spelled_out():
    translation, _ = translate([build.equal(t.Length(x), 50_000)], UNICODE_SCALARS)
    [(_, (_, model))] = supervision.replies(["z3"], translation.request)
    assert len(translation.witness(model)["x"]) == 50_000


SAT, FALSE_SAT, UNSAT = ("sat", {"v0": "a"}), ("sat", {"v0": "b"}), ("unsat", {})
UNKNOWN, ABSENT = ("unknown", {}), ("absent", {})


@pytest.mark.parametrize(
    ("z3", "cvc5", "verdict", "engine", "reason"),
    [
        (UNSAT, UNSAT, "unsat", "z3", None),
        (UNSAT, SAT, "sat", "cvc5", None),
        (SAT, UNSAT, "sat", "z3", None),
        (UNKNOWN, SAT, "sat", "cvc5", None),
        (FALSE_SAT, SAT, "sat", "cvc5", None),
        (FALSE_SAT, FALSE_SAT, "unknown", "cefa", None),
        (UNKNOWN, ABSENT, "unknown", "cefa", None),
        (UNSAT, UNKNOWN, "unknown", "cefa", "z3 answers unsat"),
        (UNSAT, FALSE_SAT, "unknown", "cefa", "z3 answers unsat"),
        (UNKNOWN, UNSAT, "unknown", "cefa", "cvc5 answers unsat"),
        (UNSAT, ABSENT, "unknown", "cefa", "cvc5 is not installed"),
    ],
)
def test_what_two_replies_establish_in_either_order(z3, cvc5, verdict, engine, reason):
    translation, _ = translate([build.equal(x, "a")], UNICODE_SCALARS)
    replies = [("z3", z3), ("cvc5", cvc5)]
    for order in (replies, replies[::-1]):
        result = judge(translation, order, lambda _: None)
        assert (result.verdict, result.engine) == (verdict, engine)
        assert result.witness == ({"x": "a"} if verdict == "sat" else {})
        assert reason in result.reason if reason else result.reason is None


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


def gives_up(formulas, **options):
    return GIVES_UP


def test_a_quick_answer_starts_no_process(processes, monkeypatch):
    monkeypatch.setattr(race, "HEAD_START", 60)
    assert solve([build.equal(x, "a")]).engine == "cefa"
    assert not processes


@pytest.mark.parametrize("ours", [never_ends, gives_up])
def test_a_peer_answers_what_we_do_not(ours, monkeypatch):
    monkeypatch.setattr(race, "decide", ours)
    deep = build.equal(build.concat(x, x), "abab")
    for index in range(3_000):
        deep = t.And((deep, build.at_most(t.Length(x), 2 + index)))
    result = solve([deep, build.equal(t.Apply(COPY, y), "c")], timeout=60)
    assert result.engine != "cefa" and result.witness == {"x": "ab", "str.len": "c"}


@needs_cvc5
def test_the_unsat_that_z3_gets_wrong_is_answered_by_cvc5(monkeypatch):
    monkeypatch.setattr(race, "decide", gives_up)
    formulas = read_problem((FAULTS / "z3_wrong_unsat.smt2").read_text("utf-8")).formulas
    result = solve(formulas, timeout=None, alphabet=SMTLIB_CHARS)
    assert result.verdict == "sat" and all(evaluate(f, result.witness) for f in formulas)


@needs_cvc5
def test_the_claim_that_z3_wrongly_proves_is_refuted():
    report = check_source((FAULTS / "false_proof.slint").read_text("utf-8"), timeout=600)
    assert [proof.verdict for proof in report.proofs] == ["refuted"]


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Replaces a solver's module in the peers' processes. Gives the file that gets their pid."""

    def write(name, code):
        pid = tmp_path / f"{name}.pid"
        note = f"import os, pathlib\npathlib.Path({str(pid)!r}).write_text(str(os.getpid()))\n"
        (tmp_path / f"{name}.py").write_text(note + code)
        return pid

    monkeypatch.syspath_prepend(tmp_path)
    return write


# Like cvc5, it never lets another thread of its process run.
HANGS = "import itertools\nsum(itertools.repeat(0))"
CLASH = [build.equal(x, "a"), build.equal(x, "b")]


def once_running(pid_file):
    while not (pid_file.exists() and pid_file.read_text()):
        time.sleep(0.01)
    return psutil.Process(int(pid_file.read_text()))


def assert_ends(process):
    """Waits far longer than it takes. A zombie has ended, but has no parent to collect it."""
    for _ in range(6_000):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.01)
    process.kill()
    pytest.fail("a peer was left running")


@pytest.mark.parametrize(
    ("code", "remark"),
    [
        ("raise ImportError", " (cvc5 is not installed, or does not load)"),
        ("raise OSError", " (cvc5 is not installed, or does not load)"),
        ("os._exit(1)", ""),
        (f"hoard = b'x' * {supervision.MEMORY_LIMIT}\n{HANGS}", ""),
    ],
    ids=["absent", "broken", "dies", "too large"],
)
def test_without_cvc5_only_a_sat_counts(code, remark, stand_in, monkeypatch):
    stand_in("cvc5", code)
    monkeypatch.setattr(race, "decide", gives_up)
    assert solve(CLASH[:1], timeout=None).witness == {"x": "a"}
    reason = f"z3 answers unsat, but no second solver confirms it{remark}; too hard"
    assert solve(CLASH, timeout=None) == Result(verdict="unknown", reason=reason)


@needs_cvc5
@pytest.mark.parametrize("code", ["os._exit(1)", HANGS], ids=["dies", "hangs"])
def test_cvc5_answers_what_z3_does_not(code, stand_in, monkeypatch):
    stand_in("z3", code)
    monkeypatch.setattr(race, "decide", gives_up)
    assert solve(CLASH[:1], timeout=None) == Result(
        verdict="sat", witness={"x": "a"}, engine="cvc5"
    )


@pytest.mark.parametrize("ours", [Result(verdict="unsat"), GIVES_UP], ids=["ends", "runs out"])
def test_our_search_goes_on_after_a_lone_unsat(ours, stand_in, monkeypatch):
    pid, consultations, peers = stand_in("cvc5", HANGS), [], []
    start = race._Consultation.start
    monkeypatch.setattr(race._Consultation, "start", lambda c: (consultations.append(c), start(c)))

    def ends_once_z3_has_replied(formulas, **options):
        peers.append(once_running(pid))
        while not consultations[0]._result.reason:
            time.sleep(0.01)
        budget.check()
        deadline.expire()
        return ours

    monkeypatch.setattr(race, "decide", ends_once_z3_has_replied)
    with budget.time_limit(None) as deadline:
        result = solve(CLASH, timeout=None)
    assert result.verdict == ours.verdict
    assert result is ours or result.reason.startswith("z3 answers unsat")
    assert_ends(*peers)


@pytest.mark.parametrize("killed", ["the caller", "the supervisor"])
def test_no_peer_outlives_a_killed_parent(killed, stand_in, tmp_path):
    if killed == "the supervisor" and sys.platform != "linux":
        pytest.skip("only Linux ends a process with its parent")
    pids = [stand_in(name, HANGS) for name in ("z3", "cvc5")]
    program = (
        "import sys; from slint_engine.fallback import race; from slint_engine import *\n"
        f"sys.path.insert(0, {str(tmp_path)!r})\n"
        "race.decide = lambda *_, **__: Result(verdict='unknown')\n"
        "solve([equal(string_variable('x'), 'a')], timeout=None)"
    )
    with subprocess.Popen([sys.executable, "-c", program]) as caller:
        peers = list(map(once_running, pids))
        supervisor = peers[0].parent()
        (caller if killed == "the caller" else supervisor).kill()
    for process in (*peers, supervisor):
        assert_ends(process)


def test_cefa_never_asks_a_peer(processes, monkeypatch):
    monkeypatch.setattr(solver, "decide", gives_up)
    assert solve(CLASH, engine="cefa") == GIVES_UP
    assert not processes
