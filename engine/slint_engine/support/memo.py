"""One bounded cache for the solver's pure functions, keyed by their (hash-consed) arguments."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

CAPACITY = 1_000_000
"""In entries, where a result that has a `weight` counts as that many more."""

_MISSING = object()
_tables: list[dict[Any, Any]] = []
_load = 0


def memoised(function: Callable[P, T]) -> Callable[P, T]:
    """Remembers the results of `function`, which takes its arguments by position."""
    table: dict[Any, Any] = {}
    _tables.append(table)

    @wraps(function)
    def remembering(*arguments: P.args, **keywords: P.kwargs) -> T:
        global _load
        result: T = table.get(arguments, _MISSING)
        if result is _MISSING:
            assert not keywords
            result = function(*arguments, **keywords)
            if _load > CAPACITY:
                forget()
            table[arguments] = result
            _load += 3 + getattr(result, "weight", 0)
        return result

    return remembering


def forget() -> None:
    """Empties the cache."""
    global _load
    _load = 0
    for table in _tables:
        table.clear()
