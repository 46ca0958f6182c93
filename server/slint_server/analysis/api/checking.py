"""The public way to check a text, in the caller's own process."""

from os import PathLike
from threading import Lock
from time import monotonic

from slint_dsl.source.sources import Sources
from slint_server.analysis.answering.findings import Findings
from slint_server.analysis.answering.options import DEFAULT_TIMEOUT, Engine, Options
from slint_server.analysis.api.report import Report
from slint_server.analysis.api.reporting import finished, report_of
from slint_server.analysis.jobs.checking import Check
from slint_server.analysis.jobs.hinting import FindHints

_turn = Lock()
"""The engine is not safe for two threads at once."""


def check_source(
    text: str,
    *,
    timeout: float = DEFAULT_TIMEOUT,
    engine: Engine = "auto",
    strict: bool = False,
    path: str | PathLike[str] | None = None,
) -> Report:
    """Decides a `.slint` text: its verdict, each `prove` and each branch.

    `timeout` is in seconds, for all the questions together. `strict` makes warnings errors.
    `path` is where the text is saved, which its imports are relative to. That file is not read.
    Mistakes in the text and exhausted limits are part of the report; only a wrong argument raises.
    """
    from slint_server.analysis.workbench import Workbench

    if not isinstance(text, str):
        raise TypeError(f"expected the source text as a str, not {type(text).__name__}")
    options = Options(timeout=timeout, engine=engine)
    findings = Findings(Sources.of(text, path))
    with _turn:
        started = monotonic()
        bench = Workbench()
        Check(findings.sources, options).run(bench, findings.record)
        if job := FindHints.after(findings, options, spent=monotonic() - started):
            job.run(bench, findings.record_hint)
    report = report_of(findings, options.out_of_time)
    return finished(report, seconds=monotonic() - started, strict=strict)
