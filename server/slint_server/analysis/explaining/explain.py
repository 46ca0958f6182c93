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
from slint_engine.support import budget
from slint_engine.terms import TRUE
from slint_server.analysis.answering.cores import core_of
from slint_server.analysis.explaining import (
    contradictions,
    examples,
    laws,
    loops,
    misses,
    sizes,
    tautologies,
    ways,
)
from slint_server.analysis.explaining.clash import Clash, argued, clashes_in
from slint_server.analysis.explaining.model import Explanation, ImportedLines, Item, Section
from slint_server.analysis.explaining.narration import narrated
from slint_server.analysis.explaining.purposes import purposes
from slint_server.analysis.explaining.repairs import Repairer
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.explaining.subject import Subject

_SECONDS_FOR_A_PART = 2.0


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
    clashes: list[Clash] = []
    why: list[Item] = []
    steps: list[Item] = []
    near: list[Item] = []
    if question.kind != "prove":
        repairer = Repairer(sliced)
        with _share(1 / 5):
            drops.extend(repairer.drops())
    with _share(1 / 3):
        clashes = clashes_in(sliced)
        why.extend(_reasons(sliced, clashes))
    is_argued = bool(why)
    with _share(1 / 4):
        for clash in (clash for clash in clashes if clash.is_claim and not why):
            why.extend(tautologies.described(sliced, clash))
    if not is_vacuous:
        with _share(1 / 2):
            steps.extend(purposes(sliced, is_argued=is_argued, has_reason=bool(why)))
    if question.kind != "prove":
        with _share(2 / 3):
            changes.extend(repairer.changes())
    with _share(2 / 3):
        found = (misses.described(sliced, miss) for miss in misses.near_misses(sliced))
        near.extend(item for item in found if all(item.inputs != x.inputs for x in steps))
    with _share(1):
        for clash in (clash for clash in clashes if clash.is_claim):
            why.extend(examples.margin(sliced, clash))
            if not why and not any(item.inputs for item in steps + near):
                why.extend(examples.illustration(sliced, clash))
        if clashes and not why:
            why.extend(contradictions.conditions(sliced, clashes[0]))

    sections = {"Why": why, "What each step is for": steps, "Near misses": near}
    notes = _core_notes(sliced, is_vacuous=is_vacuous)
    links = set(_links(sliced))
    doubt = "not all of these are" if core.indices[1:] else "that is not"
    doubt = "." if core.minimal or not core.indices else f" (perhaps {doubt} needed)."
    return Explanation(
        question=question,
        headline=_headline(sliced, is_vacuous=is_vacuous) + doubt,
        core=tuple(Note(span, notes[span]) for span in sorted(notes)),
        links=tuple(Note(span, "") for span in sorted(links) if span.file is None),
        imported=tuple(_imported(subject, links)),
        sections=tuple(Section(title, tuple(items)) for title, items in sections.items() if items),
        repairs=(*changes, *drops),
    )


def _reasons(sliced: ProgramSlice, clashes: list[Clash]) -> Iterator[Item]:
    """The first kind of argument that fits: by a law, by the ways through, by sizes or by facts."""
    for clash in (clash for clash in clashes if not clash.is_indirect):
        yield from loops.described(sliced, clash)
        if told := laws.described(sliced, clash):
            yield from told
            return
        if choice := ways.choice_in(sliced, clash):
            yield from ways.described(sliced, clash, *choice)
            return
        if told := _by_sizes(sliced, clash) or _by_facts(sliced, clash):
            yield from told
            return
    for clash in (clash for clash in clashes if clash.is_indirect):
        if told := _by_facts(sliced, clash):
            yield Item.about("Suppose that the claim fails.", (sliced.subject.goal.question.span,))
            yield from told
            return
    yield from contradictions.constants(sliced)


def _by_facts(sliced: ProgramSlice, clash: Clash) -> list[Item]:
    return list(narrated(sliced, clash, argued(sliced, clash)))


def _by_sizes(sliced: ProgramSlice, clash: Clash) -> list[Item]:
    if clash.premises or not clash.is_claim:
        return []
    naming = sliced.naming
    said = sizes.exchanges(clash.target, naming.patterns, naming.callee)
    return [Item.about(text, (clash.places[clash.target],)) for text in said]


@contextmanager
def _share(fraction: float) -> Iterator[None]:
    """Gives the enclosed work a fraction of the time left, and goes on if it does not finish."""
    seconds = min(budget.remaining() * fraction, _SECONDS_FOR_A_PART)
    with suppress(budget.UndecidedError), budget.time_limit(seconds):
        yield


def _is_unreached(subject: Subject) -> bool:
    with _share(1 / 4):
        return briefly(subject.solve)([*subject.required, subject.goal.own[0]]).verdict == "unsat"
    return False


def _imported(subject: Subject, links: set[Span]) -> Iterator[ImportedLines]:
    for file in sorted({span.file for span in links if span.file}):
        lines = subject.voice.lines(file)
        shown = {
            line
            for span in links
            if span.file == file
            for line in range(lines.line(span.start), lines.line(span.end) + 1)
        }
        rows = tuple((line + 1, lines.line_text(line)) for line in sorted(shown))
        yield ImportedLines(subject.voice.file_name(file), rows)


def _links(sliced: ProgramSlice) -> Iterator[Span]:
    yield from (sliced.subject.outline.steps[step].span for step in sliced.links)
    yield from (test.span for test in sliced.tests)
    for declaration in sliced.declarations:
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
    lines = subject.voice.cite(*(subject.outline.steps[step].span for step in sliced.core))
    if kind == "file":
        return f"No input gets past {lines}"
    own = subject.voice.cite(span)
    because = f", because of {lines}" if lines else ""
    if kind == "branch":
        return f"No input enters the block on {own}{because}"
    if is_vacuous:
        return f"The `prove` on {own} says nothing: no input reaches it{because}"
    everywhere = " whatever the input" if subject.goal.own[0] is TRUE else " inside its block"
    return f"The `prove` on {own} holds{because or everywhere}"
