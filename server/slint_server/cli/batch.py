"""Checks many files, each in a worker, so that one that hangs or swells costs that file alone."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from queue import Empty, SimpleQueue
from time import monotonic
from typing import TYPE_CHECKING

import click

from slint_server.analysis.answering.findings import Findings
from slint_server.analysis.answering.options import Options
from slint_server.analysis.api.report import Report
from slint_server.analysis.api.reporting import finished, problems, report_of
from slint_server.analysis.jobs.checking import Check
from slint_server.analysis.jobs.hinting import FindHints
from slint_server.cli.sources import Source, is_python, is_smtlib, read_source
from slint_server.worker.jobs import CheckSmtlib, WarmUp
from slint_server.worker.process import JobFailedError, Worker
from slint_server.worker.starting import warm_up_for

if TYPE_CHECKING:
    from slint_dsl.python.reading.environment import Environment


def check_files(
    names: Sequence[str],
    workers: Sequence[Worker],
    options: Options,
    *,
    strict: bool,
    environment: Environment | None = None,
    claim: str | None = None,
    unnamed: Container[str] = (),
) -> Iterator[tuple[Source, Report] | click.UsageError]:
    """The report on each file as it is done, or the reason why it could not be read.

    `environment` and `claim` are for Python files. The `unnamed` ones were found in a folder.
    """
    waiting = deque(names)
    done: SimpleQueue[tuple[Source, Report] | Exception] = SimpleQueue()

    def check(name: str, worker: Worker) -> tuple[Source, Report]:
        if not is_python(name):
            return _check_file(name, worker, options, strict=strict, is_alone=len(names) == 1)
        from slint_server.cli.python.check import check_file

        return check_file(
            name, worker, options, environment, claim, strict=strict, is_named=name not in unnamed
        )

    def serve(worker: Worker) -> None:
        while True:
            try:
                name = waiting.popleft()
            except IndexError:
                return
            try:
                done.put(check(name, worker))
            except Exception as error:
                done.put(error)

    for worker in workers:
        threading.Thread(target=serve, args=(worker,), daemon=True).start()
    try:
        for _ in names:
            outcome = _next(done)
            if isinstance(outcome, Exception) and not isinstance(outcome, click.UsageError):
                raise outcome
            yield outcome
    finally:
        waiting.clear()


def _next(
    done: SimpleQueue[tuple[Source, Report] | Exception],
) -> tuple[Source, Report] | Exception:
    while True:
        try:
            # On Windows, Ctrl-C does not interrupt a wait without an end.
            return done.get(timeout=0.1)
        except Empty:
            pass


def _check_file(
    name: str, worker: Worker, options: Options, *, strict: bool, is_alone: bool
) -> tuple[Source, Report]:
    started = monotonic()
    source = read_source(name)
    if source.decoded.failed:
        return source, Report(
            verdict="error", diagnostics=problems(source.text, source.diagnostics)
        )
    findings = Findings(source.sources)
    try:
        # The start of a process is no part of any file's time.
        paused = monotonic()
        if is_alone and not is_smtlib(name):
            warm_up_for(source.text, worker)
        else:
            worker.run(WarmUp(smtlib=is_smtlib(name)))
        started += monotonic() - paused
        if is_smtlib(name):
            report = worker.run(CheckSmtlib(source.text, options))
        else:
            worker.run(Check(findings.sources, options, fresh=True), findings.record)
            if job := FindHints.after(findings, options, spent=monotonic() - started):
                with suppress(JobFailedError):
                    worker.run(job, findings.record_hint)
            report = report_of(findings, options.out_of_time)
    except JobFailedError as failure:
        report = report_of(findings, str(failure))
    found = problems(source.text, source.diagnostics) + report.diagnostics
    report = replace(report, diagnostics=found)
    return source, finished(report, seconds=monotonic() - started, strict=strict)
