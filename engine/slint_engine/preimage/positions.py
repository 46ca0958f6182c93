"""`indexOf` and `lastIndexOf` of a constant needle, as regular conditions on a substring.

The substring is cut at the function's value, so its pre-image is the function's CEFA: the register
that measures the cut ends at the position found. Cutting this way lets many searches in one string
share one order of positions.
"""

from slint_engine import terms as t
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r


def first_occurrence(position: IndexOf, needle: str, size: Term) -> Term:
    """A formula that fixes `position`. `size` is the length of its subject."""
    subject, start = position.subject, position.start
    word = r.word(needle)
    end = b.add(position, len(needle))
    only_at_the_end = r.intersection(
        r.sequence(r.ANYTHING, word), r.complement(r.sequence(r.ANYTHING, word, r.SOMETHING))
    )
    rest = subject if start is t.ZERO else t.Substring(subject, start, size)
    occurs = t.Matches(rest, r.containing(word))
    found = b.all_of(
        b.at_most(start, position),
        b.at_most(end, size),
        t.Matches(t.Substring(subject, start, b.subtract(end, start)), only_at_the_end),
    )
    missing = b.equal(position, -1)
    if start is t.ZERO:
        return b.if_then_else(occurs, found, missing)
    return b.any_of(
        b.all_of(b.at_most(0, start), found),
        b.all_of(missing, b.any_of(b.less_than(start, 0), b.negation(occurs))),
    )


def last_occurrence(position: LastIndexOf, needle: str, size: Term) -> Term:
    """A formula that fixes `position`. `size` is the length of its subject."""
    word = r.word(needle)
    only_at_the_start = r.intersection(
        r.sequence(word, r.ANYTHING), r.complement(r.sequence(r.SOMETHING, word, r.ANYTHING))
    )
    found = b.all_of(
        b.at_most(0, position),
        b.at_most(b.add(position, len(needle)), size),
        t.Matches(t.Substring(position.subject, position, size), only_at_the_start),
    )
    occurs = t.Matches(position.subject, r.containing(word))
    return b.if_then_else(occurs, found, b.equal(position, -1))
