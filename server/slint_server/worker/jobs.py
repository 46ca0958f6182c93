"""The jobs that are not about a program. Those that are, and the rules for all, are in
`analysis.jobs`."""

from __future__ import annotations

from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING

from slint_server.analysis.answering.options import Options

if TYPE_CHECKING:
    from slint_server.analysis.api.report import Report
    from slint_server.analysis.workbench import Workbench


@dataclass(frozen=True)
class WarmUp:
    """Loads what the first real job would have to wait for."""

    smtlib: bool = False
    options: Options = field(default_factory=Options)
    python: bool = False

    def run(self, bench: Workbench, tell: object) -> None:
        if self.smtlib:
            import_module("slint_server.analysis.smt.script")
        else:
            first = "python.turns" if self.python else "answering.answerer"
            import_module(f"slint_server.analysis.{first}")
            bench.warm_up()


@dataclass(frozen=True)
class CheckSmtlib:
    """Answers the last `check-sat` of an SMT-LIB script."""

    text: str
    options: Options

    def run(self, bench: Workbench, tell: object) -> Report:
        from slint_server.analysis.smt.script import check_smtlib

        return check_smtlib(self.text, self.options)
