"""`sl-int check` on one Python file."""

from contextlib import suppress
from time import monotonic

from slint_dsl.python.claims import Found, find_claims, may_have_claims
from slint_dsl.python.reading.environment import Environment
from slint_server.analysis.answering.options import Options
from slint_server.analysis.api.report import Report
from slint_server.analysis.api.reporting import finished
from slint_server.analysis.python.findings import ClaimFindings
from slint_server.analysis.python.reporting import report_on_claims
from slint_server.cli.python.files import decide, named
from slint_server.cli.sources import Source, read_source
from slint_server.worker.jobs import WarmUp
from slint_server.worker.process import JobFailedError, Worker


def check_file(
    name: str,
    worker: Worker,
    options: Options,
    environment: Environment | None,
    claim: str | None,
    *,
    strict: bool,
    is_named: bool,
) -> tuple[Source, Report]:
    """A file that the user has not named, and that shows no trace of a claim, is not parsed."""
    started = monotonic()
    source = read_source(name)
    if source.decoded.failed:
        found = Found((), source.diagnostics[0])
    else:
        found = find_claims(source.text) if is_named or may_have_claims(source.text) else Found(())
    findings = ClaimFindings(source.sources, found)
    if not found.error and (claims := named(found.claims, claim)):
        # The start of a process is no part of any file's time.
        paused = monotonic()
        with suppress(JobFailedError):  # The next job will try again, and report it.
            worker.run(WarmUp(python=True))
        started += monotonic() - paused
        findings = decide(worker, source, claims, options, environment)
    report = report_on_claims(findings)
    return source, finished(report, seconds=monotonic() - started, strict=strict)
