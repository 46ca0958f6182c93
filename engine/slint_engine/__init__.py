"""The decision procedure for SL_int: build terms, and solve them.

>>> from slint_engine import equal, index_of, replace, solve, string_variable
>>> clean = replace(string_variable("url"), "../", "", every=True)
>>> solve([equal(index_of(clean, "../"), 0)]).verdict
'sat'

Terms and regexes are opaque: make terms with these functions, and regexes with `slint_dsl`.
"""

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Literal

from slint_engine.terms import Term
from slint_engine.terms.build import (
    add,
    all_of,
    any_of,
    at_most,
    bool_variable,
    concat,
    equal,
    if_then_else,
    int_variable,
    length,
    less_than,
    matches,
    negation,
    scale,
    string_variable,
    substring,
    subtract,
)
from slint_engine.terms.regex import Regex
from slint_engine.terms.result import Result

if TYPE_CHECKING:
    from slint_engine.constructors import (
        code_at,
        count,
        index_of,
        last_index_of,
        remainder,
        replace,
        reverse,
    )

__all__ = [
    "Regex",
    "Result",
    "Term",
    "add",
    "all_of",
    "any_of",
    "at_most",
    "bool_variable",
    "code_at",
    "concat",
    "count",
    "equal",
    "if_then_else",
    "index_of",
    "int_variable",
    "last_index_of",
    "length",
    "less_than",
    "matches",
    "negation",
    "remainder",
    "replace",
    "reverse",
    "scale",
    "solve",
    "string_variable",
    "substring",
    "subtract",
]


def solve(
    formulas: Iterable[Term],
    *,
    timeout: float | None = 30,
    engine: Literal["auto", "cefa"] = "auto",
) -> Result:
    """Whether some input makes all of `formulas` true. After `timeout` seconds it is `unknown`.

    `cefa` is our own procedure alone; `auto` also asks z3 and cvc5 what that can't finish.
    """
    # The solver takes long to import, and a process that only parses never needs it.
    from slint_engine import solver

    return solver.solve([all_of(formula) for formula in formulas], timeout=timeout, engine=engine)


if not TYPE_CHECKING:

    def __getattr__(name):
        # On demand: operations bring the automata, and a process that only reports needs none.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.constructors"), name)

    def __dir__():
        return sorted({*globals(), *__all__})
