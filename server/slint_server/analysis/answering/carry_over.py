"""Carries witnesses over an edit, so that those that still hold stay as they are.

A hint is only a guess at which question and which input is which. It is replayed before it counts.
"""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slint_server.analysis.answering.findings import Findings, Outline, Question, Value
from slint_server.analysis.answering.options import Solver

_CONTEXT = 40
"""How many characters before its `{` stand for a branch."""


class Hint(NamedTuple):
    kind: str
    label: str
    inputs: Mapping[str, Value] | None
    engine: Solver


def hints_from(findings: Findings) -> tuple[Hint, ...]:
    """One for each answer, with or without a witness, since their order helps to match them."""
    return tuple(
        Hint(a.question.kind, _label(a.question, findings.text), a.run and a.run.inputs, a.engine)
        for a in findings.in_order()
    )


def match_hints(hints: Sequence[Hint], outline: Outline, text: str) -> dict[Question, Hint]:
    """Pairs questions with hints: those with the same text first, then the rest in order."""
    unused = dict(enumerate(hints))
    matched: dict[Question, Hint] = {}
    for by_text in (True, False):
        queues: defaultdict[tuple[str, str], deque[int]] = defaultdict(deque)
        for index, hint in unused.items():
            queues[hint.kind, hint.label * by_text].append(index)
        for question in outline.questions:
            queue = queues[question.kind, _label(question, text) * by_text]
            if queue and question not in matched:
                matched[question] = unused.pop(queue.popleft())
    return {
        question: hint._replace(inputs=_renamed(hint.inputs, outline.inputs))
        for question, hint in matched.items()
        if hint.inputs is not None
    }


def _label(question: Question, text: str) -> str:
    start, end = question.span
    match question.kind:
        case "prove":
            return text[start:end]
        case "branch":
            return text[max(start - _CONTEXT, 0) : start].rpartition("\n")[2].strip()
    return ""


def _renamed(values: Mapping[str, Value], inputs: Mapping[str, str]) -> Mapping[str, Value]:
    """Gives the values of inputs that are gone to those that are new."""
    if values.keys() == inputs.keys():
        return values
    gone = (value for name, value in values.items() if name not in inputs)
    return {**values, **dict(zip((n for n in inputs if n not in values), gone, strict=False))}
