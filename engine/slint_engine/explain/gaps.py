"""A gap in an argument: values for a frontier that break the claim, and that no fact rules out."""

from dataclasses import dataclass
from functools import cached_property

from slint_engine.explain.evidence import Evidence, Sample
from slint_engine.explain.facts import Fact
from slint_engine.explain.frontiers import Frontier
from slint_engine.explain.vocabulary import Vocabulary
from slint_engine.terms import Term, Value


@dataclass(frozen=True)
class Gap:
    focus: Term
    """The formula that guesses are drawn from: as a rule, the claim."""
    vocabulary: Vocabulary
    frontier: Frontier
    evidence: Evidence
    objection: Sample
    """It gives values to the variables that hide the members of the frontier."""

    @cached_property
    def in_view(self) -> list[Term]:
        return self.frontier.in_view(self.focus)

    def value(self, term: Term) -> Value:
        """The value that the objection gives to a term over the members."""
        return self.objection.value(*self.frontier.hidden(term))

    def is_closed_by(self, fact: Fact) -> bool:
        """Whether `fact` rules out the objection, and is proved."""
        return not self.value(fact.formula) and self.evidence.proves(fact.formula)
