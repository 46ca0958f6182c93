"""The questions that a program asks, and the formulas behind each."""

from collections.abc import Iterable
from dataclasses import replace

from slint_dsl.program import Assignment, Branch, Program, Proof, Requirement, Step
from slint_dsl.slint.compiler import Compilation
from slint_dsl.source.diagnostics import Diagnostic, Span
from slint_engine.support.recent import Recent
from slint_engine.support.records import record
from slint_engine.terms import TRUE, Term, build
from slint_engine.terms.parts import Conjunction, Part, inputs_of
from slint_server.analysis.answering.findings import Outline, OutlineStep, Question

_MOST_FORMULAS = 5_000
_recent_parts = Recent[tuple[Term, ...], tuple[Part, ...]](_MOST_FORMULAS)


@record
class Goal:
    """A question as formulas: its witnesses satisfy all of `before` and all of `own`."""

    question: Question
    before: tuple[Part, ...]
    """The requirements that stand before it."""
    own: tuple[Term, ...]
    """The guard, then for a `prove` the negation of its claim."""

    def split(self, own: tuple[Term, ...]) -> tuple[tuple[Part, ...], list[Part]]:
        """The parts that hold `own` and the requirements that share its inputs; and the others."""
        names = frozenset[str]().union(*map(inputs_of, own))
        near: list[Term] = []
        far = []
        for part in self.before:
            if names.isdisjoint(part.names):
                far.append(part)
            else:
                near += part.formulas
        return _parts_of((*near, *own)), far

    def relevant_inputs(self) -> frozenset[str]:
        """The inputs that `own` reads, and those that requirements tie to them."""
        read = frozenset[str]().union(*map(inputs_of, self.own))
        return read.union(*(part.names for part in self.before if not read.isdisjoint(part.names)))


def _parts_of(formulas: tuple[Term, ...]) -> tuple[Part, ...]:
    """An edit leaves most questions as they were, so their parts are remembered."""
    if (parts := _recent_parts.get(formulas)) is None:
        _recent_parts.put(formulas, parts := Conjunction(formulas).parts(), len(formulas) + 1)
    return parts


def formula_of(requirement: Requirement) -> Term:
    if requirement.guard is TRUE:
        return requirement.condition
    return build.implies(requirement.guard, requirement.condition)


def requirements(program: Program, before: int) -> dict[int, Term]:
    """The formula of each requirement that stands before a step, by its own index."""
    return {
        index: formula_of(step)
        for index, step in enumerate(program.steps[:before])
        if isinstance(step, Requirement)
    }


def questions_of(program: Program) -> tuple[Question, ...]:
    """The file's own question, then the others in the order of execution."""
    last = Span(0, 0)
    inner = []
    for index, step in enumerate(program.steps):
        if isinstance(step, Requirement):
            last = step.span
        elif not isinstance(step, Assignment):
            inner.append(
                Question("prove" if isinstance(step, Proof) else "branch", index, step.span)
            )
    return Question("file", len(program.steps), last), *inner


def goals_of(program: Program) -> dict[Question, Goal]:
    """The goal of each question, in the order of `questions_of`."""
    whole, *inner = questions_of(program)
    at = {question.step: question for question in inner}
    path = Conjunction()
    goals = []
    for index, step in enumerate(program.steps):
        match step:
            case Requirement():
                path.add(formula_of(step))
            case Proof(guard=guard, claim=claim):
                goals.append(Goal(at[index], path.parts(), (guard, build.negation(claim))))
            case Branch(guard=guard):
                goals.append(Goal(at[index], path.parts(), (guard,)))
    return {goal.question: goal for goal in (Goal(whole, path.parts(), ()), *goals)}


def outline_of(program: Program | None, diagnostics: Iterable[Diagnostic]) -> Outline:
    if program is None:
        return Outline(tuple(diagnostics))
    steps = tuple(map(_outline_step, program.steps))
    inputs = {declared.name: declared.type.value for declared in program.inputs}
    return Outline(tuple(diagnostics), inputs, steps, questions_of(program))


def outline_with_imports(compilation: Compilation) -> Outline:
    outline = outline_of(compilation.program, compilation.diagnostics)
    return replace(outline, imported_errors=compilation.imported_errors, files=compilation.files)


def _outline_step(step: Step) -> OutlineStep:
    match step:
        case Assignment():
            return OutlineStep("assignment", step.span, step.reads, step.name)
        case Requirement():
            return OutlineStep(step.kind, step.span, step.reads)
    return OutlineStep("prove" if isinstance(step, Proof) else "branch", step.span, step.reads)
