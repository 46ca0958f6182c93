"""The jobs that compile a file and answer its questions."""

from __future__ import annotations

from collections.abc import Callable
from time import monotonic
from typing import TYPE_CHECKING, ClassVar

from slint_engine.support.records import record
from slint_server.analysis.answering.carry_over import EarlierWitness, match_witnesses
from slint_server.analysis.answering.findings import Answer, Outline, Question
from slint_server.analysis.jobs.base import ProgramJob, SourceJob, Tell

if TYPE_CHECKING:
    from slint_server.analysis.workbench import Loaded, Workbench


@record
class Compile(SourceJob):
    """Gives the outline of a file."""

    def run(self, bench: Workbench, tell: object) -> Outline:
        from slint_server.analysis.answering.goals import outline_with_imports

        compilation = bench.compile(self.sources)
        return outline_with_imports(compilation)


@record
class Check(SourceJob):
    """Tells the outline of a file, and then each answer."""

    earlier: tuple[EarlierWitness, ...] = ()
    """Those of an earlier version of the file. They are kept where they still hold."""
    fresh: bool = False
    """Forget earlier files, so that the witnesses do not depend on which those were."""
    only: tuple[Question, ...] | None = None
    """The questions to answer, if not all."""

    tells_in_bursts: ClassVar[bool] = True

    def run(self, bench: Workbench, tell: Callable[[Outline | Answer], None]) -> None:
        from slint_dsl.source.positions import LineIndex
        from slint_engine.support import budget
        from slint_server.analysis.answering.answerer import Answerer
        from slint_server.analysis.answering.goals import outline_with_imports

        if self.fresh:
            bench.forget()
        ends = monotonic() + self.options.timeout
        text, engine = self.sources.text, self.options.engine
        compilation = bench.compile(self.sources)
        tell(outline := outline_with_imports(compilation))
        if compilation.program is None:
            return
        usable = {
            question: witness
            for question, witness in match_witnesses(self.earlier, outline, text).items()
            if witness.engine == "cefa" or engine == "auto"
        }
        questions = outline.questions if self.only is None else self.only
        with budget.time_limit(ends - monotonic()):
            answerer = Answerer(
                compilation.program,
                LineIndex(text),
                bench.cache(engine),
                bench.outcomes,
                usable,
                tell,
            )
            answerer.answer(questions)
        # A job that was cancelled has not run out of time.
        if budget.remaining() > 0:
            answerer.give_up(questions, self.options.out_of_time)


@record
class LearnCores(ProgramJob[None]):
    """Caches the cores of questions that are `unsat`, so that an edit elsewhere costs nothing."""

    questions: tuple[Question, ...]

    def work(self, loaded: Loaded, tell: Tell) -> None:
        from slint_engine.support import budget
        from slint_server.analysis.answering.goals import goals_of

        goals = goals_of(loaded.program)
        for goal in map(goals.__getitem__, self.questions):
            budget.check()
            related, _ = goal.split(goal.own)
            for part in related:
                loaded.cache.shrink_clash(part)
