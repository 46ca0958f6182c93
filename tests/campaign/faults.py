"""What counts as a fault, and the shape of a check."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from random import Random
from typing import Any

SECONDS = 1.0
"""For one question. Running out of them is no fault."""


class FaultError(Exception):
    """A problem may shrink for as long as it gives a fault of the same `kind`."""

    def __init__(self, kind, detail=""):
        super().__init__(f"{kind}: {detail}" if detail else kind)
        self.kind = kind


@dataclass(frozen=True)
class Check:
    name: str
    share: int
    """How many of its problems each round of a campaign has."""
    draw: Callable[[Random], Any]
    judge: Callable[[Any], str]
    """Gives a word to count the problem under, or raises."""
    smaller: Callable[[Any], Iterable[Any]]
    show: Callable[[Any], str] = str
    period: int = 1
    """A slow check takes part in only one of this many rounds."""


def excuse(reason, *, inside):
    """Raises unless an `unknown` may have this `reason`. `inside` is about the fragment."""
    if "please report" in reason:
        raise FaultError("the solver reports a bug", reason)
    if inside and "time limit" not in reason:
        raise FaultError("gave up inside the fragment", reason)
