"""`check` for an SMT-LIB script: the answer to its last `check-sat`."""

from collections.abc import Sequence

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.models import Model
from slint_dsl.smtlib.problem import read_problem
from slint_engine.solver import solve
from slint_engine.support import budget
from slint_engine.support.growth import watched
from slint_engine.terms import Term
from slint_engine.terms.charset import SMTLIB_CHARS
from slint_engine.terms.result import Result
from slint_server.analysis.answering.options import Options
from slint_server.analysis.api.report import Report
from slint_server.analysis.api.reporting import problems
from slint_server.analysis.wording.faults import describe_fault, has_met_a_limit


def check_smtlib(text: str, options: Options) -> Report:
    with budget.time_limit(options.timeout):
        try:
            problem = read_problem(text, escapes=options.escapes)
        except ScriptError as error:
            if budget.remaining() <= 0:
                return Report(verdict="unknown", reason=options.out_of_time)
            return Report(verdict="error", diagnostics=problems(text, [error.diagnostic]))
        with watched() as growth:
            result = solve_smtlib(problem.formulas, options)
    reason = result.reason
    if reason and has_met_a_limit(reason):
        from slint_server.analysis.smt.slowness import with_lines

        reason = with_lines(reason, growth, problem, text)
    witness = None
    if result.verdict == "sat":
        model = Model(result.witness, problem.formulas, problem.stand_ins)
        witness = model.values(problem.constants)
    return Report(
        verdict=result.verdict,
        engine=result.engine,
        witness=witness,
        reason=reason,
        diagnostics=problems(text, problem.warnings),
    )


def solve_smtlib(formulas: Sequence[Term], options: Options) -> Result:
    """Under the enclosing time limit. A fault of the solver costs this answer alone."""
    try:
        result = solve(formulas, timeout=None, engine=options.engine, alphabet=SMTLIB_CHARS)
    except Exception as error:
        return Result(verdict="unknown", reason=describe_fault(error))
    if result.verdict == "unknown" and result.reason == str(budget.OutOfTimeError()):
        return Result(verdict="unknown", reason=options.out_of_time)
    return result
