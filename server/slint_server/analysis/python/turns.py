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
from slint_server.analysis.python.models import model_of
from slint_server.analysis.python.wording import solver_reason
from slint_server.analysis.wording.faults import describe_fault

_FIRST_TURN = 1.0
_GROWTH = 16
_WORTHWHILE = 1.5
"""A turn that is not this many times as long as the claim's last would only repeat it."""

_log = logging.getLogger(__name__)


def answer_claims(
    job: CheckClaims, claims: Sequence[Claim], cache: Cache, tell: Callable[[ClaimAnswer], None]
) -> None:
    """Tells one answer for each claim, within the enclosing time limit."""
    waiting = deque(_Pursuit(job, claim, cache) for claim in claims)
    while waiting and budget.remaining() > 0:
        share = budget.remaining() / len(waiting)
        pursuit = waiting.popleft()
        last = pursuit.last_turn
        seconds = min(last * _GROWTH or _FIRST_TURN, share) if waiting else share
        seconds = max(seconds, last * _WORTHWHILE)
        if answer := pursuit.turn(seconds, is_last=seconds >= budget.remaining()):
            tell(answer)
        else:
            waiting.append(pursuit)
    # Before the time-out, the job was cancelled, and that is no answer.
    if waiting and monotonic() - waiting[0].created >= job.options.timeout * 0.9:
        for pursuit in waiting:
            tell(pursuit.undecided())


class _Pursuit:
    """The work on one claim, from one turn to the next."""

    def __init__(self, job: CheckClaims, claim: Claim, cache: Cache) -> None:
        self._job, self._claim, self._cache = job, claim, cache
        self._decision: Decision | None = None
        self._spent = 0.0
        self.created = monotonic()
        self.last_turn = 0.0

    def turn(self, seconds: float, *, is_last: bool) -> ClaimAnswer | None:
        """The answer, unless a longer turn might give a better one."""
        self.last_turn, started = seconds, monotonic()
        try:
            with budget.time_limit(seconds):
                answer = self._attempt()
        except budget.OutOfTimeError:
            answer = None
        except SourceError as refusal:
            answer = ClaimAnswer(self._claim, "error", error=refusal.diagnostic)
        except budget.UndecidedError as limit:
            answer = ClaimAnswer(self._claim, "unknown", reason=solver_reason(str(limit)))
        except Exception as error:
            _log.debug("a claim failed", exc_info=True)
            answer = ClaimAnswer(self._claim, "unknown", reason=describe_fault(error))
        self._spent += monotonic() - started
        if answer is None and is_last and budget.remaining() > 0:
            return self.undecided()
        return answer and replace(answer, seconds=self._spent)

    def _attempt(self) -> ClaimAnswer | None:
        job, name = self._job, self._claim.name
        if self._decision is None:
            model = model_of(job.sources, name, job.environment)
            file = PurePath(job.sources.path or "").name
            self._decision = Decision(model, self._cache, file=file)
            if name in job.earlier and (answer := self._decision.refuted_by(job.earlier[name])):
                return answer
        return self._decision.attempt()

    def undecided(self) -> ClaimAnswer:
        reason = self._job.options.out_of_time
        if self._decision is None:
            return ClaimAnswer(self._claim, "unknown", seconds=self._spent, reason=reason)
        return replace(self._decision.undecided(reason), seconds=self._spent)
