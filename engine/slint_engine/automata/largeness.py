"""Tells from its spelling that the automaton of a regex would be large."""

from slint_engine.automata.repetition import expanded_size
from slint_engine.automata.reversal import looks_far_back
from slint_engine.automata.unions import members_of, row_of
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

_LARGE_REPEAT = 100
"""In states."""

_MANY_WILDCARDS = 8
"""Under one complement. Its automaton can have a state for each set of them."""


@memoised
def is_large(language: Regex) -> bool:
    """Whether it has a large repeat, or a complement of many wildcards or of a far position."""
    parts = list(r.subexpressions(language))
    if any(isinstance(x, r.Repeat) and expanded_size(x) > _LARGE_REPEAT for x in parts):
        return True
    rows = [row for x in parts if isinstance(x, r.Complement) for row in members_of(x.body)]
    loops = [sum(map(_is_loop, row_of(row)[:-1])) for row in rows]
    # A row with one loop looks for one word, and a search for many of those stays small.
    return sum(x for x in loops if x > 1) >= _MANY_WILDCARDS or looks_far_back(language)


def _is_loop(part: Regex) -> bool:
    return isinstance(part, r.Repeat) and part.most is None
