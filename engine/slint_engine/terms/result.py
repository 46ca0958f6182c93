"""What the solver answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from slint_engine.terms import Value

Verdict: TypeAlias = Literal["sat", "unsat", "unknown"]

Witness: TypeAlias = dict[str, Value]
"""A value for each input, by its name."""

Peer: TypeAlias = Literal["z3", "cvc5"]
"""Another solver, whose string theory the engine `auto` may ask."""

Answerer: TypeAlias = Literal["cefa", "z3", "cvc5"]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The answer to one question."""

    verdict: Verdict
    witness: Mapping[str, Value] = field(default_factory=dict)
    """For `sat`: a value for each variable of the question, replayed by the interpreter."""
    reason: str | None = None
    """For `unknown`: why, in words for a user."""
    engine: Answerer = "cefa"
    """Who answered. An `unsat` on which both peers agree is `z3`'s."""
