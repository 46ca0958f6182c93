"""The fewest requirements that make a question `unsat`."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

from slint_dsl.program import Program
from slint_dsl.source.positions import LineIndex
from slint_engine.explain.cores import Core, Solve, minimal_core
from slint_engine.incremental.relaxation import LONG, decide_from_few
from slint_engine.terms import Term, build
from slint_engine.terms.conjuncts import conjuncts
from slint_engine.terms.parts import Conjunction
from slint_server.analysis.answering.goals import Goal, requirements


def core_of(goal: Goal, program: Program, lines: LineIndex, solve: Solve) -> Core:
    """The steps of a minimal core of `goal`, which must be `unsat`.

    Whole lines are dropped first, and single requirements after them. So the core is minimal both
    ways, even where one line holds an `assert` and a call that can stop.
    """
    formulas = _suspects(requirements(program, goal.question.step), goal.own, solve)
    spans = {step: program.steps[step].span for step in formulas}

    def shrink(groups: list[list[int]]) -> tuple[list[int], bool]:
        together = [build.all_of(*(formulas[step] for step in group)) for group in groups]
        core = minimal_core(together, solve, background=goal.own)
        return sorted(step for index in core.indices for step in groups[index]), core.minimal

    def line_of(step: int) -> int:
        return lines.line(spans[step].start)

    steps, minimal = shrink(_grouped(formulas, line_of))
    # A forward `assert` may be several steps with one span. It counts as one requirement.
    singles = _grouped(steps, spans.__getitem__)
    if minimal and len(singles) > len(_grouped(steps, line_of)):
        steps, minimal = shrink(singles)
    return Core(tuple(steps), minimal)


def _grouped(steps: Iterable[int], key: Callable[[int], Hashable]) -> list[list[int]]:
    groups: dict[Hashable, list[int]] = {}
    for step in steps:
        groups.setdefault(key(step), []).append(step)
    return list(groups.values())


def _suspects(
    formulas: Mapping[int, Term], own: Sequence[Term], solve: Solve
) -> Mapping[int, Term]:
    """Those of `formulas` with a conjunct in the first independent part that is `unsat`."""
    for part in Conjunction([*formulas.values(), *own]).parts():
        if solve(part.formulas).verdict == "unsat":
            # Shrinking thousands of formulas would mean satisfying half of them, again and again.
            few = decide_from_few(part.formulas, solve) if len(part.formulas) >= LONG else None
            failing = set(few[1] if few else part.formulas)
            return {step: f for step, f in formulas.items() if not failing.isdisjoint(conjuncts(f))}
    return formulas  # Time ran out.
