"""What the facts of an argument may speak of."""

from collections.abc import Collection
from dataclasses import dataclass

from slint_engine.explain.phrasing import is_short
from slint_engine.terms import Term
from slint_engine.terms.regex import Regex


@dataclass(frozen=True)
class Vocabulary:
    terms: Collection[Term]
    """Those that the reader has a name or an expression for.

    None may be a list: a fact about it would show its encoding, and a free string in its place
    could not hold its terminators.
    """
    patterns: Collection[Regex] = ()
    """Those that the reader wrote, and so can read however large they are."""

    def can_say(self, pattern: Regex) -> bool:
        return pattern in self.patterns or is_short(pattern)
