"""What `--sl-int` changes in a run: which tests there are, how a claim runs, and the summary."""

import sys
from collections import Counter
from collections.abc import Generator
from functools import cache
from pathlib import Path

import pytest

from slint_dsl.python.claims import Claim
from slint_server.analysis.answering.options import Options
from slint_server.analysis.python.verdicts import summary_of
from slint_server.analysis.wording.display import counted
from slint_server.analysis.wording.prose import printable
from slint_server.pytest_plugin.collecting import ClaimsOnly, read_claims, without_parameters
from slint_server.pytest_plugin.replaying import OUR_BUG, confirm_proof, replay_counterexample
from slint_server.pytest_plugin.solving import Solver

# Properties of a test's report, which also reach the summary from other processes, and JUnit XML.
_VERDICT, _CALLS, _REMARK = "sl-int", "sl-int-calls", "sl-int-remark"


class Prover:
    """The hooks of the plug-in. It is registered only if the flag is given."""

    def __init__(self, config: pytest.Config) -> None:
        if sys.flags.optimize:
            raise pytest.UsageError("--sl-int needs `assert` statements, which python -O removes")
        try:
            self._solver = Solver(Options(timeout=config.getoption("--sl-int-timeout")))
        except ValueError as error:
            raise pytest.UsageError(f"--sl-int-timeout: {error}") from None
        config.add_cleanup(self._solver.close)
        self._strict = config.getoption("--sl-int-strict")
        self._read = cache(read_claims)
        self._reports: list[pytest.TestReport] = []

    @pytest.hookimpl(wrapper=True)
    def pytest_collect_file(
        self, file_path: Path, parent: pytest.Collector
    ) -> Generator[None, list[pytest.Collector], list[pytest.Collector]]:
        """Claims stand beside the code, so files of any name are searched for them."""
        collectors = yield
        # Doctests are collected by a kind of module that collects no functions.
        is_taken = any(
            isinstance(each, pytest.Module) and type(each).__name__ != "DoctestModule"
            for each in collectors
        )
        if file_path.suffix == ".py" and not is_taken:
            file = self._read(file_path)
            if file.claims or file.is_broken:
                return [*collectors, ClaimsOnly.from_parent(parent, path=file_path)]
        return collectors

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makeitem(
        self, collector: pytest.Module | pytest.Class, name: str, obj: object
    ) -> pytest.Function | None:
        if not callable(obj) or (claim := self._claim(collector, name)) is None:
            return None
        if not claim.is_hypothesis_test:
            stand_in = without_parameters(obj)
            return pytest.Function.from_parent(collector, name=name, callobj=stand_in)
        if collector.istestfunction(obj, name):
            return None  # pytest collects it anyway.
        return pytest.Function.from_parent(collector, name=name)

    def _claim(self, parent: object, name: str) -> Claim | None:
        if not isinstance(parent, pytest.Module):
            return None
        return self._read(parent.path).claims.get(name)

    @pytest.hookimpl(wrapper=True)
    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> Generator[None, object, object]:
        """Decides a claim before pytest runs it: its stand-in, or Hypothesis's own search."""
        __tracebackhide__ = True
        claim = self._claim(pyfuncitem.parent, pyfuncitem.originalname)
        is_proved = claim is not None and self._decide(pyfuncitem, claim)
        try:
            return (yield)
        except Exception as error:
            if is_proved:
                cause = "an `@example` outside its strategies, a deadline or a health check"
                error.add_note(f"SL_int proved this test. Unless it fails for {cause}:")
                error.add_note(OUR_BUG)
            raise

    def _decide(self, item: pytest.Function, claim: Claim) -> bool:
        """Whether the claim is proved. Raises what fails or skips its test."""
        __tracebackhide__ = True
        sources, function = self._read(item.path).sources, getattr(item.module, claim.name)
        answer = self._solver.decide(sources, claim)
        item.user_properties.append((_VERDICT, answer.verdict))
        if answer.verdict == "error":
            pytest.fail(printable(summary_of(answer)), pytrace=False)
        if answer.verdict == "refuted" and answer.call:
            replay_counterexample(function, claim, answer.call)
        if answer.verdict == "unknown" or answer.vacuous:
            item.user_properties.append((_REMARK, remark := printable(summary_of(answer))))
            if self._strict:
                pytest.fail(remark, pytrace=False)
            if not (claim.is_hypothesis_test or answer.vacuous):
                pytest.skip(f"unknown: {printable(answer.reason or '')}")
            return False
        calls = self._solver.covering_calls(sources, claim)
        confirm_proof(function, claim, calls)
        item.user_properties.append((_CALLS, len(calls)))
        return True

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when == "call" and _VERDICT in dict(report.user_properties):
            self._reports.append(report)

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if not self._reports:
            return
        terminalreporter.section("SL_int")
        verdicts, calls = Counter[object](), 0
        for report in self._reports:
            properties = dict(report.user_properties)
            verdict = properties[_VERDICT]
            is_contested = verdict == "proved" and report.failed and _REMARK not in properties
            verdicts["proved but failed" if is_contested else verdict] += 1
            calls += int(str(properties.get(_CALLS, 0)))
            if _REMARK in properties:
                terminalreporter.line(f"{report.location[0]}: {properties[_REMARK]}", yellow=True)
        tally = ", ".join(f"{count:,} {verdict}" for verdict, count in verdicts.items())
        confirmed = f"; the proofs held on {counted(calls, 'call')} in CPython" if calls else ""
        terminalreporter.line(tally + confirmed)
