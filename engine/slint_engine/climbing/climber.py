"""The loop of the local search, after WalkSAT.

Each step picks a conjunct that is broken, draws a few proposals for it, and takes the best. A
conjunct weighs more for each step that fails to mend it, which gets the search off a plateau.
"""

from collections.abc import Mapping, Sequence
from math import inf
from random import Random

from slint_engine import terms as t
from slint_engine.climbing.distance import Trial
from slint_engine.climbing.mending import LONGEST, Mender
from slint_engine.climbing.vocabulary import Vocabulary
from slint_engine.evaluate.interpreter import DEFAULTS
from slint_engine.terms import Term, Value
from slint_engine.terms.charset import END_OF_ELEMENT, CharSet
from slint_engine.terms.conjuncts import conjuncts
from slint_engine.terms.result import Witness

_PROPOSALS = 3
_STUBBORN = 4
_STEPS_BEFORE_A_FRESH_START = 30


class Climber:
    """The same formulas always get the same steps."""

    def __init__(self, formulas: Sequence[Term], alphabet: CharSet) -> None:
        self._formulas, self._alphabet = conjuncts(*formulas), alphabet
        self._lot = Random(0)
        self._words = Vocabulary(list(t.subterms(*formulas)), alphabet, self._lot)
        self._start = self._trial = Trial(
            {x.name: DEFAULTS[x.sort] for x in t.variables(*formulas)}
        )
        self._weights = dict.fromkeys(self._formulas, 1.0)
        self._steps = 0

    def step(self) -> Witness | None:
        """A witness, once there is one."""
        trial, self._steps = self._trial, self._steps + 1
        broken = [formula for formula in self._formulas if not trial.value(formula)]
        if not broken:
            return dict(trial.inputs)
        if self._steps % _STEPS_BEFORE_A_FRESH_START == 0:
            self._trial = self._start
            return None
        [target] = self._lot.choices(broken, [self._weights[x] for x in broken])
        before = self._score(trial, inf)
        best, least = trial, before + self._weights[target]
        for _ in range(_PROPOSALS):
            if (other := self._proposal(target)) and (score := self._score(other, least)) < least:
                best, least = other, score
                if least < before - 0.5:
                    break
        if least >= before:
            self._weights[target] += 1
        self._trial = best
        return None

    def stubborn(self) -> list[Term]:
        """The conjuncts that it keeps failing to mend, as it would if they clash."""
        least = max(_STUBBORN, max(self._weights.values()) / 4)
        return [formula for formula, weight in self._weights.items() if weight >= least]

    def start_from(self, values: Mapping[str, Value]) -> None:
        """Goes on from inputs that were found by other means."""
        self._start = self._trial = Trial({**self._trial.inputs, **values})
        self._weights = dict.fromkeys(self._formulas, 1.0)

    def _proposal(self, target: Term) -> Trial | None:
        change = Mender(self._trial, self._words, self._alphabet, self._lot).turn(target)
        if change is None:
            return None
        variable, value = change
        if isinstance(value, str):
            if len(value) > LONGEST:
                return None
            if isinstance(variable, t.ListVariable) and value[-1:] not in END_OF_ELEMENT:
                value += END_OF_ELEMENT
        if value == self._trial.inputs[variable.name] or not variable.admits(value, self._alphabet):
            return None
        return Trial({**self._trial.inputs, variable.name: value})

    def _score(self, trial: Trial, bound: float) -> float:
        """The weighted distance. It stops at `bound`, so the heaviest conjuncts are run first."""
        total = 0.0
        for formula in sorted(self._weights, key=self._weights.__getitem__, reverse=True):
            total += self._weights[formula] * trial.distance(formula)
            if total >= bound:
                break
        return total
