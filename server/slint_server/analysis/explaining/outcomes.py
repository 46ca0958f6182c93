"""What an example does at a line: the values there, or the call that stops on the way."""

from collections.abc import Iterable, Mapping

from slint_dsl.program import Proof, Requirement, Step
from slint_dsl.source.diagnostics import Span
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import NoReturnError
from slint_engine.terms import Sort, Value, Variable
from slint_server.analysis.answering.goals import formula_of
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.explaining.subject import Subject, shown
from slint_server.analysis.explaining.voice import LONGEST_QUOTE
from slint_server.analysis.wording.display import Shown, is_long
from slint_server.analysis.wording.prose import code

_MOST_VALUES = 3


def watched_in(sliced: ProgramSlice) -> Span:
    """The code that decides the question: a claim, a block's test, or the last line of a clash."""
    kind, _, span = sliced.subject.goal.question
    if kind == "branch":
        return max(test.span for test in sliced.tests if test.span < span)
    if kind == "file" and sliced.core:
        return sliced.subject.program.steps[max(sliced.core)].span
    return span


def outcome(
    sliced: ProgramSlice, watched: Span, inputs: Mapping[str, Value], *, calls: bool = True
) -> str:
    """The end of a sentence about `inputs`, as in ": there `t = "a"`." It has no value that a run
    would not compute, and those of calls only if `calls`."""
    subject = sliced.subject
    steps = [step for step in subject.program.steps if step.span.start < watched.end]
    if stop := stopping_call(subject, [s for s in steps if watched.holds(s.span)], inputs):
        return f": {stop}."
    if stopping_call(subject, [s for s in steps if not isinstance(s, Proof)], inputs):
        return "."
    values = values_in(sliced, watched, inputs, calls=calls)
    return f": there {subject.voice.values(values)}." if values else "."


def stopping_call(
    subject: Subject, steps: Iterable[Step], inputs: Mapping[str, Value]
) -> str | None:
    """Words for the first call among `steps`, or in a `prove` among them, that gives no value."""
    run = Interpreter(inputs)
    for step in steps:
        for call in step.calls if isinstance(step, Proof) else [step]:
            if isinstance(call, Requirement) and call.callee:
                try:
                    if run.value(formula_of(call)):
                        continue
                    ends = run.value(call.ends)
                except NoReturnError:
                    ends = False
                return f"{code(call.callee)} {'stops on it' if ends else 'does not return'}"
    return None


def values_in(
    sliced: ProgramSlice, watched: Span, inputs: Mapping[str, Value], *, calls: bool = True
) -> dict[str, Shown]:
    """The values of the first few variables and calls in `watched`. No call there may stop."""
    run, found = Interpreter(inputs), dict[str, Shown]()
    texts: list[Span] = []
    for expression, guard, *_ in sliced.evaluated:
        term = expression.term
        is_input = isinstance(term, Variable) and expression.variable in (None, term.name)
        if term is None or term.sort is Sort.BOOL or is_input:
            continue
        is_call = calls and expression.callee and not any(x.holds(expression.span) for x in texts)
        if watched.holds(expression.span) and (expression.variable or is_call):
            text = sliced.subject.source(expression.span)
            if len(text) <= LONGEST_QUOTE and len(found) < _MOST_VALUES and run.value(guard):
                found[text] = shown(run.value(term), expression.type)
                texts += [expression.span] if term.sort is Sort.STRING else []
    short = {text: value for text, value in found.items() if not is_long(value, LONGEST_QUOTE)}
    return short or found
