"""How a file is to be solved."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

Engine: TypeAlias = Literal["auto", "cefa"]
"""Which solvers may be asked."""
Solver: TypeAlias = Literal["cefa", "z3", "cvc5"]
"""The one that answered."""
Escapes: TypeAlias = Literal["auto", "legacy", "2.6"]

DEFAULT_TIMEOUT = 30.0


@dataclass(frozen=True, kw_only=True)
class Options:
    """What the user may choose. A wrong value raises `TypeError` or `ValueError`."""

    timeout: float = DEFAULT_TIMEOUT
    """Seconds for all the questions of one file."""
    engine: Engine = "auto"
    escapes: Escapes = "auto"
    """How backslashes in the string literals of SMT-LIB are read."""

    def __post_init__(self) -> None:
        if isinstance(self.timeout, bool) or not isinstance(self.timeout, int | float):
            raise TypeError(f"the time-out must be a number of seconds, not {self.timeout!r}")
        if not self.timeout > 0:
            raise ValueError(f"the time-out must be more than 0 seconds, not {self.timeout!r}")
        if self.engine not in get_args(Engine):
            raise ValueError(f'the engine must be "auto" or "cefa", not {self.engine!r}')

    @property
    def out_of_time(self) -> str:
        """The reason for an `unknown` when the time is up."""
        return f"the time limit of {self.timeout:g} s was reached"
