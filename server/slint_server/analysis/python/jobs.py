"""The jobs on a Python file. The rules of `analysis.jobs` hold for them too."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, field
from time import monotonic
from typing import TYPE_CHECKING, Generic, TypeVar

from slint_dsl.python.claims import Found, find_claims
from slint_dsl.source.diagnostics import Diagnostic, SourceError
from slint_engine.support.records import record
from slint_server.analysis.jobs.base import SourceJob, Tell
from slint_server.analysis.python.findings import Arguments, Call, ClaimAnswer, ClaimExplanation
from slint_server.analysis.python.verdicts import refusal_of

if TYPE_CHECKING:
    from slint_dsl.python.reading.environment import Environment
    from slint_dsl.python.translation import Translation
    from slint_server.analysis.python.models import Model
    from slint_server.analysis.workbench import Workbench

R = TypeVar("R")


@record
class PythonJob(SourceJob):
    _: KW_ONLY
    environment: Environment | None = None
    """Where packages are found, if not in `Environment.default()`."""


@record
class CheckClaims(PythonJob):
    """Tells the claims of a file, and then each answer."""

    _: KW_ONLY
    only: tuple[str, ...] | None = None
    """The names of the claims to answer, if not all."""
    earlier: Mapping[str, Arguments] = field(default_factory=dict)
    """Earlier counterexamples, by their claims' names. They are kept where they still hold."""
    fresh: bool = False
    """Forget earlier files, so that the counterexamples do not depend on which those were."""

    def run(self, bench: Workbench, tell: Callable[[Found | ClaimAnswer], None]) -> None:
        ends = monotonic() + self.options.timeout
        tell(found := find_claims(self.sources.text))
        if wanted := [x for x in found.claims if self.only is None or x.name in self.only]:
            from slint_server.analysis.python.turns import answer_claims

            if self.fresh:
                bench.forget()
            answer_claims(self, wanted, bench.cache(self.options.engine), ends, tell)


@record
class FindRefusals(PythonJob):
    """Gives the errors for which some of the named claims cannot be checked. It solves nothing."""

    names: tuple[str, ...]

    def run(self, bench: Workbench, tell: object) -> list[Diagnostic]:
        from slint_engine.support import budget
        from slint_server.analysis.python.models import model_of

        errors = []
        with budget.time_limit(self.options.timeout):
            for claim in find_claims(self.sources.text).claims:
                try:
                    if claim.name in self.names:
                        model_of(self.sources, claim.name, self.environment)
                except SourceError as refusal:
                    errors.append(refusal_of(claim, refusal.diagnostic))
        return list(dict.fromkeys(errors))


@record
class ClaimJob(PythonJob, ABC, Generic[R]):
    """Work on one claim, whose answer is known not to be `error`. A subclass writes only `work`."""

    name: str

    @abstractmethod
    def work(self, model: Model, bench: Workbench, tell: Tell) -> R:
        """Runs under the time limit of `options`."""

    def run(self, bench: Workbench, tell: Tell) -> R:
        from slint_engine.support import budget
        from slint_server.analysis.python.models import model_of

        with budget.time_limit(self.options.timeout):
            return self.work(model_of(self.sources, self.name, self.environment), bench, tell)


@record
class TranslateClaim(ClaimJob["Translation"]):
    """Gives the `.slint` program that is decided, and the map from it back to the Python."""

    def work(self, model: Model, bench: Workbench, tell: Tell) -> Translation:
        return model.translation


@record
class RunClaim(ClaimJob[Call]):
    """Follows one call in the model. An argument that is left out is empty or zero."""

    arguments: Arguments

    def work(self, model: Model, bench: Workbench, tell: Tell) -> Call:
        return model.call_with(self.arguments)


@record
class NextCounterexample(ClaimJob[ClaimAnswer]):
    """A counterexample that is none of those seen. `proved` means that there is no other."""

    seen: tuple[Arguments, ...]

    def work(self, model: Model, bench: Workbench, tell: Tell) -> ClaimAnswer:
        from slint_server.analysis.python.deciding import Decision

        decision = Decision(model, bench.cache(self.options.engine), excluded=self.seen)
        return decision.attempt() or decision.undecided(self.options.out_of_time)


@record
class SampleClaim(ClaimJob[str | None]):
    """Tells different calls, of which the first cover the branches of the claim and its callees.

    The result is why some may be missing, if any may be.
    """

    count: int
    failing: bool = False
    """Tell counterexamples only."""

    def work(self, model: Model, bench: Workbench, tell: Callable[[Call], None]) -> str | None:
        from slint_server.analysis.python.sampling import counterexamples, sample

        find = counterexamples if self.failing else sample
        return find(model, bench.cache(self.options.engine), self.count, tell)


@record
class ExplainClaim(ClaimJob[ClaimExplanation]):
    """Explains a claim that is known to be proved. It gives what it has when time runs out."""

    def work(self, model: Model, bench: Workbench, tell: Tell) -> ClaimExplanation:
        from slint_server.analysis.python.explaining import explain

        return explain(model, self.sources, self.environment, bench.cache(self.options.engine))
