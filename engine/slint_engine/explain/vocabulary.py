"""What the facts of an argument may speak of."""

from collections.abc import Collection
from dataclasses import dataclass

from slint_engine.explain.phrasing import is_short
from slint_engine.terms import Term
from slint_engine.terms.regex import Regex


@dataclass(frozen=True)
class Vocabulary:
    terms: Collection[Term]
    """The strings and integers that the reader has a name or an expression for."""
    patterns: Collection[Regex] = ()
    """Those that the reader wrote, and so can read however large they are."""
    lists: Collection[Term] = ()
    """As `terms`. They are kept apart: a fact about their characters would show the encoding."""

    def __contains__(self, term: Term) -> bool:
        return term in self.terms or term in self.lists

    def can_say(self, pattern: Regex) -> bool:
        return pattern in self.patterns or is_short(pattern)
