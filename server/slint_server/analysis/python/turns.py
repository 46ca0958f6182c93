"""Shares the time limit of a file among its claims, so that a hard one starves no other.

The claims take turns. A first turn is short, and later ones grow until they are an even share of
the time that is left. What a turn has translated or settled is kept for the next.
"""

import logging
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import PurePath
from time import monotonic

from slint_dsl.python.claims import Claim
from slint_dsl.source.diagnostics import SourceError
from slint_engine.incremental.cache import Cache
from slint_engine.support import budget
from slint_server.analysis.python.deciding import Decision
from slint_server.analysis.python.findings import ClaimAnswer
from slint_server.analysis.python.jobs import CheckClaims
from slint_server.analysis.python.methods import Methods
from slint_server.analysis.python.models import model_of
from slint_server.analysis.python.vacuity import is_vacuous
from slint_server.analysis.python.verdicts import refusal_of
from slint_server.analysis.python.wording import NO_TURN, UNTRANSLATED, solver_reason
from slint_server.analysis.wording.faults import describe_fault

_FIRST_TURN = 1.0
_GROWTH = 16
_WORTHWHILE = 1.5
"""A turn that is not this many times as long as the claim's last would only repeat it."""

_log = logging.getLogger(__name__)


def answer_claims(
    job: CheckClaims,
    claims: Sequence[Claim],
    cache: Cache,
    ends: float,
    tell: Callable[[ClaimAnswer], None],
) -> None:
    """Tells one answer for each claim by the time `ends`, unless the job is cancelled before."""
    waiting = deque(_Pursuit(job, claim, cache) for claim in claims)
    with budget.time_limit(ends - monotonic()):
        while waiting and budget.remaining() > 0:
            share = budget.remaining() / len(waiting)
            pursuit = waiting.popleft()
            last = pursuit.last_turn
            seconds = min(last * _GROWTH or _FIRST_TURN, share) if waiting else share
            seconds = max(seconds, last * _WORTHWHILE)
            if answer := pursuit.turn(seconds, is_full_share=seconds >= share):
                tell(answer)
            else:
                waiting.append(pursuit)
    if budget.remaining() > 0:
        for pursuit in waiting:
            tell(pursuit.undecided())


class _Pursuit:
    """The work on one claim, from one turn to the next."""

    def __init__(self, job: CheckClaims, claim: Claim, cache: Cache) -> None:
        self._job, self._claim, self._cache = job, claim, cache
        self._methods: Methods | None = None
        self._spent = 0.0
        self.last_turn = 0.0

    def turn(self, seconds: float, *, is_full_share: bool) -> ClaimAnswer | None:
        """The answer, unless a longer turn might give a better one."""
        self.last_turn, started = seconds, monotonic()
        try:
            with budget.time_limit(seconds):
                answer = self._attempt()
        except budget.OutOfTimeError:
            answer = None
        except SourceError as refusal:
            answer = ClaimAnswer(
                self._claim, "error", error=refusal_of(self._claim, refusal.diagnostic)
            )
        except budget.UndecidedError as limit:
            answer = ClaimAnswer(self._claim, "unknown", reason=solver_reason(str(limit)))
        except Exception as error:
            _log.debug("a claim failed", exc_info=True)
            answer = ClaimAnswer(self._claim, "unknown", reason=describe_fault(error))
        self._spent += (used := monotonic() - started)
        gave_up = answer is None and used < seconds / 2 and budget.remaining() > 0
        if gave_up and is_full_share:
            return self.undecided()
        return answer and replace(answer, seconds=self._spent)

    def _attempt(self) -> ClaimAnswer | None:
        job, name = self._job, self._claim.name
        if self._methods is None:
            model = model_of(job.sources, name, job.environment)
            file = PurePath(job.sources.path or "").name
            decision = Decision(model, self._cache, file=file)
            self._methods = Methods(decision, job.sources, job.environment, self._cache)
            if name in job.earlier and (answer := decision.refuted_by(job.earlier[name])):
                return answer
        answer = self._methods.attempt()
        if answer and answer.verdict == "proved":
            vacuous = is_vacuous(self._methods.decision.model, job.sources.text, self._cache)
            return replace(answer, vacuous=vacuous)
        return answer

    def undecided(self) -> ClaimAnswer:
        reason = self._job.options.out_of_time
        if self._methods is None:
            reason += f": {UNTRANSLATED if self.last_turn else NO_TURN}"
            return ClaimAnswer(self._claim, "unknown", seconds=self._spent, reason=reason)
        return replace(self._methods.decision.undecided(reason), seconds=self._spent)
