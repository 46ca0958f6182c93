"""The panel's work on a compiled text. It can be done in any process, the worker included."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Generic, TypeVar

from slint_dsl.slint.compiler import Compilation
from slint_engine.support import budget
from slint_engine.support.records import record
from slint_server.analysis.answering.findings import Run, Value
from slint_server.analysis.answering.goals import outline_of
from slint_server.analysis.answering.replay import execute
from slint_server.analysis.jobs.base import SourceJob
from slint_server.analysis.panel.diagrams import Drawing, drawing_of
from slint_server.analysis.panel.flow import Flow, flow_of

if TYPE_CHECKING:
    from slint_server.analysis.workbench import Workbench

R = TypeVar("R")


@record
class PanelJob(SourceJob, ABC, Generic[R]):
    """Work that needs a compilation and no solver, so the language server may do it itself."""

    @abstractmethod
    def on(self, compilation: Compilation) -> R: ...

    def run(self, bench: "Workbench", tell: object) -> R:
        compilation = bench.compile(self.sources)
        with budget.time_limit(self.options.timeout):
            return self.on(compilation)


@record
class Draw(PanelJob[Drawing]):
    """Draws the language or machine at an offset."""

    offset: int

    def on(self, compilation: Compilation) -> Drawing:
        diagram = compilation.symbols.diagram_at(self.offset)
        assert diagram is not None
        # Only an automaton's declaration knows the names of its states.
        named = (d for d in compilation.symbols.diagrams if d.states and d.name == diagram.name)
        return drawing_of(next((d for d in named if d.value is diagram.value), diagram))


@record
class Trace(PanelJob[Flow]):
    """Follows a run to some of its steps."""

    witness: Run
    goals: tuple[int, ...]

    def on(self, compilation: Compilation) -> Flow:
        return flow_of(compilation, outline_of(compilation.program, ()), self.witness, self.goals)


@record
class Try(PanelJob[tuple[Run, Flow]]):
    """Runs a text without errors on given inputs, and follows all of that run."""

    inputs: Mapping[str, Value]

    def on(self, compilation: Compilation) -> tuple[Run, Flow]:
        assert compilation.program is not None
        run = execute(compilation.program, self.inputs)
        whole = Trace(self.sources, self.options, run, tuple(range(len(run.outcomes))))
        return run, whole.on(compilation)
