"""The work that a worker can be given.

The parent imports this module only to name a job, so the solver is imported where a job runs.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING

from slint_server.analysis.answering.findings import Answer, Outline, Question, Run, Value
from slint_server.analysis.answering.options import Options

if TYPE_CHECKING:
    from slint_server.analysis.answering.carry_over import Hint
    from slint_server.analysis.api.report import Report
    from slint_server.analysis.explaining.model import Explanation
    from slint_server.analysis.workbench import Workbench


@dataclass(frozen=True)
class WarmUp:
    """Loads what the first real job would have to wait for."""

    smtlib: bool = False
    options: Options = field(default_factory=Options)

    def run(self, bench: Workbench, tell: object) -> None:
        if self.smtlib:
            import_module("slint_server.analysis.smt.script")
        else:
            bench.warm_up()


@dataclass(frozen=True)
class _OnText:
    text: str
    options: Options


@dataclass(frozen=True)
class Check(_OnText):
    """Tells the outline of a `.slint` text, and then its answers."""

    hints: tuple[Hint, ...] = ()
    fresh: bool = False
    """Forget earlier texts, so that the witnesses do not depend on which those were."""

    def run(self, bench: Workbench, tell: Callable[[Outline | Answer], None]) -> None:
        if self.fresh:
            bench.forget()
        bench.check(self.text, self.options, tell, self.hints)


@dataclass(frozen=True)
class CheckSmtlib(_OnText):
    def run(self, bench: Workbench, tell: object) -> Report:
        from slint_server.analysis.smt.script import check_smtlib

        return check_smtlib(self.text, self.options)


@dataclass(frozen=True)
class Compile(_OnText):
    """Gives the outline of a text."""

    def run(self, bench: Workbench, tell: object) -> Outline:
        return bench.outline(self.text)


@dataclass(frozen=True)
class Execute(_OnText):
    """Runs a text without errors on the given inputs."""

    inputs: Mapping[str, Value]

    def run(self, bench: Workbench, tell: object) -> Run:
        return bench.execute(self.text, self.options, self.inputs)


@dataclass(frozen=True)
class Explain(_OnText):
    """Explains a question whose answer is known to be `unsat`."""

    question: Question

    def run(self, bench: Workbench, tell: object) -> Explanation:
        return bench.explain(self.text, self.options, self.question)


@dataclass(frozen=True)
class LearnCores(_OnText):
    """Finds what questions that are `unsat` rest on, so that an edit elsewhere costs nothing."""

    questions: tuple[Question, ...]

    def run(self, bench: Workbench, tell: object) -> None:
        bench.learn_cores(self.text, self.options, self.questions)


@dataclass(frozen=True)
class NextWitness(_OnText):
    """Answers a question again, with an input that is none of those seen."""

    question: Question
    seen: tuple[Mapping[str, Value], ...]

    def run(self, bench: Workbench, tell: object) -> Answer:
        return bench.next_witness(self.text, self.options, self.question, self.seen)


@dataclass(frozen=True)
class Sample(_OnText):
    """Tells runs on different inputs. The result is why some may be missing, if any may be."""

    count: int

    def run(self, bench: Workbench, tell: Callable[[Run], None]) -> str | None:
        return bench.sample(self.text, self.options, self.count, tell)
