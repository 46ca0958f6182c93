"""What `^`, `$`, `\\b` and their kin mean under each flag."""

from functools import cache

from slint_dsl.patterns.classes import shorthand
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

ANCHORS = ("^", "$", "\\A", "\\Z")
BOUNDARIES = ("\\b", "\\B")


@cache
def condition(written: str, flags: frozenset[str]) -> Regex:
    """Where one of `ANCHORS` or `BOUNDARIES` holds."""
    in_line = r.Chars(~CharSet.of("\n"))
    match written:
        case "^" if "m" in flags:
            return r.look_behind(in_line, negated=True)
        case "$" if "m" in flags:
            return r.look_ahead(in_line, negated=True)
        case "$" if "p" in flags:
            return r.Ahead(r.repeat(r.word("\n"), 0, 1))
        case "^" | "\\A":
            return r.AT_START
        case "$" | "\\Z":
            return r.AT_END
    word = r.Chars(shorthand("w", unicode="u" in flags).members)

    def between(before: bool, after: bool) -> Regex:
        return r.sequence(
            r.look_behind(word, negated=not before), r.look_ahead(word, negated=not after)
        )

    if written == "\\b":
        return r.union(between(True, False), between(False, True))
    # In Python 3.11, `\B` does not match in the empty string.
    not_empty = r.union(r.look_behind(r.ONE_CHAR), r.look_ahead(r.ONE_CHAR))
    return r.union(between(True, True), r.sequence(between(False, False), not_empty))
