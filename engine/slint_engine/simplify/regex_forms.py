"""Normal forms for regexes that must match a whole string."""

from collections.abc import Iterable

from slint_engine.automata.inclusion import without_covered
from slint_engine.automata.repetition import expanded_size
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR
from slint_engine.terms.regex import Regex

_WORTH_COMPARING = 30
"""The size of an excluded language from which it is compared with the others by its spelling."""


def of_length(least: int, most: int | None) -> Regex:
    """Every string with a length in this range."""
    return r.repeat(r.ONE_CHAR, least, most)


def length_range(language: Regex) -> tuple[int, int | None] | None:
    """The inverse of `of_length`; `None` if the language says more than a length."""
    if isinstance(language, r.Repeat) and language.body is r.ONE_CHAR:
        return language.least, language.most
    if language is r.ONE_CHAR:
        return 1, 1
    return (0, 0) if language is r.EMPTY_WORD else None


def only_word(language: Regex) -> str | None:
    """The one member of a language that is written as a word."""
    parts = language.parts if isinstance(language, r.Sequence) else (language,)
    pieces = []
    for part in parts:
        if isinstance(part, r.Word):
            pieces.append(part.text)
        elif isinstance(part, r.Chars) and part.members.size == 1:
            pieces.append(chr(part.members.bounds[0]))
        else:
            return None
    return "".join(pieces)


@memoised
def unanchored(language: Regex) -> Regex:
    """The same whole-string language, less the look-arounds that stand at its two ends."""
    if not language.looks_around:
        return language
    match language:
        case r.Union(parts):
            return r.union(*map(unanchored, parts))
        case r.Intersection(parts):
            return r.intersection(*map(unanchored, parts))
        case r.Complement(body):
            return r.complement(unanchored(body))
        case r.Sequence((r.ANYTHING, r.AT_START, *rest) | (r.AT_START, *rest)):
            return unanchored(r.sequence(*rest))
        case r.Sequence((*rest, r.AT_END, r.ANYTHING) | (*rest, r.AT_END)):
            return unanchored(r.sequence(*rest))
        case r.Sequence((r.Ahead(body), *rest) | (*rest, r.Behind(body))):
            return r.intersection(unanchored(body), unanchored(r.sequence(*rest)))
    return language


@memoised
def negated(language: Regex) -> Regex:
    """The complement, written without one where that is plain."""
    match language:
        case r.Sequence((r.ANYTHING, r.Chars(members), r.ANYTHING)):
            return r.repeat(r.Chars(~members))
        case r.Repeat(r.Chars(members), least, most):
            return r.union(
                r.containing(r.Chars(~members)),
                of_length(0, least - 1),
                r.NOTHING if most is None else of_length(most + 1, None),
            )
    return r.SOMETHING if language is r.EMPTY_WORD else r.complement(language)


def conjoined(languages: Iterable[Regex]) -> Regex:
    """The intersection, with all its bounds on characters and all its complements in one each."""
    allowed = ANY_CHAR
    required, excluded = [], []
    for language in languages:
        for part in r.intersected(language):
            match part:
                case r.Repeat(r.Chars(members), 0, None):
                    allowed &= members
                case r.Complement(body):
                    excluded.append(body)
                case _:
                    required.append(part)
    outside = r.union(*excluded)
    if required and expanded_size(outside) >= _WORTH_COMPARING:
        required = [without_covered(part, outside) for part in required]
    return r.intersection(r.repeat(r.Chars(allowed)), r.complement(outside), *required)
