"""Claims about loops that have no summary: invariants prove them, and runs refute them."""

from random import Random

import pytest

from slint_dsl.python.loops import induction
from slint_dsl.source.sources import Sources
from slint_engine.incremental.cache import Cache
from slint_server.analysis.python.deciding import Decision
from slint_server.analysis.python.methods import Methods
from slint_server.analysis.python.models import model_of
from tests.campaign import python, python_loops
from tests.campaign.faults import FaultError

(CHECK,) = python_loops.CHECKS

SQUEEZE = "out, last = '', None\nfor c in s:\n if c != last:\n  out += c\n last = c\n"
NESTING = (
    "depth = 0\nfor c in s:\n depth += (c == '(') - (c == ')')\n if depth < 0:\n  return\n"
    "if depth:\n return\n"
)


def source_of(body):
    return "def prove_it(s: str):\n " + body.replace("\n", "\n ") + "\n"


def answer(body):
    sources, cache = Sources(source_of(body)), Cache("cefa")
    decision = Decision(model_of(sources, "prove_it", None), cache)
    return Methods(decision, sources, None, cache).attempt()


@pytest.mark.parametrize(
    "body",
    [
        SQUEEZE + "assert '--' not in out",
        NESTING + "assert not s.endswith('(')",
        "old = None\nwhile old != s:\n old, s = s, s.replace('ab', '')\nassert 'ab' not in s",
        "out = ''\nfor w in s.split(','):\n if len(out + w) > 9:\n  break\n out += w\n"
        "assert len(out) < 10",
        "assert ',' not in max(s.split(','), key=len)",
        "assert ' ' not in ','.join(sorted(set(s.split())))",
        "assert len(set(s.split(','))) <= s.count(',') + 1",
        "assert 'Admin' not in set(s.lower().split(','))",
        "for k, v in dict(p.partition('=')[::2] for p in s.split('&')).items():\n"
        " assert '=' not in k",
    ],
)
def test_an_invariant_is_found(body):
    assert answer(body).verdict == "proved"


@pytest.mark.parametrize(
    "body",
    [
        SQUEEZE + "assert len(out) < 7",
        "assert len(sorted(s.split(','), key=len)) < 7",
        "for p in s.split(','):\n if p.isdecimal():\n  int(p)",
    ],
)
def test_a_counterexample_past_the_first_rounds_raises_in_cpython(body):
    found, namespace = answer(body), {}
    exec(source_of(body), namespace)
    assert found.verdict == "refuted"
    with pytest.raises((AssertionError, ValueError)) as raised:
        namespace["prove_it"](**found.call.arguments)
    assert raised.type.__name__ == found.call.raised.name


@pytest.mark.parametrize("seed", range(6))
def test_no_false_claim_is_proved(seed):
    CHECK.judge(CHECK.draw(Random(f"loops {seed}")))


def test_a_wrong_recurrence_is_found(monkeypatch):
    monkeypatch.setattr(induction, "either", lambda *_: False)
    source = (
        "def f(s, t, i, b, xs):\n    u = ''\n    for c in s:\n        u = c + u + c\n"
        "    return u, '', [], xs, 0, False, None, 0, 0, ''\n"
    )
    runs = [{"s": "a--b", "t": "", "i": 0, "b": False, "xs": []}]
    with pytest.raises(FaultError, match="a false claim is proved"):
        python_loops.planted(python.Problem(source, runs))
