"""The job that explains an answer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from slint_engine.support.records import record
from slint_server.analysis.answering.findings import Question
from slint_server.analysis.explaining.model import Explanation
from slint_server.analysis.jobs.base import ProgramJob, Tell

if TYPE_CHECKING:
    from slint_server.analysis.explaining.subject import Subject
    from slint_server.analysis.workbench import Loaded


@record
class Explain(ProgramJob[Explanation]):
    """Explains a question whose answer is known to be `unsat`."""

    question: Question

    def work(self, loaded: Loaded, tell: Tell) -> Explanation:
        from slint_server.analysis.explaining.explain import explain

        return explain(self.subject(loaded))

    def subject(self, loaded: Loaded) -> Subject:
        from slint_server.analysis.explaining.subject import Subject

        return Subject.of(loaded.compilation, self.question, loaded.cache.solve)
