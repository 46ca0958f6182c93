"""The solver's front door: one question, one time limit, a choice of engine."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from slint_engine.fallback.race import race
from slint_engine.search.procedure import decide
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.operation import recurse_anywhere
from slint_engine.terms.result import Result

Engine: TypeAlias = Literal["auto", "cefa"]


def solve(
    formulas: Sequence[Term],
    *,
    timeout: float | None = 30,
    engine: Engine = "auto",
    alphabet: CharSet = UNICODE_SCALARS,
    readable: bool = True,
) -> Result:
    """Whether some input makes all of `formulas` true.

    `cefa` is our own procedure alone; `auto` also asks z3 and cvc5 what that can't finish.
    Running out of `timeout` seconds gives `unknown`. `readable` spends a little more time to find a
    short, printable witness.
    """
    if engine not in ("auto", "cefa"):
        raise ValueError(f"the engine must be 'auto' or 'cefa', not {engine!r}")
    with budget.time_limit(timeout):
        if recurse_anywhere(formulas):
            from slint_engine.recursion import procedure

            return procedure.decide(formulas, alphabet=alphabet, readable=readable)
        if engine == "auto":
            return race(formulas, alphabet, readable=readable)
        return decide(formulas, alphabet=alphabet, readable=readable)
