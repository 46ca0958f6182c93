"""Loops that carry state: no induction may prove a claim that a run in CPython shows false."""

import re
from copy import deepcopy
from random import Random

from slint_dsl.python.emitting import inductions
from slint_dsl.python.translator import BUG_ADVICE, Plan, translate_by
from slint_dsl.source.sources import Sources
from slint_engine.incremental.cache import Cache
from slint_engine.support import budget
from slint_server.analysis.python.induction import Prover
from slint_server.analysis.python.models import compiled
from tests.campaign import python
from tests.campaign.faults import SECONDS, Check, FaultError
from tests.generate import python_functions, python_loops

_RUNS = 6


def _draw(random):
    runs = [python_functions.arguments(random) for _ in range(_RUNS)]
    return python.Problem(python_loops.function(random), runs)


def _judge(problem):
    try:
        with budget.time_limit(5 * SECONDS):
            python.compared(problem)
            return planted(problem)
    except budget.UndecidedError:
        return "unknown"


def planted(problem):
    """Makes a false claim from the run with the most to read, and asks for a proof."""
    namespace = {"re": re}
    exec(problem.source, namespace)
    arguments = max(problem.runs, key=lambda x: len(x["s"]) + len(x["xs"]))
    try:
        is_raised = python.in_cpython(namespace["f"], arguments)[0] == "raises"
    except python.EndlessError:
        return "unknown"
    claim = f"def prove_f({python_functions.PARAMETERS}):\n    f(s, t, i, b, xs)\n"
    if not is_raised:
        result = namespace["f"](**deepcopy(arguments))
        claim = python_loops.false_claim(Random(repr(arguments)), arguments, result)
    sources = Sources(f"import re\n{problem.source}{claim}")
    for plan in (Plan(arguments=arguments), Plan(0)):
        exits = translate_by(plan, lambda _, __, exits, *___: exits, sources, "prove_f", None)
        gaps = [each.state.value for each in exits if each.kind == "unmodelled"]
        if bug := next((x for x in gaps if x.advice == BUG_ADVICE), None):
            raise FaultError("the translator fails", bug.construct)
        if not gaps and not any(each.kind == "raise" for each in exits):
            raise FaultError("a false claim cannot fail", claim)
    induction = translate_by(Plan(0), inductions.emit, sources, "prove_f", None)
    prover = Prover(induction, compiled(induction.text), Cache("cefa"))
    with budget.time_limit(SECONDS):
        if prover.proof():
            raise FaultError("a false claim is proved", f"on {arguments}\n{claim}")
    return "not proved" if induction.loops else "no induction"


CHECKS = [Check("python-loops", 1, _draw, _judge, python.CHECKS[0].smaller, lambda x: x.source, 4)]
