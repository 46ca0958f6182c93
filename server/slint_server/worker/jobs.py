"""The jobs that are not about a program. Those that are, and the rules for all, are in
`analysis.jobs`."""

from __future__ import annotations

from dataclasses import field
from importlib import import_module
from threading import Thread
from typing import TYPE_CHECKING

from slint_engine.support.records import record
from slint_server.analysis.answering.options import Options

if TYPE_CHECKING:
    from slint_dsl.slint.parsing.grammar import Readings
    from slint_server.analysis.api.report import Report
    from slint_server.analysis.workbench import Workbench


@record
class WarmUp:
    """Loads what the first real job would have to wait for."""

    smtlib: bool = False
    options: Options = field(default_factory=Options)
    python: bool = False
    grammar: bool = True
    """False if `LearnShapes` will stand in for textX."""

    def run(self, bench: Workbench, tell: object) -> None:
        if self.smtlib:
            import_module("slint_server.analysis.smt.script")
            return
        from slint_dsl.slint.parsing.readings import metamodel
        from slint_engine.parikh.arithmetic import Arithmetic

        first = ["python.turns"] if self.python else ["answering.answerer", "jobs.checking"]
        import_module("z3")
        # z3 sets itself up outside the interpreter's lock, so the last imports can go on meanwhile.
        context = Thread(target=Arithmetic)
        context.start()
        try:
            for name in first:
                import_module(f"slint_server.analysis.{name}")
            if self.grammar:
                metamodel()
        finally:
            context.join()


@record
class LearnShapes:
    """Takes over what textX has made of statements in the parent."""

    readings: Readings
    options: Options = field(default_factory=Options)

    def run(self, bench: Workbench, tell: object) -> None:
        from slint_dsl.slint.parsing import grammar

        grammar.readings.update(self.readings)


@record
class CheckSmtlib:
    """Answers the last `check-sat` of an SMT-LIB script."""

    text: str
    options: Options

    def run(self, bench: Workbench, tell: object) -> Report:
        from slint_server.analysis.smt.script import check_smtlib

        return check_smtlib(self.text, self.options)
