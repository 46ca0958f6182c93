"""What a check reports: the public types. Lines and columns count from 1, in characters."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from slint_server.analysis.answering.options import Solver

Witness: TypeAlias = Mapping[str, str | int | bool | list[str]]


@dataclass(frozen=True, kw_only=True)
class Remark:
    """Words about a stretch of the text, whose end is exclusive."""

    line: int
    column: int
    end_line: int
    end_column: int
    message: str
    file: str | None = None
    """The absolute path of the imported file that it lies in; `None` in the checked text."""


@dataclass(frozen=True, kw_only=True)
class Problem(Remark):
    """A diagnostic: a mistake in the text, or something that solving found."""

    severity: Literal["error", "warning", "hint"]
    code: str
    related: tuple[Remark, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The answer for a `prove` or claim (`proved`, `refuted`), or a branch (`sat`, `unsat`)."""

    line: int
    column: int
    verdict: Literal["proved", "refuted", "sat", "unsat", "unknown"]
    engine: Solver = "cefa"
    witness: Witness | None = None
    """The run that refutes the `prove`, or that enters the branch."""
    reason: str | None = None
    """For `unknown`: why."""
    name: str | None = None
    """For a claim in Python: that of its function."""
    call: str | None = None
    """For a refuted claim in Python: the call that raises, as source."""


@dataclass(frozen=True, kw_only=True)
class Report:
    """All that is known about one file."""

    verdict: Literal["sat", "unsat", "unknown", "error"]
    engine: Solver = "cefa"
    seconds: float = 0.0
    witness: Witness | None = None
    """For `sat`: every input, and every variable that the run assigns."""
    reason: str | None = None
    """For `unknown`: why."""
    core: tuple[int, ...] | None = None
    """For `unsat`: the lines of requirements that cannot all hold."""
    core_minimal: bool = True
    proofs: tuple[Outcome, ...] = ()
    branches: tuple[Outcome, ...] = ()
    diagnostics: tuple[Problem, ...] = ()
    """Each lies in the checked text, though its related remarks need not."""
    imported_errors: tuple[Problem, ...] = ()
    """The errors in the files that it imports."""
