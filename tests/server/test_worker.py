"""A job that goes wrong costs that job alone."""

import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import psutil
import pytest

from slint_server.analysis.answering.options import Options
from slint_server.worker.process import JobFailedError, Worker
from tests.server.mishaps import Mishap


@pytest.fixture(scope="module")
def worker():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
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
