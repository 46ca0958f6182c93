"""A job that goes wrong costs that job alone."""

import os
import pickle
import subprocess
import sys
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from queue import SimpleQueue

import psutil
import pytest

from slint_dsl.python.claims import find_claims
from slint_dsl.source.sources import Sources
from slint_server.analysis.answering.options import Options
from slint_server.analysis.jobs.checking import Check
from slint_server.worker.batching import batched
from slint_server.worker.claims import Attempts
from slint_server.worker.process import JobFailedError, Worker
from slint_server.worker.starting import warm_up_for
from tests.server.mishaps import FatalClaims, Mishap


@pytest.fixture(scope="module")
def worker():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path(__file__).parents[2]), prepend=os.pathsep)
        worker = Worker(memory_limit=300_000_000)
        yield worker
        worker.close()


@pytest.mark.parametrize(
    ("job", "cancel", "reason", "survives"),
    [
        (Mishap("work"), True, "cancelled", True),
        (Mishap("bug"), False, "internal error.*KeyError", True),
        (Mishap("hang"), True, "cancelled", False),
        (Mishap("hang", Options(timeout=0.1)), False, "time limit of 0.1 s", False),
        (Mishap("swell"), False, "out of memory", False),
        (Mishap("crash"), False, "ended unexpectedly", False),
    ],
)
def test_mishap(worker, job, cancel, reason, survives):
    process, news = worker.run(Mishap("none")), []
    with pytest.raises(JobFailedError, match=reason):
        worker.run(job, news.append, lambda: cancel)
    assert news == ["begun"]
    assert (worker.run(Mishap("none")) == process) == survives


def test_a_process_that_dies_between_jobs_costs_nothing(worker):
    process = worker.run(Mishap("none"))
    psutil.Process(process).kill()
    assert worker.run(Mishap("none")) != process


@dataclass(frozen=True)
class SwollenChild:
    options: Options = field(default_factory=Options)

    def run(self, bench, tell):
        hoard = "import sys; hoard = b'x' * 320_000_000; sys.stdin.read()"
        with subprocess.Popen([sys.executable, "-c", hoard], stdin=subprocess.PIPE) as child:
            child.wait()


def test_a_child_counts_towards_the_memory_limit(worker):
    with pytest.raises(JobFailedError, match="out of memory"):
        worker.run(SwollenChild())


def test_a_claim_that_kills_the_worker_costs_no_other_its_answer(worker):
    names = tuple(f"prove_{x}" for x in ("first", "fatal", "second", "fatal_too", "last"))
    text = "".join(f"def {name}(s: str):\n    assert s != '{name}'\n" for name in names)
    job, answers = FatalClaims(Sources(text), Options(), only=names), []
    attempts = Attempts(job, find_claims(text).claims, answers.append)
    for attempt in attempts.jobs():
        with attempts.guard():
            worker.run(attempt, attempts.take)
    assert sorted(answer.claim.name for answer in answers) == sorted(names)
    for answer in answers:
        if "fatal" in answer.claim.name:
            assert (answer.verdict, "ended unexpectedly" in answer.reason) == ("unknown", True)
        else:
            assert answer.verdict == "refuted"


@dataclass(frozen=True)
class LoadedModules:
    options: Options = field(default_factory=Options)

    def run(self, bench, tell):
        return set(sys.modules)


@pytest.mark.usefixtures("worker")
def test_the_worker_needs_no_textx_for_a_text_that_its_parent_has_read(monkeypatch):
    monkeypatch.setattr("slint_server.worker.starting._PATIENCE", None)
    text = 'input s: string\nif s != "" { prove not contains(htmlEscape(s), "<") }'
    with closing(Worker()) as fresh:
        warm_up_for(text, fresh)
        news = []
        fresh.run(Check(Sources(text), Options()), news.append)
        assert [answer.word for answer in news[1:]] == ["sat", "sat", "proved"]
        assert "textx" not in fresh.run(LoadedModules())


def test_batched_news_keeps_its_order_and_waits_for_no_other():
    sent = SimpleQueue()
    with batched(sent.put) as tell:
        tell("alone")
        assert sent.get(timeout=60) == ["alone"]
        for number in range(1000):
            tell(number)
    assert [news for _ in range(sent.qsize()) for news in sent.get()] == list(range(1000))


def test_news_that_cannot_be_sent_fails_the_job():
    with pytest.raises(TypeError, match="pickle"), batched(pickle.dumps) as tell:
        tell(news for news in ())
