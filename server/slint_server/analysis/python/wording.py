"""Places and reasons in words, for those who wrote Python and have seen no `.slint`."""

from slint_dsl.python.translation import Place
from slint_server.analysis.python.findings import Gap


def where(place: Place, checked: str = "") -> str:
    """As in `uploads.py, line 3`. `checked` is what to call the checked file."""
    file = place.span.file or checked
    return f"{file}, line {place.line}" if file else f"line {place.line}"


def gap_reason(gap: Gap, checked: str) -> str:
    advice = f"; {gap.advice}" if gap.advice else ""
    return f"no model of {gap.construct} ({where(gap.stack[-1], checked)}){advice}"


def solver_reason(reason: str) -> str:
    return reason
