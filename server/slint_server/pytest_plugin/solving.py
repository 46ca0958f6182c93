"""Asks the worker about claims, with modules found as the running tests find them."""

import os
import sys
from contextlib import suppress
from dataclasses import replace

from slint_dsl.python.claims import Claim
from slint_dsl.python.reading.environment import Environment
from slint_dsl.source.sources import Sources
from slint_server.analysis.answering.options import Options
from slint_server.analysis.python.findings import Call, ClaimAnswer, ClaimFindings
from slint_server.analysis.python.jobs import CheckClaims, SampleClaim
from slint_server.worker.jobs import WarmUp
from slint_server.worker.process import JobFailedError, Worker

_CALLS = 25
_SECONDS_FOR_CALLS = 10.0


class Solver:
    """One worker for a whole run. It starts when the first claim is decided."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._worker = Worker()

    def close(self) -> None:
        self._worker.close()

    def decide(self, sources: Sources, claim: Claim) -> ClaimAnswer:
        findings = ClaimFindings(sources)
        job = CheckClaims(
            sources, self._options, environment=_environment(), only=(claim.name,), fresh=True
        )
        try:
            self._worker.run(WarmUp(python=True))
            self._worker.run(job, findings.record)
        except JobFailedError as failure:
            return ClaimAnswer(claim, "unknown", reason=str(failure))
        return findings.answers[claim.name]

    def covering_calls(self, sources: Sources, claim: Claim) -> list[Call]:
        """Calls that cover its branches, and varied others, as far as they are found in time."""
        options = replace(self._options, timeout=min(self._options.timeout, _SECONDS_FOR_CALLS))
        job = SampleClaim(sources, options, claim.name, _CALLS, environment=_environment())
        calls: list[Call] = []
        with suppress(JobFailedError):
            self._worker.run(job, calls.append)
        # Where the model guesses, Hypothesis's strategies may not admit what the model does.
        return [call for call in calls if call.exact or not claim.is_hypothesis_test]


def _environment() -> Environment:
    """`sys.path` has what `conftest.py` files, `pythonpath` and `PYTHONPATH` have added."""
    own = Environment.of(sys.executable)
    folders = dict.fromkeys(map(os.path.realpath, [*sys.path, *own.packages]))
    standard = set(map(os.path.realpath, own.standard))
    return replace(own, packages=tuple(each for each in folders if each not in standard))
