"""`sl-int witnesses` on a Python file."""

import json
from dataclasses import replace
from time import monotonic
from typing import NoReturn

from slint_dsl.python.claims import Claim
from slint_dsl.python.reading.environment import Environment
from slint_server.analysis.answering.options import Options
from slint_server.analysis.python.findings import Call
from slint_server.analysis.python.jobs import FindRefusals, SampleClaim
from slint_server.cli.console import plain, say, say_python, styled
from slint_server.cli.programs import give_up
from slint_server.cli.python.files import only_one, open_claims, refuse
from slint_server.cli.results import FAILED, PASSED
from slint_server.worker.process import JobFailedError, Worker

_LEAST_SECONDS = 0.5


def witnesses(
    worker: Worker,
    file: str,
    name: str | None,
    line: int | None,
    count: int,
    options: Options,
    environment: Environment | None,
    *,
    as_json: bool,
) -> NoReturn:
    """Prints calls of each chosen claim. With `line`, they are counterexamples."""
    ends = monotonic() + options.timeout
    source, claims = open_claims(file, name, line)
    if as_json:
        only_one(claims)  # An object of arguments does not say whose they are.
    shown: list[Call] = []

    def show(call: Call) -> None:
        shown.append(call)
        say_python(json.dumps(call.arguments) if as_json else _row(call))

    def sample(claim: Claim, seconds: float) -> str | None:
        share = replace(options, timeout=max(seconds, _LEAST_SECONDS))
        job = SampleClaim(
            source.sources, share, claim.name, count, line is not None, environment=environment
        )
        try:
            return worker.run(job, show)
        except JobFailedError as failure:
            return str(failure)

    names = tuple(claim.name for claim in claims)
    try:
        errors = worker.run(FindRefusals(source.sources, options, names, environment=environment))
    except JobFailedError as failure:
        raise give_up(file, str(failure)) from None
    if errors:
        raise refuse(source, errors)
    doubts = [sample(x, (ends - monotonic()) / (len(claims) - i)) for i, x in enumerate(claims)]
    if doubt := next(filter(None, doubts), None):
        raise give_up(file, f"some arguments may be missing: {doubt}")
    if not shown:
        lack = "no arguments pass its strategies" if line is None else "it has no counterexample"
        say(plain(f"{file}: `{claims[0].name}`: {lack}"), err=True)
    raise SystemExit(PASSED if shown else FAILED)


def _row(call: Call) -> str:
    if call.raised:
        return plain(call.text) + styled(f"  # raises {call.raised.name}", dim=True)
    if call.gap:
        return plain(call.text) + styled(f"  # no model of {call.gap.construct}", dim=True)
    return plain(call.text)
