"""The jobs that run a program, on given inputs or on further witnesses."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from time import monotonic
from typing import TYPE_CHECKING

from slint_engine.support.records import record
from slint_server.analysis.answering.findings import Answer, Question, Run, Value
from slint_server.analysis.jobs.base import ProgramJob, Tell

if TYPE_CHECKING:
    from slint_server.analysis.workbench import Loaded


@record
class Execute(ProgramJob[Run]):
    """Runs a program on the given inputs."""

    inputs: Mapping[str, Value]

    def work(self, loaded: Loaded, tell: Tell) -> Run:
        from slint_server.analysis.answering.replay import execute

        return execute(loaded.program, self.inputs)


@record
class NextWitness(ProgramJob[Answer]):
    """A witness that differs from each one seen in an input that matters; `unsat` if none does."""

    question: Question
    seen: tuple[Mapping[str, Value], ...]

    def work(self, loaded: Loaded, tell: Tell) -> Answer:
        from slint_server.analysis.answering import goals, witnesses

        started, program, question = monotonic(), loaded.program, self.question
        goal = goals.goals_of(program)[question]
        result, run = witnesses.WitnessFinder(program, loaded.cache).find_unlike(goal, self.seen)
        seconds = monotonic() - started
        answer = Answer(question, result.verdict, result.engine, seconds, reason=result.reason)
        return witnesses.witnessed(answer, run, goal, program) if run else answer


@record
class Sample(ProgramJob[str | None]):
    """Tells runs on different inputs. The result is why some may be missing, if any may be."""

    count: int

    def work(self, loaded: Loaded, tell: Callable[[Run], None]) -> str | None:
        from slint_server.analysis.answering.sampling import Sampler

        sampler = Sampler(loaded.program, loaded.cache)
        for run in sampler.sample(self.count):
            tell(run)
        return sampler.doubt


@record
class Counterexamples(ProgramJob[str | None]):
    """As `Sample`, for runs that refute one `prove`, each unlike those before it."""

    question: Question
    count: int

    def work(self, loaded: Loaded, tell: Callable[[Run], None]) -> str | None:
        from slint_server.analysis.answering.goals import goals_of
        from slint_server.analysis.answering.witnesses import WitnessFinder

        goal = goals_of(loaded.program)[self.question]
        finder = WitnessFinder(loaded.program, loaded.cache)
        seen: list[Mapping[str, Value]] = []
        while len(seen) < self.count:
            result, run = finder.find_unlike(goal, seen)
            if run is None:
                return result.reason
            tell(run)
            seen.append(run.inputs)
        return None
