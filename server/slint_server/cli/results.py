"""A report as JSON, as text for people, and as an exit status."""

import json
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import asdict
from typing import Any

from slint_server.analysis.api.report import Outcome, Problem, Report, Witness
from slint_server.analysis.wording.display import abbreviated, counted, duration
from slint_server.cli.console import plain, styled, verdict
from slint_server.cli.excerpts import describe
from slint_server.cli.sources import Source, is_python

PASSED, FAILED, ERROR, UNKNOWN = 0, 1, 2, 3

NO_CLAIMS = "no claims; a claim is a function named `prove_…`, or a Hypothesis test of strings"

_MOST_VALUES = 20


def status_of(report: Report) -> int:
    statuses = {"error": ERROR, "unsat": FAILED, "refuted": FAILED, "unknown": UNKNOWN}
    verdicts = [report.verdict, *(proof.verdict for proof in report.proofs)]
    # A dead branch is only a warning.
    verdicts += [branch.verdict for branch in report.branches if branch.verdict == "unknown"]
    return worst({statuses.get(word, PASSED) for word in verdicts})


def worst(statuses: Collection[int]) -> int:
    return next((status for status in (ERROR, FAILED, UNKNOWN) if status in statuses), PASSED)


def as_json(name: str, report: Report) -> str:
    entry = {"file": name, **_answer(report), "seconds": round(report.seconds, 4)}
    if report.core is not None:
        entry |= {"core": report.core, "core_minimal": report.core_minimal}
    for key, outcomes in (("proofs", report.proofs), ("branches", report.branches)):
        entry[key] = list(map(_outcome, outcomes))
    entry["diagnostics"] = list(map(_problem, report.diagnostics))
    if report.imported_errors:
        entry["imported_errors"] = list(map(_problem, report.imported_errors))
    return json.dumps(entry)


def _outcome(outcome: Outcome) -> dict[str, Any]:
    entry = {"name": outcome.name, "line": outcome.line, "column": outcome.column}
    entry |= {**_answer(outcome), "call": outcome.call}
    return {key: value for key, value in entry.items() if value is not None}


def _problem(problem: Problem) -> dict[str, Any]:
    return asdict(problem, dict_factory=lambda pairs: {k: v for k, v in pairs if v is not None})


def _answer(answer: Report | Outcome) -> dict[str, Any]:
    entry: dict[str, Any] = {"verdict": answer.verdict, "engine": answer.engine}
    if answer.reason is not None:
        entry["reason"] = answer.reason
    if answer.witness is not None:
        entry["witness"] = dict(answer.witness)
    return entry


def has_no_claims(source: Source, report: Report) -> bool:
    return is_python(source.name) and report.verdict == "sat" and not report.proofs


def for_people(source: Source, report: Report, *, in_full: bool) -> str:
    """The diagnostics, then the verdict; `in_full`, also the witness and each `prove`."""
    if has_no_claims(source, report):
        return f"{plain(source.name)}: {NO_CLAIMS}"
    tally = Counter[str](proof.verdict for proof in report.proofs)
    details = [f"{count:,} {word}" for word, count in tally.items()]
    if report.branches:
        live = sum(branch.verdict == "sat" for branch in report.branches)
        details.append(f"{live:,} of {counted(len(report.branches), 'branch', 'branches')} live")
    solvers = {report.engine, *(entry.engine for entry in report.proofs + report.branches)}
    others = " and ".join(sorted(solvers - {"cefa"}))
    credit = f", with {others}" if others else ""
    time = styled(f"({duration(report.seconds)}{credit})", dim=True)
    # That a Python file is `sat` says only that it has no error.
    is_implied = is_python(source.name) and report.verdict == "sat"
    summary = ", ".join(details if is_implied else [verdict(report.verdict), *details])
    problems = describe(source, report.imported_errors + report.diagnostics)
    rows = [*problems, f"{plain(source.name)}: {summary} {time}"]
    if in_full:
        rows += _values(report.witness or {})
        rows += map(_proof, report.proofs)
    return "\n".join(rows)


def _proof(proof: Outcome) -> str:
    name = plain(f"{proof.name} is ") if proof.name else ""
    return f"  line {proof.line}: {name}{verdict(proof.verdict)}"


def _values(witness: Witness) -> Iterator[str]:
    for name in list(witness)[:_MOST_VALUES]:
        yield plain(f"  {name} = {abbreviated(witness[name], 100)}")
    if len(witness) > _MOST_VALUES:
        yield styled(f"  and {len(witness) - _MOST_VALUES:,} more; --json has them all", dim=True)


def totals(statuses: Counter[int]) -> str:
    words = {PASSED: "passed", FAILED: "failed", UNKNOWN: "unknown", ERROR: "with errors"}
    counts = ", ".join(f"{statuses[s]:,} {word}" for s, word in words.items() if statuses[s])
    return "\n" + styled(f"{counted(statuses.total(), 'file')}: {counts}", bold=True)
