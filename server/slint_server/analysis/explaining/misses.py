"""Near misses: for each line of a core, an input that meets all the others."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.evaluate.interpreter import DEFAULTS, Interpreter
from slint_engine.explain.evidence import Evidence, Sample, briefly
from slint_engine.terms import Term, Value, build
from slint_engine.terms.conjuncts import conjuncts
from slint_engine.terms.operation import Measure
from slint_engine.terms.parts import Conjunction, inputs_of
from slint_server.analysis.answering.goals import requirements
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.outcomes import outcome, stopping_call, watched_in
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.wording.display import is_long

_MOST_CONJUNCTS = 12
_LONGEST_VALUE = 60


@dataclass(frozen=True)
class Miss:
    """An input that fails exactly one line of a core."""

    span: Span
    """The first requirement of the line that it misses, or the question itself."""
    inputs: Mapping[str, Value]
    """Those that bear on the clash."""
    meets_the_rest: bool
    """Whether they also meet the requirements outside the core that read them."""


def near_misses(sliced: ProgramSlice) -> Iterator[Miss]:
    subject, goal = sliced.subject, sliced.subject.goal
    required = requirements(subject.program, goal.question.step)
    lines: dict[int, list[int]] = {}
    for step in sliced.core:
        lines.setdefault(subject.line_of(subject.program.steps[step].span), []).append(step)
    for steps in lines.values():
        others = [required[step] for step in sliced.core if step not in steps]
        rest = [formula for step, formula in required.items() if step not in sliced.core]
        missed = build.all_of(*(required[step] for step in steps))
        span = subject.program.steps[steps[0]].span
        if miss := _nearest(sliced, span, missed, [*others, *goal.own], rest):
            yield miss
    if goal.question.kind == "branch" and sliced.core:
        kept = [required[step] for step in sliced.core]
        if miss := _nearest(sliced, goal.question.span, goal.own[0], kept, [*required.values()]):
            yield miss


def _nearest(
    sliced: ProgramSlice, span: Span, missed: Term, kept: Sequence[Term], rest: Sequence[Term]
) -> Miss | None:
    """Inputs that meet `kept`; if possible also `rest`, and as much of `missed` as they can."""
    solve = briefly(sliced.subject.solve)
    read = frozenset[str]().union(*map(inputs_of, (missed, *kept)))
    parts = [p for p in Conjunction([*rest, *kept]).parts() if not read.isdisjoint(p.names)]
    evidence = Evidence([formula for part in parts for formula in part.formulas], solve)
    if meets_the_rest := bool(evidence.samples):
        read = read.union(*(part.names for part in parts))
    elif not (evidence := Evidence(kept, solve)).samples:
        return None
    *firsts, last = conjuncts(missed)[:_MOST_CONJUNCTS] or [missed]
    if firsts:
        failing = []
        for condition in (*firsts, last):
            if (closer := Evidence([*evidence.premises, condition], solve)).samples:
                evidence = closer
            else:
                failing.append(condition)
        last = failing[0] if failing else last
    sample = _closest(evidence, last)
    inputs = {
        each.name: sample.inputs.get(each.name, DEFAULTS[each.sort])
        for each in sliced.subject.program.inputs
        if each.name in read
    }
    replay = Interpreter(inputs)
    is_miss = all(map(replay.value, kept)) and not replay.value(missed)
    return Miss(span, inputs, meets_the_rest) if inputs and is_miss else None


def _closest(evidence: Evidence, condition: Term) -> Sample:
    """The sample that fails a comparison by the least, unless that is too long to read."""
    first = evidence.samples[0]
    match condition:
        case t.AtMost(left, right):
            slack = build.subtract(right, left)
        case t.Not(t.AtMost(left, right)):
            slack = build.subtract(left, right)
        case t.Equal(left, right) if left.sort is t.Sort.INT:
            below = first.number(left) < first.number(right)
            slack = build.subtract(left, right) if below else build.subtract(right, left)
        case _:
            return first
    is_size = any(isinstance(x, t.Length | Measure) for x in t.subterms(slack))
    if is_size and first.number(slack) < -2 * _LONGEST_VALUE:
        return first
    evidence.upper_bound(slack, 0)
    best = evidence.highest(slack)
    return first if any(is_long(v, _LONGEST_VALUE) for v in best.inputs.values()) else best


def described(sliced: ProgramSlice, miss: Miss) -> Item:
    subject, question = sliced.subject, sliced.subject.goal.question
    shown = subject.inputs_in(miss.inputs, frozenset(miss.inputs))
    line, inputs = subject.voice.cite(miss.span), subject.voice.values(shown)
    watched = miss.span
    if question.kind == "file":
        text = f"{inputs} meets all but {line}" if sliced.core[1:] else f"{inputs} fails {line}"
    elif question.kind == "prove":
        watched = question.span
        text = f"Without {line}, {inputs} would refute the claim"
        if not miss.meets_the_rest:
            text = f"{inputs} fails the claim, and of these lines only {line}"
    else:
        watched = watched_in(sliced)
        if miss.span == question.span:
            met = subject.voice.cite(*(subject.program.steps[step].span for step in sliced.core))
            text = f"{inputs} meets {met}, but does not enter the block"
        elif miss.meets_the_rest:
            text = f"Without {line}, {inputs} would enter the block"
        else:
            text = f"{inputs} would take the block, and of these lines fails only {line}"
    missed = [subject.program.steps[step] for step in sliced.core]
    missed = [step for step in missed if subject.line_of(step.span) == subject.line_of(miss.span)]
    if stop := stopping_call(subject, missed, miss.inputs):
        if question.kind != "file":
            # A call that stops has no value to go on with, so there is no "without" its line.
            text = f"{inputs} does not get past {line}"
        return Item.about(f"{text}: {stop}.", (miss.span,), shown)
    return Item.about(text + outcome(sliced, watched, miss.inputs), (miss.span,), shown)
