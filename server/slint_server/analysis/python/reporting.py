"""The findings on a Python file as a report."""

from slint_dsl.source.positions import LineIndex
from slint_server.analysis.api.report import Outcome, Report
from slint_server.analysis.api.reporting import problems
from slint_server.analysis.python.findings import ClaimFindings
from slint_server.analysis.python.verdicts import diagnostics_of, errors_of


def report_on_claims(findings: ClaimFindings) -> Report:
    """A claim with an error has no outcome, and makes the file's verdict `error`."""
    text = findings.sources.text
    lines = LineIndex(text)
    proofs = []
    for answer in findings.in_order():
        if answer.verdict != "error":
            call = answer.call if answer.verdict == "refuted" else None
            outcome = Outcome(
                name=answer.claim.name,
                line=answer.claim.line,
                column=lines.position(answer.claim.span.start)[1] + 1,
                verdict=answer.verdict,
                engine=answer.engine,
                witness=call.arguments if call else None,
                call=call.text if call else None,
                reason=answer.reason,
            )
            proofs.append(outcome)
    failed = bool(errors_of(findings))
    return Report(
        verdict="error" if failed else "sat",
        witness=None if failed else {},
        proofs=tuple(proofs),
        diagnostics=problems(text, diagnostics_of(findings), findings.files),
    )
