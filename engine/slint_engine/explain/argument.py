"""Why a claim follows from premises: a chain of short facts along the data flow.

1. Take the named terms that the claim mentions as free. They are the first frontier.
2. While the claim can fail for values that the facts so far allow, guess a fact that rules those
   values out, and keep it if the solver proves it from the premises.
3. If no guess helps, move the frontier one layer towards the inputs.
4. Drop the facts that are not needed, and treat each of the others as a claim in turn.

Invariant: each fact is proved from the premises that it and its grounds cite, and the grounds of an
argument imply its claim. Time that runs out only shortens the chain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.explain import contents, elements, quantities
from slint_engine.explain.cores import Solve, minimal_core
from slint_engine.explain.evidence import Evidence, Sample, briefly
from slint_engine.explain.facts import Bound, Fact, Occurs, Remainder, merged, placed
from slint_engine.explain.frontiers import Frontier, frontiers, members_below
from slint_engine.explain.gaps import Gap
from slint_engine.explain.vocabulary import Vocabulary
from slint_engine.support import budget
from slint_engine.terms import Term, build, linear
from slint_engine.terms import regex as r
from slint_engine.terms.regex import subexpressions

_MOST_FRONTIERS = 4
_MOST_ROUNDS = 10
_MOST_FACTS = 4
_FACTS_FOR_A_REGEX = 3
_MOST_STEPS = 12

_Guesses: TypeAlias = Sequence[Callable[[Gap], Iterator[Fact]]]

_ALL: _Guesses = (
    contents.mentioned,
    contents.alternatives,
    elements.tested,
    contents.few_values,
    contents.positions,
    quantities.growth,
    quantities.relations,
    quantities.ranges,
    contents.made_with,
    contents.premised,
    contents.alphabets,
    contents.characters,
    quantities.remainders,
    contents.classes,
    contents.languages,
    contents.excerpts,
    elements.offending,
)
"""Those that make the most pointed facts come first."""
_LANGUAGES: _Guesses = (contents.languages,)


@dataclass(frozen=True, eq=False)
class Step:
    """A fact, and what it follows from."""

    fact: Fact
    grounds: tuple[Step, ...] = ()
    premises: tuple[Term, ...] = ()
    """Those that it needs besides its grounds."""
    through: tuple[Term, ...] = ()
    """The named terms whose definitions lead from those to the fact."""


@dataclass(frozen=True)
class Argument:
    grounds: tuple[Step, ...]
    about: tuple[Term, ...]
    """The grounds imply the claim whatever else is true of these terms."""
    is_restated: bool
    """Whether the grounds say just what the claim does, and of the same terms."""
    need: Bound | None
    """If the only ground bounds a number: the values that number would need to break the claim."""


def argue(
    claim: Term, premises: Sequence[Term], vocabulary: Vocabulary, solve: Solve
) -> Argument | None:
    """`premises` must imply `claim`. `None`: no short fact is found."""
    solve = briefly(solve)
    with suppress(budget.UndecidedError):
        core = minimal_core(premises, solve, background=[build.negation(claim)])
        evidence = Evidence([premises[index] for index in core.indices], solve)
        if evidence.samples:
            return _Arguer(evidence, vocabulary, solve).argument(claim)
    return None


class _Arguer:
    """Derives facts from one set of premises, each at most once."""

    def __init__(self, evidence: Evidence, vocabulary: Vocabulary, solve: Solve) -> None:
        self._evidence = evidence
        self._vocabulary = vocabulary
        self._solve = solve
        self._steps: dict[Fact, Step] = {}
        self._begun: set[Fact] = set()

    def argument(self, claim: Term) -> Argument | None:
        for frontier in islice(frontiers(claim, self._vocabulary), _MOST_FRONTIERS):
            if (facts := self._facts_for(claim, frontier, _ALL)) is not None:
                if not facts:
                    return None
                first, *others = facts
                if not others and _is_language(first) and self._is_premise(first):
                    return None
                together = build.all_of(*(fact.formula for fact in facts))
                is_restated = not frontier.through and self._implies([claim], together, frontier)
                need = None if others or frontier.through else self._need(first, claim, frontier)
                return Argument(tuple(map(self._step, facts)), frontier.members, is_restated, need)
        return None

    def _facts_for(
        self,
        claim: Term,
        frontier: Frontier,
        guesses: _Guesses,
        given: Sequence[Term] = (),
        focus: Term | None = None,
    ) -> list[Fact] | None:
        """A few proved facts about the frontier that, with `given`, imply `claim` by themselves."""
        background = frontier.hidden(*given, build.negation(claim))
        facts: list[Fact] = []
        for _ in range(_MOST_ROUNDS):
            formulas = frontier.hidden(*(fact.formula for fact in facts))
            result = self._solve([*background, *formulas])
            if result.verdict == "unsat":
                core = minimal_core(formulas, self._solve, background=background)
                needed = merged([facts[index] for index in core.indices])
                if len(needed) > _FACTS_FOR_A_REGEX and guesses is _ALL:
                    # One regex may say what several facts about a string do.
                    needed = self._facts_for(claim, frontier, _LANGUAGES, given, focus) or needed
                return needed if len(needed) <= _MOST_FACTS else None
            if result.verdict == "unknown":
                return None
            gap = Gap(focus or claim, self._vocabulary, frontier, self._evidence, Sample(result))
            found = chain.from_iterable(guess(gap) for guess in guesses)
            fact = next((fact for fact in found if not self._is_circular(fact)), None)
            if fact is None:
                return None
            facts.append(fact)
        return None

    def _is_premise(self, fact: Fact) -> bool:
        """Whether it only repeats a regex of the program."""
        return isinstance(fact, Occurs) and (
            fact.formula in self._evidence.premises and not _is_finite(fact.pattern)
        )

    def _is_circular(self, fact: Fact) -> bool:
        """Whether stating `fact` would justify a fact that is still being derived by itself."""
        under_way = self._begun - self._steps.keys()
        if isinstance(fact, Bound):
            return _key(fact) in [_key(other) for other in under_way if isinstance(other, Bound)]
        return fact in under_way

    def _step(self, fact: Fact) -> Step:
        if fact not in self._steps:
            self._begun.add(fact)
            premises = self._evidence.premises
            core = minimal_core(premises, self._solve, background=[build.negation(fact.formula)])
            needed = tuple(premises[index] for index in core.indices)
            step = Step(fact, (), needed, members_below(fact.formula, self._vocabulary))
            if len(self._begun) <= _MOST_STEPS:
                with suppress(budget.UndecidedError):
                    step = self._derived(step)
            self._steps[fact] = step
        return self._steps[fact]

    def _derived(self, bare: Step) -> Step:
        """The step with grounds, if any are found; `bare` rests on the premises alone."""
        fact, claim = bare.fact, bare.fact.formula
        own, *deeper = islice(frontiers(claim, self._vocabulary), _MOST_FRONTIERS + 1)
        early, late = _broader(fact)
        if step := self._via(fact, own, early):
            return step
        if self._implies(bare.premises, claim, own):
            return self._via(fact, own, late) or self._quoting(bare) or self._backwards(bare)
        # A premise about the very terms of the fact has nothing to say of where they come from.
        direct = [p for p in bare.premises if not set(own.members).isdisjoint(t.subterms(p))]
        for frontier in deeper:
            if (facts := self._facts_for(claim, frontier, _ALL, direct)) is None:
                continue
            # A premise about one of several terms can be narrowed to what the others need.
            is_wide = not facts and direct and own.members[1:]
            if is_wide and (narrow := self._facts_for(claim, frontier, _ALL)):
                return Step(fact, tuple(map(self._step, narrow)), (), frontier.through)
            if not facts:
                late_step = self._via(fact, own, late)
                return late_step or Step(fact, (), tuple(direct), frontier.through)
            # It is easier to check a regex for the very string that the fact speaks of.
            by_regex = any(map(_is_language, facts)) and not _is_language(fact)
            if by_regex and (step := self._via(fact, own, _LANGUAGES)):
                return step
            return Step(fact, tuple(map(self._step, facts)), tuple(direct), frontier.through)
        return self._via(fact, own, late) or bare

    def _quoting(self, bare: Step) -> Step | None:
        """For something that a string lacks because it matches a regex: that regex, said first."""
        match bare.fact, bare.premises:
            case Occurs(subject, present=False) as fact, [t.Matches(same, language) as premise]:
                ground = Occurs(subject, *placed(language), True)
                is_new = same is subject and not contents.is_alphabet(fact)
                if (
                    is_new
                    and ground.formula is premise
                    and self._vocabulary.can_say(ground.pattern)
                ):
                    return Step(fact, (Step(ground, (), bare.premises),))
        return None

    def _backwards(self, bare: Step) -> Step:
        """The step for a fact that follows from premises on its terms, or on what they make."""
        fact, premises = bare.fact, build.all_of(*bare.premises)

        def between(formula: Term) -> tuple[Term, ...]:
            below = members_below(formula, self._vocabulary)
            return tuple(term for term in below if term not in bare.through)

        for frontier in islice(frontiers(premises, self._vocabulary), 1, _MOST_FRONTIERS):
            made = tuple(member for member in frontier.members if member not in bare.through)
            if not made:
                break
            aside = Frontier(made, self._vocabulary, hides=False)
            match self._facts_for(fact.formula, aside, _ALL, focus=premises):
                case [ground]:
                    return Step(fact, (self._step(ground),), (), between(ground.formula))
        return Step(fact, (), bare.premises, between(premises))

    def _via(self, fact: Fact, own: Frontier, guesses: _Guesses) -> Step | None:
        """The step from other facts about the same terms."""
        facts = self._facts_for(fact.formula, own, guesses) if guesses else None
        return Step(fact, tuple(map(self._step, facts))) if facts else None

    def _implies(self, premises: Sequence[Term], claim: Term, frontier: Frontier) -> bool:
        return self._solve(frontier.hidden(*premises, build.negation(claim))).verdict == "unsat"

    def _need(self, fact: Fact, claim: Term, frontier: Frontier) -> Bound | None:
        if not isinstance(fact, Bound | Remainder):
            return None
        with suppress(budget.UndecidedError):
            (measure,) = frontier.hidden(fact.measure)
            failing = Evidence(frontier.hidden(build.negation(claim)), self._solve)
            if failing.samples and isinstance(value := failing.values(measure)[0], int):
                if failing.proves(build.equal(measure, value)):
                    return Bound(fact.measure, value, value)
                if isinstance(fact, Bound):
                    return _beyond(fact, measure, failing)
        return None


def _beyond(fact: Bound, measure: Term, failing: Evidence) -> Bound | None:
    """The bound on the far side of `fact` that `failing` puts on the hidden `measure`."""
    if fact.most is not None and (least := failing.lower_bound(measure, fact.most + 1)) is not None:
        return Bound(fact.measure, least, None)
    if (
        fact.least is not None
        and (most := failing.upper_bound(measure, fact.least - 1)) is not None
    ):
        return Bound(fact.measure, None, most)
    return None


def _key(bound: Bound) -> Term:
    """Equal for the bounds on one measure, or on one relation however it is written."""
    is_relation = len(linear.weights(bound.measure)) > 1
    return linear.normal_form(bound.measure) if is_relation else bound.measure


def _is_language(fact: Fact) -> bool:
    return isinstance(fact, Occurs) and fact.place == "whole"


def _is_finite(pattern: r.Regex) -> bool:
    return not any(isinstance(part, r.Repeat) for part in subexpressions(pattern))


def _broader(fact: Fact) -> tuple[_Guesses, _Guesses]:
    """Guesses at a more general fact about the same terms, which would imply `fact`.

    The first kind is tried before the facts about earlier terms, and the second after them.
    """
    match fact:
        case Occurs(_, r.Chars(members), _, False):
            return (), (contents.alphabets,) if members.size == 1 else ()
        case Occurs(_, _, _, False):
            early = quantities.ranges, contents.alphabets, contents.characters
            return early, (contents.made_with, contents.premised)
        case Occurs(_, r.Chars(members), "anywhere", True) if members.size > 1:
            return (), (contents.premised,)
        case Bound(t.Sum()):
            return (quantities.ranges,), (quantities.replacements,)
        case Remainder(t.Sum()):
            return (quantities.remainders,), (quantities.replacements,)
    return (), ()
