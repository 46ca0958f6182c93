"""One tool on one claim, for `benchmarks.claims`: `ACTION PATH NAME SECONDS` prints JSON.

The time leaves out the imports of the tool, and for those that run it, of the claim's module.
"""

import importlib
import inspect
import json
import sys
import tempfile
import warnings
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from time import perf_counter
from typing import Any

Found = tuple[str, dict[str, Any] | None, float]
"""A verdict, the arguments of a counterexample, and when the work began."""


def _claim(path: Path, name: str) -> Any:
    sys.path.insert(0, str(path.parent))
    return getattr(importlib.import_module(path.stem), name)


def _sl_int(path: Path, name: str, seconds: float) -> Found:
    from slint_server.analysis.answering.options import Options
    from slint_server.cli.python.files import decide, open_claims
    from slint_server.worker.jobs import WarmUp
    from slint_server.worker.process import Worker

    with closing(Worker()) as worker:
        worker.run(WarmUp(python=True))
        started = perf_counter()
        source, claims = open_claims(str(path), name)
        answer = decide(worker, source, claims, Options(timeout=seconds), None).answers[name]
    if answer.error:
        raise SystemExit(answer.error.message)
    return answer.verdict, answer.call and dict(answer.call.arguments), started


class _Stop(BaseException):
    """Ends a search at once. Neither tool takes it for a failure of the claim."""


def _hypothesis(path: Path, name: str, seconds: float) -> Found:
    """Draws examples for all of the time, and does not shrink."""
    from hypothesis import HealthCheck, Phase, given, settings, strategies
    from hypothesis.errors import UnsatisfiedAssumption

    claim = _claim(path, name)
    if handle := getattr(claim, "hypothesis", None):
        body, drawn = handle.inner_test, handle._given_kwargs
    else:
        types = inspect.get_annotations(claim, eval_str=True)
        body, drawn = claim, {k: strategies.from_type(v) for k, v in types.items() if k != "return"}
    failing = []
    started = perf_counter()

    @settings(
        max_examples=10**9,
        phases=[Phase.generate],
        derandomize=True,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(strategies.fixed_dictionaries(drawn))
    def search(arguments: dict[str, Any]) -> None:
        if perf_counter() - started > seconds:
            raise _Stop
        try:
            body(**arguments)
        except UnsatisfiedAssumption:
            raise
        except Exception:
            failing.append(arguments)
            raise _Stop from None

    with suppress(_Stop):
        search()
    return ("refuted", failing[0], started) if failing else ("unknown", None, started)


def _crosshair(path: Path, name: str, seconds: float) -> Found:
    """Checks the claim under the contract that it raises nothing."""
    from crosshair.core_and_libs import MessageType, analyze_function, run_checkables
    from crosshair.options import AnalysisKind, AnalysisOptionSet

    claim = _claim(path, name)
    if hasattr(claim, "hypothesis"):
        return "not applicable", None, perf_counter()
    # CrossHair reads contracts from source, so a copy of the file is given one.
    lines = path.read_text(encoding="utf-8").split("\n")
    lines[claim.__code__.co_firstlineno - 1] += '\n    """post: True"""'
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, f"contracted_{path.name}")
        copy.write_text("\n".join(lines), encoding="utf-8")
        claim = _claim(copy, name)
        options = AnalysisOptionSet(
            analysis_kind=[AnalysisKind.PEP316],
            per_condition_timeout=seconds,
            max_uninteresting_iterations=sys.maxsize,
            report_all=True,
        )
        started = perf_counter()
        [message] = run_checkables(analyze_function(claim, options))
    if message.state == MessageType.EXEC_ERR and " when calling " in message.message:
        call = message.message.rpartition(" when calling ")[2]
        bound = eval(call, {name: inspect.signature(claim).bind})
        return "refuted", dict(bound.arguments), started
    return "proved" if message.state == MessageType.CONFIRMED else "unknown", None, started


def _cpython(path: Path, name: str, seconds: float) -> Found:
    """Whether the arguments on standard input make the claim raise."""
    claim, arguments, started = _claim(path, name), json.load(sys.stdin), perf_counter()
    try:
        with warnings.catch_warnings(action="ignore"):
            (claim.hypothesis.inner_test if hasattr(claim, "hypothesis") else claim)(**arguments)
    except Exception as error:
        if type(error).__name__ != "UnsatisfiedAssumption":
            return "refuted", arguments, started
    return "unknown", None, started


TOOLS: dict[str, Callable[[Path, str, float], Found]] = {
    "sl-int": _sl_int,
    "hypothesis": _hypothesis,
    "crosshair": _crosshair,
}

if __name__ == "__main__":
    action, file, function, limit = sys.argv[1:]
    run = (TOOLS | {"cpython": _cpython})[action]
    verdict, arguments, began = run(Path(file), function, float(limit))
    found = {"verdict": verdict, "arguments": arguments, "seconds": perf_counter() - began}
    print(f"\n{json.dumps(found)}")
