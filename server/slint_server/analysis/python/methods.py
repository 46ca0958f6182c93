"""The ways to decide a claim, which take turns with more and more time.

The claim's model comes first, and settles most. The others are for what it leaves open: a few runs
on single arguments, an induction over its loops, and models that follow more of their rounds.
"""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from random import Random

from slint_dsl.python.emitting import inductions, programs
from slint_dsl.python.reading.environment import Environment
from slint_dsl.python.running.machine import Exit
from slint_dsl.python.translator import Plan
from slint_dsl.source.sources import Sources
from slint_engine.incremental.cache import Cache
from slint_engine.support import budget
from slint_server.analysis.python.deciding import Decision
from slint_server.analysis.python.findings import Arguments, ClaimAnswer
from slint_server.analysis.python.induction import Prover
from slint_server.analysis.python.models import Model, compiled, translated_by
from slint_server.analysis.python.words import Words

_GROWTH = 4
_MOST_RUNS = 100
_MOST_SUSPECTS = 4
_SECONDS_FOR_A_RUN = 0.5
_MORE_ROUNDS = (8, 16, 32)


class _ExhaustedError(Exception):
    """No more time would let this method decide the claim."""


@dataclass
class _Method:
    attempt: Callable[[], ClaimAnswer | None]
    """Gives nothing, or runs out of time, if it may do better with more."""
    seconds: float
    """For its next turn."""


class Methods:
    """Each keeps what it has found, from one attempt to the next."""

    def __init__(
        self, decision: Decision, sources: Sources, environment: Environment | None, cache: Cache
    ) -> None:
        self.decision, self._cache = decision, cache
        self._sources, self._environment = sources, environment
        self._claim = decision.model.translation.claim
        self._has_gaps = any(x.kind == "unmodelled" for x in decision.model.translation.checks)
        self._waiting = deque(
            [
                _Method(self._by_the_model, 0.4 if self._has_gaps else 1.0),
                _Method(self._by_induction, 2.0),
                _Method(self._by_runs, 0.5),
                _Method(self._by_depth, 1.0),
            ]
        )
        self._suspects: list[Arguments] = []
        self._depths = deque(_MORE_ROUNDS)
        self._deeper: Decision | None = None

    def attempt(self) -> ClaimAnswer | None:
        """Uses up to the enclosing time limit. Nothing, if more time might change the answer."""
        while self._waiting:
            budget.check()
            method, is_alone = self._waiting.popleft(), len(self._waiting) == 0
            self._waiting.append(method)
            try:
                with budget.time_limit(None if is_alone else method.seconds):
                    if (answer := method.attempt()) or is_alone:
                        return answer
            except budget.OutOfTimeError:
                pass
            except (_ExhaustedError, budget.UndecidedError):
                self._waiting.pop()
            method.seconds *= _GROWTH
        return self.decision.undecided("")

    def _by_the_model(self) -> ClaimAnswer | None:
        answer = self.decision.attempt()
        if answer and answer.verdict == "unknown":
            raise _ExhaustedError
        return answer

    @cached_property
    def _induction(self) -> inductions.Induction:
        name = self._claim.name
        return translated_by(Plan(0), inductions.emit, self._sources, name, self._environment)

    @cached_property
    def _prover(self) -> Prover:
        prover = Prover(self._induction, compiled(self._induction.text), self._cache)
        self._suspects = prover.suspects
        return prover

    def _by_induction(self) -> ClaimAnswer:
        """It also has sets of any size, which are gaps in the model."""
        is_another_question = self._has_gaps or self._induction.is_looser
        if is_another_question and (engine := self._prover.proof()):
            files = self.decision.model.translation.files
            return ClaimAnswer(self._claim, "proved", engine, files=files)
        raise _ExhaustedError

    def _by_depth(self) -> ClaimAnswer | None:
        while self._depths and self._induction.is_looser:
            plan = Plan(self._depths[0])
            self._deeper = self._deeper or Decision(self._model(plan), self._cache)
            answer = self._deeper.attempt()
            if answer is None or answer.verdict != "unknown":
                return answer
            self._deeper = None
            self._depths.popleft()
        raise _ExhaustedError

    @cached_property
    def _arguments(self) -> Iterator[Arguments]:
        """First those that the solver has come near a failure with."""
        words, random = Words.of(self.decision.model.terms.values()), Random(0)
        near = self._suspects[::-1][:_MOST_SUSPECTS]
        near += [self.decision.reached.arguments] if self.decision.reached else []
        drawn = [words.few(random).arguments(self._claim, random) for _ in range(_MOST_RUNS)]
        trials = chain(near, *map(words.stretched, near), drawn)
        return iter({repr(x): x for x in trials}.values())

    def _by_runs(self) -> ClaimAnswer:
        for arguments in self._arguments:
            if answer := self._refuted_by(arguments):
                return answer
        raise _ExhaustedError

    def _refuted_by(self, arguments: Arguments) -> ClaimAnswer | None:
        """With constant arguments the translator follows every round, and computes nearly all."""
        plan, name = Plan(arguments=arguments), self._claim.name
        with suppress(budget.UndecidedError), budget.time_limit(_SECONDS_FOR_A_RUN):
            if translated_by(plan, _raises, self._sources, name, self._environment):
                return Decision(self._model(plan), self._cache).refuted_by(arguments)
        budget.check()
        return None

    def _model(self, plan: Plan) -> Model:
        name = self._claim.name
        return Model(translated_by(plan, programs.emit, self._sources, name, self._environment))


def _raises(_claim: object, _inputs: object, exits: list[Exit], *_: object) -> bool:
    return any(each.kind == "raise" for each in exits)
