"""Splits a core into single conditions, picks the one to argue against, and has it argued."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from slint_dsl.program import Proof, Requirement
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.explain.argument import Argument, argue
from slint_engine.explain.cores import minimal_core
from slint_engine.explain.facts import placed
from slint_engine.explain.frontiers import members_below
from slint_engine.explain.vocabulary import Vocabulary
from slint_engine.support import budget
from slint_engine.terms import Term, build
from slint_engine.terms.conjuncts import conjuncts
from slint_server.analysis.answering.goals import formula_of
from slint_server.analysis.explaining.conditions import Conditions
from slint_server.analysis.explaining.slicing import ProgramSlice

_MOST_CASES = 3
_MOST_TARGETS = 2


@dataclass(frozen=True)
class Clash:
    """Conditions that cannot all hold, told as: the others rule out this one."""

    places: dict[Term, Span]
    """Where each condition is written."""
    premises: tuple[Term, ...]
    target: Term
    """The condition that the premises rule out."""
    is_claim: bool
    """Whether `target` is a conjunct of the negated claim of a `prove`."""
    supposed: tuple[Term, ...] = ()
    """The other conjuncts of the negated claim, such as the left side of its `==>`.
    If the target is another line's, all of them: the argument is then by contradiction."""
    originals: Mapping[Term, Term] = field(default_factory=dict)
    """For a condition that has been rewritten: the one that the user wrote."""

    @property
    def required(self) -> list[Term]:
        """The premises that the program gives."""
        return [premise for premise in self.premises if premise not in self.supposed]

    @property
    def is_indirect(self) -> bool:
        return bool(self.supposed) and not self.is_claim


def clashes_in(sliced: ProgramSlice) -> list[Clash]:
    """The ways to tell the core, the likeliest to read well first."""
    subject = sliced.subject
    denial = conjuncts(*_denial(sliced))
    places = _conditions(sliced) | dict.fromkeys(denial, subject.goal.question.span)
    conditions = list(places)
    core = minimal_core(conditions, subject.solve)
    needed = [conditions[index] for index in core.indices]
    own = [c for c in needed if c in (denial or conjuncts(*subject.goal.own))]
    named = sliced.naming.vocabulary

    def against(target: Term, *, is_claim: bool = False, supposed: Sequence[Term] = ()) -> Clash:
        premises = tuple(condition for condition in needed if condition is not target)
        return Clash(places, premises, target, is_claim, tuple(supposed))

    def ranked(conditions: Iterable[Term]) -> list[Term]:
        return sorted(conditions, key=lambda condition: _rank(condition, named))[::-1]

    if not (denial and own):
        return [against(target) for target in ranked(own or needed)[:_MOST_TARGETS]]
    # If a line tests what is made from the claim's subject, an argument must flow towards it.
    later = ranked(
        c for c in needed if _rank(c, named)[0] > _rank(own[-1], named)[0] and c not in own
    )
    direct = against(own[-1], is_claim=True, supposed=own[:-1])
    return [direct, *(against(target, supposed=own) for target in later[:1])]


def argued(sliced: ProgramSlice, clash: Clash) -> dict[Term, Argument]:
    """For the first few disjuncts of the target: the argument that it is false, if one is found."""
    claims = conjuncts(build.negation(clash.target))[:_MOST_CASES]
    vocabulary, cases = sliced.naming.vocabulary, {}
    for done, claim in enumerate(claims):
        with budget.time_limit(budget.remaining() / (len(claims) - done)):
            if argument := argue(claim, clash.premises, vocabulary, sliced.subject.solve):
                cases[build.negation(claim)] = argument
    return cases


def _denial(sliced: ProgramSlice) -> tuple[Term, ...]:
    """That the claim is false, if there is one. That no call in it stops is left unsaid."""
    goal = sliced.subject.goal
    if len(goal.own) < 2:
        return ()
    proof = sliced.subject.program.steps[goal.question.step]
    assert isinstance(proof, Proof)
    if proof.expression and proof.expression.term:
        return *(call.ends for call in proof.calls), build.negation(proof.expression.term)
    return goal.own[1:]


def _conditions(sliced: ProgramSlice) -> dict[Term, Span]:
    """The conjuncts of the core, then those of the question's guard."""
    goal, steps = sliced.subject.goal, sliced.subject.program.steps
    guards = conjuncts(*goal.own[:1])
    places: dict[Term, Span] = {}
    for step in map(steps.__getitem__, sliced.core):
        assert isinstance(step, Requirement)
        is_run = set(conjuncts(step.guard)) <= set(guards)
        for condition in conjuncts(step.condition if is_run else formula_of(step)):
            places.setdefault(condition, step.span)
    tests = Conditions(sliced).tests
    for condition in guards:
        places.setdefault(condition, tests.get(condition, (goal.question.span,))[0])
    return places


def _rank(condition: Term, named: Vocabulary) -> tuple[int, bool]:
    """Higher for a better target: one that reads more computed values, and is no regex match.

    An argument reads best from the inputs onwards, and from a regex to its simpler consequences.
    """
    derived = sum(bool(term.children) for term in members_below(condition, named))
    is_regex = isinstance(condition, t.Matches) and placed(condition.language)[1] == "whole"
    return derived, not is_regex
