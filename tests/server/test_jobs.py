"""What every job keeps to."""

import subprocess
import sys

from slint_dsl.source.sources import Sources
from slint_server.analysis.workbench import Workbench

NAME_EVERY_JOB = """
import pkgutil, importlib, sys
import slint_server.worker.jobs, slint_server.cli.check, slint_server.cli.explain
from slint_server.analysis import jobs
for module in pkgutil.iter_modules(jobs.__path__):
    if module.name != "panel":
        importlib.import_module(f"{jobs.__name__}.{module.name}")
print(*sys.modules)
"""


def test_naming_a_job_imports_neither_the_solver_nor_the_parser():
    loaded = subprocess.check_output([sys.executable, "-c", NAME_EVERY_JOB], text=True).split()
    assert "slint_server.analysis.jobs.running" in loaded
    assert not {"z3", "textx", "slint_engine.solver"} & set(loaded)


def test_a_compilation_is_kept_until_its_own_sources_change():
    bench, text = Workbench(), "input s: string"
    first = bench.compile(Sources.of(text, "a.slint"))
    assert bench.compile(Sources.of(text, "a.slint", {"unrelated.slint": "input t: int"})) is first
    assert bench.compile(Sources.of(text, "elsewhere/a.slint")) is not first
