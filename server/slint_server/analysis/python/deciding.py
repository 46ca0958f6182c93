"""Decides one claim, in one attempt or in several with more and more time."""

from collections.abc import Sequence
from dataclasses import replace

from slint_dsl.python.translation import Check
from slint_engine.incremental.cache import OUT_OF_TIME, Cache
from slint_engine.incremental.rounds import FIRST_SLICE, Rounds
from slint_engine.support import budget
from slint_engine.support.growth import Growth, watched
from slint_engine.terms.result import Result
from slint_server.analysis.answering.goals import Goal
from slint_server.analysis.answering.options import Solver
from slint_server.analysis.answering.witnesses import unlike, variables_of
from slint_server.analysis.python.findings import Arguments, Call, ClaimAnswer, Verdict
from slint_server.analysis.python.models import Model, gap_of
from slint_server.analysis.python.slowness import in_detail
from slint_server.analysis.python.wording import gap_reason, solver_reason


class Decision:
    """Asks of each check of a claim whether some input fails it, and keeps what is settled.

    One exception that is reached refutes the claim. It is proved only if every check holds.
    """

    def __init__(
        self, model: Model, cache: Cache, *, excluded: Sequence[Arguments] = (), file: str = ""
    ) -> None:
        """`excluded` arguments do not count. `file` is what a reason calls the checked file."""
        self.model, self._cache, self._file = model, cache, file
        arguments = set(model.translation.inputs.values())
        variables = [x for x in variables_of(model.program) if x.name in arguments]
        self._conditions = tuple(unlike(map(model.inputs_for, excluded), variables))
        self._open = sorted(model.goals, key=lambda check: check.kind != "raises")
        self._doubts: dict[Check, str] = {}
        """For an open check, why the solver gave up on it."""
        self.reached: Call | None = None
        """The first call found that reaches something with no model."""
        self._engine: Solver = "cefa"
        self._growth = Growth()
        """What the last attempt went into."""

    def refuted_by(self, arguments: Arguments) -> ClaimAnswer | None:
        call = self.model.call_with(arguments)
        return replace(self._answer("refuted"), call=call) if call.raised else None

    def attempt(self) -> ClaimAnswer | None:
        """Uses up to the enclosing time limit. Nothing, if more time might change the answer."""
        with watched() as self._growth:
            return self._attempt()

    def _attempt(self) -> ClaimAnswer | None:
        alone = len(self._open) == 1
        rounds = Rounds(self._cache, first_slice=budget.remaining() if alone else FIRST_SLICE)
        waiting = self._open
        while waiting:
            postponed = []
            for check in list(waiting):
                if self.reached and check.kind == "unmodelled":
                    self._open.remove(check)
                    continue
                result = self._ask(rounds, self.model.goals[check])
                if result is OUT_OF_TIME:
                    postponed.append(check)
                elif answer := self._note(check, result):
                    return answer
            waiting = postponed
            if waiting and not rounds.advance():
                return None
        if self._open:
            return None
        return self.undecided("") if self.reached else self._answer("proved")

    def undecided(self, out_of_time: str) -> ClaimAnswer:
        """The answer if there is to be no further attempt."""
        if self.reached and (gap := self.reached.gap):
            reason = gap_reason(gap, self._file)
            return replace(self._answer("unknown"), call=self.reached, gap=gap, reason=reason)
        doubt = next((self._doubts[x] for x in self._open if x in self._doubts), None)
        reason = solver_reason(doubt) if doubt else out_of_time
        reason = in_detail(reason, self.model, self._open, self._growth, self._file)
        if all(check.kind == "unmodelled" for check in self._open):
            gap = gap_of(self._open[0])
            reason = f"{gap_reason(gap, self._file)}. Whether it is reached is open: {reason}"
            return replace(self._answer("unknown"), gap=gap, reason=reason)
        return replace(self._answer("unknown"), reason=reason)

    def _ask(self, rounds: Rounds, goal: Goal) -> Result:
        near, far = goal.split((*goal.own, *self._conditions))
        return rounds.decide([*near, *far])

    def _note(self, check: Check, result: Result) -> ClaimAnswer | None:
        """Records the result for a check. Gives the answer if that refutes the claim."""
        if result.verdict == "unknown":
            self._doubts[check] = result.reason or ""
            return None
        if result.verdict == "sat":
            call = self.model.replay(result.witness)
            if call.raised:
                return replace(self._answer("refuted"), call=call, engine=result.engine)
            if call.gap is None:
                raise AssertionError("the interpreter does not confirm the counterexample")
            self.reached = self.reached or call
        elif result.engine != "cefa":
            self._engine = result.engine
        self._open.remove(check)
        return None

    def _answer(self, verdict: Verdict) -> ClaimAnswer:
        translation = self.model.translation
        return ClaimAnswer(translation.claim, verdict, self._engine, files=translation.files)
