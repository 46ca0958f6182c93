"""Checking after an edit gives what a fresh check gives, and solves only what the edit touches."""

import re
from random import Random

import pytest

from slint_dsl.source.sources import Sources
from slint_server import check_source
from slint_server.analysis.answering.carry_over import earlier_witnesses
from slint_server.analysis.answering.findings import Findings
from slint_server.analysis.answering.options import Options
from slint_server.analysis.api.reporting import report_of
from slint_server.analysis.jobs.checking import Check, LearnCores
from slint_server.analysis.workbench import Workbench
from tests.server.edits import START, edited

pytestmark = pytest.mark.usefixtures("still_clock")

OPTIONS = Options(engine="cefa")

PROGRAM = """input a, b: string
input n: int
t := htmlEscape(a)
assert length(a) >= 3
assert contains(a, "z")
assert length(b) + n + length(trim(b)) == 7
prove length(t) >= 3
prove not contains(b, "x")
if n > 9 { } else { }
"""


class Session:
    def __init__(self):
        self.bench, self.earlier = Workbench(), ()

    def save(self, text):
        """The report, and how often the solver was called for it."""
        cache, findings = self.bench.cache("cefa"), Findings(Sources(text))
        before = cache.solved
        Check(findings.sources, OPTIONS, self.earlier).run(self.bench, findings.record)
        calls = cache.solved - before
        closed = [answer.question for answer in findings.in_order() if answer.verdict == "unsat"]
        LearnCores(findings.sources, OPTIONS, tuple(closed)).run(self.bench, None)
        self.earlier = earlier_witnesses(findings)
        return report_of(findings, "no answer"), calls


def verdicts(report):
    codes = [(problem.line, problem.column, problem.code) for problem in report.diagnostics]
    return report.verdict, report.core, [e.verdict for e in report.proofs + report.branches], codes


def test_incremental_equals_fresh():
    random, session, text, seen = Random(0), Session(), START, set()
    for _ in range(120):
        text = edited(text, random)
        report, _ = session.save(text)
        assert verdicts(report) == verdicts(check_source(text, engine="cefa")), text
        seen |= {report.verdict, *(entry.verdict for entry in report.proofs)}
    assert seen == {"sat", "unsat", "proved", "refuted"}


@pytest.mark.parametrize(
    ("old", "new", "calls"),
    [
        ("input n", "// a comment\n\ninput n", 0),
        (r"\ba\b", "renamed", 0),
        (r"\b([abnt])\b", r"\1\1", 0),
        (r"(assert length\(a.*\n)(assert.*\n)", r"\2\1", 0),
        (r"(prove length.*\n)(prove.*\n)", r"\2\1", 0),
        # The witness still holds, and the proof rests on another line.
        (r'contains\(a, "z"\)', "contains(a, /[y-z]/)", 0),
        (r'contains\(a, "z"\)', 'contains(a, "yyyy")', 1),
        (r'contains\(b, "x"\)', 'contains(b, "yy")', 1),
    ],
)
def test_cost_of_an_edit(old, new, calls):
    session = Session()
    session.save(PROGRAM)
    report, made = session.save(re.sub(old, new, PROGRAM))
    assert sorted(proof.verdict for proof in report.proofs) == ["proved", "refuted"]
    assert made == calls


def test_a_witness_that_still_holds_stays():
    session = Session()
    loose, tight = (f"input s: string\nassert length(s) >= {n}" for n in (1, 5))
    session.save(loose)
    witness = session.save(tight)[0].witness
    assert session.save(loose)[0].witness == witness
    assert session.save(loose.replace("s:", "u:").replace("(s)", "(u)"))[0].witness == {
        "u": witness["s"]
    }


def test_an_input_may_change_its_type():
    session = Session()
    session.save("input x: int\nassert x == 1")
    assert session.save("input x: bool\nassert x")[0].witness["x"] is True
