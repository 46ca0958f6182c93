"""`sl-int explain --line`: which question a line belongs to, and that no other is solved."""

import pytest

from slint_dsl.source.sources import Sources
from slint_server.analysis.answering.findings import Findings
from slint_server.analysis.answering.options import Options
from slint_server.analysis.jobs.checking import Check, Compile
from slint_server.analysis.workbench import Workbench
from tests.server.driver import sl_int
from tests.server.editor import pigeonholes

BLOCKS = """input n: int
if n < n {
  if n > 0 {
    a := 1
  }
}
if n > 0 {
  b := 2
}
prove n + 1 > n
prove n != 7
"""


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (4, "No input enters the block on line 2"),
        (8, "The file runs to its end"),
        (10, "The `prove` on line 10 holds"),
        (11, "The `prove` on line 11 is refuted, for example with `n = 7`"),
    ],
)
def test_a_line_is_explained_without_waiting_for_a_hard_one(line, words):
    done = sl_int("explain", "-", "--line", line, "--timeout", 10**6, stdin=BLOCKS + pigeonholes())
    assert (done.returncode, done.stdout[: len(words)]) == (0, words)


def test_only_the_questions_asked_for_are_answered():
    bench, sources, options = Workbench(), Sources(BLOCKS), Options()
    last = Compile(sources, options).run(bench, None).questions[-1]
    findings = Findings(sources)
    Check(sources, options, only=(last,)).run(bench, findings.record)
    assert [(a.question, a.word) for a in findings.in_order()] == [(last, "refuted")]
