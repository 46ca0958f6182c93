"""Builds the explanation for a question whose answer is `unsat`.

The core comes first and may take all the time. Each later part gets a share of what is left, and
stops with what it has when that is over.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Fix, Note, Span
from slint_engine.explain.evidence import briefly
from slint_engine.incremental.parts import inputs_of
from slint_engine.support import budget
from slint_engine.terms import TRUE
from slint_server.analysis.answering.cores import core_of
from slint_server.analysis.answering.goals import requirements
from slint_server.analysis.explaining import misses
from slint_server.analysis.explaining.clash import clash_in
from slint_server.analysis.explaining.model import Explanation, Item, Section
from slint_server.analysis.explaining.narration import narrated
from slint_server.analysis.explaining.repairs import Repairer
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.explaining.subject import Subject
from slint_server.analysis.wording.display import bindings, line_numbers
from slint_server.analysis.wording.prose import code

_SECONDS_FOR_A_PART = 5.0


def explain(subject: Subject) -> Explanation:
    """Gives what it has when time runs out, and never raises for that."""
    question = subject.goal.question
    is_vacuous = question.kind == "prove" and _is_unreached(subject)
    if is_vacuous:
        subject = replace(subject, goal=replace(subject.goal, own=subject.goal.own[:1]))
    core = core_of(subject.goal, subject.program, subject.lines, subject.solve)
    sliced = ProgramSlice(subject, core.indices)

    drops: list[Fix] = []
    changes: list[Fix] = []
    why: list[Item] = []
    near: list[Item] = []
    if question.kind != "prove":
        repairer = Repairer(sliced)
        with _share(1 / 4):
            drops.extend(repairer.drops())
    with _share(1 / 2):
        if clash := clash_in(sliced):
            why.extend(narrated(sliced, clash))
        else:
            why.extend(_constants(sliced))
    if question.kind != "prove":
        with _share(2 / 3):
            changes.extend(repairer.changes())
    with _share(1):
        near.extend(misses.described(sliced, miss) for miss in misses.near_misses(sliced))

    sections = Section("Why", tuple(why)), Section("Near misses", tuple(near))
    notes = _core_notes(sliced, is_vacuous=is_vacuous)
    doubt = "." if core.minimal else " (perhaps not all of these are needed)."
    return Explanation(
        question=question,
        headline=_headline(sliced, is_vacuous=is_vacuous) + doubt,
        core=tuple(Note(span, notes[span]) for span in sorted(notes)),
        links=tuple(Note(span, "") for span in sorted(set(_links(sliced)))),
        sections=tuple(section for section in sections if section.items),
        repairs=(*changes, *drops),
    )


@contextmanager
def _share(fraction: float) -> Iterator[None]:
    """Gives the enclosed work a fraction of the time left, and goes on if it does not finish."""
    seconds = min(budget.remaining() * fraction, _SECONDS_FOR_A_PART)
    with suppress(budget.UndecidedError), budget.time_limit(seconds):
        yield


def _is_unreached(subject: Subject) -> bool:
    before = requirements(subject.program, subject.goal.question.step).values()
    with _share(1 / 4):
        return briefly(subject.solve)([*before, subject.goal.own[0]]).verdict == "unsat"
    return False


def _constants(sliced: ProgramSlice) -> Iterator[Item]:
    """The values in the conditions of the clash that read no input."""
    subject, question = sliced.subject, sliced.subject.goal.question
    steps = [subject.outline.steps[step] for step in sliced.core]
    if any(step.kind == "call" for step in steps):
        return
    spans = [*(step.span for step in steps), *sliced.tested]
    if question.kind == "prove":
        spans.append(question.span)
    for span in spans:
        terms = [term for node, term in sliced.probes if span.start <= node.span.start < span.end]
        if not any(map(inputs_of, terms)) and (values := sliced.values([span], {})):
            line = subject.line_of(span)
            yield Item(f"Line {line} reads no input: there {code(bindings(values))}.", span)


def _links(sliced: ProgramSlice) -> Iterator[Span]:
    yield from (sliced.subject.outline.steps[step].span for step in sliced.links)
    yield from (test.span for test in sliced.tests)
    for declaration in sliced.used_declarations():
        yield (
            declaration.span
            if isinstance(declaration, tree.RegexDeclaration)
            else declaration.name.span
        )
        if isinstance(declaration, tree.Function):
            for statement in tree.nested(declaration.body):
                yield from (expression.span for expression in tree.expressions(statement))


def _core_notes(sliced: ProgramSlice, *, is_vacuous: bool) -> dict[Span, str]:
    steps, (kind, _, span) = sliced.subject.outline.steps, sliced.subject.goal.question
    notes = {
        steps[step].span: "this call must not stop" if steps[step].kind == "call" else "required"
        for step in sliced.core
    }
    if kind == "prove":
        notes[span] = "never reached" if is_vacuous else "so this holds" if notes else "this holds"
    elif kind == "branch":
        notes[Span(span.start, span.start + 1)] = "never entered"
    return notes


def _headline(sliced: ProgramSlice, *, is_vacuous: bool) -> str:
    subject, (kind, _, span) = sliced.subject, sliced.subject.goal.question
    lines = [subject.line_of(subject.outline.steps[step].span) for step in sliced.core]
    if kind == "file":
        return f"No input gets past {line_numbers(lines)}"
    own = f"line {subject.line_of(span)}"
    because = f", because of {line_numbers(lines)}" if lines else ""
    if kind == "branch":
        return f"No input enters the block on {own}{because}"
    if is_vacuous:
        return f"The `prove` on {own} says nothing: no input reaches it{because}"
    everywhere = " whatever the input" if subject.goal.own[0] is TRUE else " inside its block"
    return f"The `prove` on {own} holds{because or everywhere}"
