"""The command line and the language server, and the same checks for Python programs."""

from importlib import import_module

TYPE_CHECKING = False  # Importing `typing` for this would delay the start of the worker.

if TYPE_CHECKING:
    from slint_server.analysis.api.checking import check_source
    from slint_server.analysis.api.report import Outcome, Problem, Remark, Report

__all__ = ["Outcome", "Problem", "Remark", "Report", "check_source"]

if not TYPE_CHECKING:

    def __getattr__(name):
        # On demand, because every command starts by importing this package.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = "checking" if name == "check_source" else "report"
        return getattr(import_module(f"{__name__}.analysis.api.{module}"), name)
