"""Carries witnesses over an edit, so that those that still hold stay as they are.

Which question and which input of the new text is which of the old can only be guessed. That is
safe, because an earlier witness is replayed before it counts.
"""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slint_server.analysis.answering.findings import Findings, Outline, Question, Value
from slint_server.analysis.answering.options import Solver

_CONTEXT = 40
"""How many characters before its `{` stand for a branch."""


class EarlierWitness(NamedTuple):
    """The witness of a question in an earlier version of the text."""

    kind: str
    label: str
    """The text by which the question is recognised."""
    inputs: Mapping[str, Value] | None
    """`None` if the question had no witness."""
    engine: Solver


def earlier_witnesses(findings: Findings) -> tuple[EarlierWitness, ...]:
    """One for each answer, with or without a witness, since their order helps to match them."""
    return tuple(
        EarlierWitness(
            a.question.kind, _label(a.question, findings.text), a.run and a.run.inputs, a.engine
        )
        for a in findings.in_order()
    )


def match_witnesses(
    earlier: Sequence[EarlierWitness], outline: Outline, text: str
) -> dict[Question, EarlierWitness]:
    """Pairs questions with witnesses: those with the same label first, then the rest in order."""
    unused = dict(enumerate(earlier))
    matched: dict[Question, EarlierWitness] = {}
    for by_label in (True, False):
        queues: defaultdict[tuple[str, str], deque[int]] = defaultdict(deque)
        for index, witness in unused.items():
            queues[witness.kind, witness.label if by_label else ""].append(index)
        for question in outline.questions:
            queue = queues[question.kind, _label(question, text) if by_label else ""]
            if queue and question not in matched:
                matched[question] = unused.pop(queue.popleft())
    return {
        question: witness._replace(inputs=_renamed(witness.inputs, outline.inputs))
        for question, witness in matched.items()
        if witness.inputs is not None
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
