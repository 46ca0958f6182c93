"""Splits a core into single conditions, picks the one to argue against, and has it argued."""

from dataclasses import dataclass

from slint_dsl.program import Requirement
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.explain.argument import Argument, argue
from slint_engine.explain.cores import minimal_core
from slint_engine.explain.cuts import members_below
from slint_engine.explain.facts import placed
from slint_engine.support import budget
from slint_engine.terms import Term, build
from slint_engine.terms.conjuncts import conjuncts
from slint_server.analysis.answering.goals import formula_of
from slint_server.analysis.explaining.slicing import ProgramSlice, is_quotable

_MOST_CASES = 3
_MOST_TARGETS = 2


@dataclass(frozen=True)
class Clash:
    """Conditions that cannot all hold, told as: the others rule out this one."""

    places: dict[Term, Span]
    """Where each condition is written."""
    target: Term
    """The condition that the others rule out."""
    is_claim: bool
    """Whether `target` is a conjunct of the negated claim of a `prove`."""
    supposed: tuple[Term, ...]
    """The other conjuncts of the negated claim, such as the left side of its `==>`."""
    cases: dict[Term, Argument]
    """For the first few disjuncts of `target`: the argument that it is false."""


def clash_in(sliced: ProgramSlice) -> Clash | None:
    """`None` if no argument is found against any of the likely targets."""
    subject = sliced.subject
    places = _conditions(sliced)
    conditions = list(places)
    core = minimal_core(conditions, subject.solve)
    needed = [conditions[index] for index in core.indices]
    own = [c for c in needed if c in conjuncts(*subject.goal.own[-1:])]
    named = {term for term, node in sliced.written.items() if is_quotable(node.span)}
    if subject.goal.question.kind == "prove" and own:
        targets = own[-1:]
    else:
        targets = sorted(own or needed, key=lambda c: _rank(c, named))[::-1][:_MOST_TARGETS]
    for target in targets:
        premises = [condition for condition in needed if condition is not target]
        ways = [build.negation(c) for c in conjuncts(build.negation(target))][:_MOST_CASES]
        cases = {}
        for done, way in enumerate(ways):
            with budget.time_limit(budget.remaining() / (len(ways) - done)):
                if argument := argue(build.negation(way), premises, named, subject.solve):
                    cases[way] = argument
        if cases:
            is_claim = len(subject.goal.own) > 1 and target in own
            return Clash(places, target, is_claim, tuple(own[:-1] if is_claim else ()), cases)
    return None


def _conditions(sliced: ProgramSlice) -> dict[Term, Span]:
    """The conjuncts of the core, then those of the question."""
    goal, steps = sliced.subject.goal, sliced.subject.program.steps
    guards = conjuncts(*goal.own[:1])
    places: dict[Term, Span] = {}
    for step in map(steps.__getitem__, sliced.core):
        assert isinstance(step, Requirement)
        is_run = set(conjuncts(step.guard)) <= set(guards)
        for condition in conjuncts(step.condition if is_run else formula_of(step)):
            places.setdefault(condition, step.span)
    tested = {
        condition: span
        for span, term in sliced.tested.items()
        for condition in conjuncts(term, build.negation(term))
    }
    for condition in guards:
        places.setdefault(condition, tested.get(condition, goal.question.span))
    for condition in conjuncts(*goal.own[1:]):
        places.setdefault(condition, goal.question.span)
    return places


def _rank(condition: Term, named: set[Term]) -> tuple[int, bool]:
    """Higher for a better target: one that reads more computed values, and is no regex match.

    An argument reads best from the inputs onwards, and from a regex to its simpler consequences.
    """
    derived = sum(bool(term.children) for term in members_below(condition, named))
    is_regex = isinstance(condition, t.Matches) and placed(condition.language)[1] == "whole"
    return derived, not is_regex
