"""The answers on claims, as diagnostics and as sentences."""

from collections.abc import Iterator, Sequence

from slint_dsl.python.claims import Claim
from slint_dsl.python.translation import UNKNOWN, Place
from slint_dsl.source.diagnostics import Diagnostic, Note, Span, error, warning
from slint_server.analysis.python.findings import Binding, Call, ClaimAnswer, ClaimFindings
from slint_server.analysis.python.wording import both_ends
from slint_server.analysis.wording.display import truncated
from slint_server.analysis.wording.prose import code

_MOST_VALUES = 12
_LONGEST_VALUE = 100
_LONGEST_CALL = 2_000


def diagnostics_of(findings: ClaimFindings) -> list[Diagnostic]:
    """Each lies in the checked text. An error that several claims share is given once."""
    if findings.found and findings.found.error:
        return [findings.found.error]
    return list(dict.fromkeys(filter(None, map(diagnostic_for, findings.in_order()))))


def errors_of(findings: ClaimFindings) -> list[Diagnostic]:
    """The mistakes for which the file, or some of its claims, cannot be checked."""
    return [x for x in diagnostics_of(findings) if x.severity == "error" and x.code != "refuted"]


def refusal_of(claim: Claim, mistake: Diagnostic) -> Diagnostic:
    """An error of the translator's, moved to the claim if it lies in another file."""
    if mistake.span.file is None:
        return mistake
    return error(claim.span, mistake.code, f"in {mistake.span.file}: {mistake.message}")


def diagnostic_for(answer: ClaimAnswer) -> Diagnostic | None:
    """What the user should be told of an answer; nothing if it is the good one."""
    claim, call = answer.claim, answer.call
    if answer.error:
        return answer.error
    if call and (raised := call.raised):
        span = _own_span(raised.stack, claim.span)
        notes = [Note(x.place.span, _assignment(x)) for x in trail(call)]
        if raised.stack[-1].span != span:
            notes.append(Note(raised.stack[-1].span, f"raises {_exception(call)}"))
        message = f"{truncated(call.text, _LONGEST_CALL)} raises {_exception(call)}"
        return error(span, "refuted", message, *notes)
    if answer.verdict == "unknown":
        stack = answer.gap.stack if answer.gap else ()
        span = _own_span(stack, claim.span)
        notes = [Note(x.span, "this has no model") for x in stack[-1:] if x.span != span]
        message = f"cannot tell whether `{claim.name}` holds: {answer.reason}"
        return warning(span, "unknown", message, *notes)
    if answer.vacuous:
        message = "no arguments reach an `assert` of this claim, so it says nothing"
        return warning(claim.span, "vacuous", message)
    return None


def summary_of(answer: ClaimAnswer) -> str:
    """One sentence on an answer."""
    name = code(answer.claim.name)
    if answer.error:
        return f"{name} cannot be checked: {answer.error.message}."
    if (call := answer.call) and call.raised:
        text = code(truncated(call.text, _LONGEST_CALL))
        return f"{name} is refuted: {text} raises {code(_exception(call))}."
    if answer.verdict == "unknown":
        return f"{name} is undecided: {answer.reason}."
    if answer.vacuous:
        return f"{name} says nothing: no arguments reach an `assert` of it."
    return f"{name} holds: no arguments make it raise."


def trail(call: Call) -> list[Binding]:
    """The few values that tell most about a call, in the order of execution.

    Those nearest to the claim come first, and among them the latest. A value that a callee only
    gives another name, as it does to its arguments, is left out.
    """
    news = list(enumerate(_news(call.bindings)))
    best = sorted(news, key=lambda pair: (pair[1].depth, -pair[0]))[:_MOST_VALUES]
    return [binding for _, binding in sorted(best)]


def _news(bindings: Sequence[Binding]) -> Iterator[Binding]:
    seen: set[str] = set()
    for binding in bindings:
        if binding.depth == 0 or binding.name == "return" or binding.value not in seen:
            yield binding
        seen.add(binding.value)


def _assignment(binding: Binding) -> str:
    value = both_ends(binding.value, _LONGEST_VALUE)
    return f"returns {value}" if binding.name == "return" else f"{binding.name} = {value}"


def _exception(call: Call) -> str:
    assert call.raised is not None
    text = call.raised.text.removesuffix("()").removesuffix(f"({UNKNOWN})")
    return both_ends(text, _LONGEST_VALUE * 2)


def _own_span(stack: Sequence[Place], otherwise: Span) -> Span:
    """The outermost place of a stack that lies in the checked text."""
    return next((place.span for place in stack if place.span.file is None), otherwise)
