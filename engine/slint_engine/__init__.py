"""The decision procedure for SL_int: build terms, and solve them.

>>> from slint_engine import equal, index_of, replace, solve, string_variable
>>> clean = replace(string_variable("url"), "../", "", every=True)
>>> solve([equal(index_of(clean, "../"), 0)]).verdict
'sat'

Terms and regexes are opaque: make terms with these functions, and regexes with `slint_dsl`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from slint_engine.build import (
    add,
    all_of,
    any_of,
    at_most,
    bool_variable,
    code_at,
    concat,
    count,
    equal,
    if_then_else,
    index_of,
    int_variable,
    last_index_of,
    length,
    less_than,
    matches,
    negation,
    remainder,
    replace,
    reverse,
    scale,
    string_variable,
    substring,
    subtract,
)
from slint_engine.regex import Regex
from slint_engine.result import Result
from slint_engine.terms import Term

if TYPE_CHECKING:
    from slint_engine.solver import solve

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


def __getattr__(name: str) -> Any:
    # The solver takes long to import, and a process that only parses never needs it.
    if name == "solve":
        return import_module("slint_engine.solver").solve
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
