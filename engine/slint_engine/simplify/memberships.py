"""Membership atoms: constant positions move into the language; atoms on one string merge."""

from collections.abc import Iterable
from math import inf

from slint_engine import terms as t
from slint_engine.automata.derivatives import accepts_empty_string, after_text
from slint_engine.automata.repetition import expanded_size
from slint_engine.automata.reversal import reversed_regex
from slint_engine.automata.substitution import before_renaming
from slint_engine.evaluate.matching import Matcher
from slint_engine.simplify.regex_forms import conjoined, negated, of_length, only_word, unanchored
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

_LARGEST_START = 32
_LARGEST_WIDTH = 128
"""Past these, a substring is cheaper as a cut than as part of a language."""

_LARGEST_FROM_THE_END = 6
"""A test n characters from the end can take 2ⁿ states."""

_LARGE_LANGUAGE = 200
"""In states. Past this, constant ends and a change of case are taken off in the regex itself."""

_DEEPEST_LIFT = 8


def member(subject: Term, language: Regex) -> Term:
    """`Matches(subject, language)`, simplified."""
    subject, language = lifted(subject, unanchored(language), _LARGEST_START)
    if language is r.NOTHING or language is r.ANYTHING:
        return t.Truth(language is r.ANYTHING)
    match subject:
        case t.Text(value):
            return t.Truth(Matcher(value).matches(language))
        case t.Ite(condition, t.Text() as then, t.Text() as otherwise):
            return either(condition, member(then, language), member(otherwise, language))
    if isinstance(language, r.Complement):
        return t.Not(t.Matches(subject, language.body))
    return t.Matches(subject, language)


def lifted(subject: Term, language: Regex, latest_start: float = inf) -> tuple[Term, Regex]:
    """The same membership, said of the string that `subject` is plainly made from."""
    for _ in range(_DEEPEST_LIFT):
        before, inner = None, next((x for x in subject.children if not isinstance(x, t.Text)), None)
        if inner is None:
            break
        if isinstance(subject, t.Concat) and expanded_size(language) > _LARGE_LANGUAGE:
            before = _between_constants(subject, language)
        elif isinstance(subject, t.Substring) and not language.looks_around:
            before, inner = around(subject, language, latest_start), subject.subject
        elif isinstance(subject, t.Apply) and expanded_size(language) > _LARGE_LANGUAGE:
            before = before_renaming(subject.transducer, language)
        if before is None:
            break
        subject, language = inner, before
    return subject, language


def _between_constants(joined: t.Concat, language: Regex) -> Regex | None:
    """What the one part that is not constant must match, if there is just one."""
    texts = [part.value if isinstance(part, t.Text) else None for part in joined.parts]
    if texts.count(None) != 1 or language.looks_around:
        return None
    at = texts.index(None)
    before, after = ("".join(filter(None, side)) for side in (texts[:at], texts[at:]))
    if len(before + after) > _LARGEST_WIDTH:
        return None
    rest = after_text(language, before)
    return reversed_regex(after_text(reversed_regex(rest), after[::-1])) if after else rest


def as_normal_literal(literal: Term) -> Term:
    """A constant, a membership or the negation of one, simplified."""
    match literal:
        case t.Matches(subject, language):
            return member(subject, language)
        case t.Not(t.Matches(subject, language)):
            return b.negation(member(subject, language))
    return literal


def either(condition: Term, then: Term, otherwise: Term) -> Term:
    """A Boolean conditional, as a connective if a branch is constant."""
    if isinstance(then, t.Truth):
        if then.value:
            return b.any_of(condition, otherwise)
        return b.all_of(b.negation(condition), otherwise)
    if isinstance(otherwise, t.Truth):
        return b.implies(condition, then) if otherwise.value else b.all_of(condition, then)
    return b.if_then_else(condition, then, otherwise)


def around(
    part: t.Substring, language: Regex, latest_start: float = _LARGEST_START
) -> Regex | None:
    """The strings whose `part` is in `language`, if it lies at constant distances from the ends."""
    size = linear.length_of(part.subject)
    skipped = linear.difference(part.start, t.ZERO)
    width = linear.difference(part.count, t.ZERO)
    from_end = linear.difference(size, part.start)
    dropped = linear.difference(size, b.add(part.start, part.count))

    def if_empty(shorter_than: int) -> Regex:
        return of_length(0, shorter_than - 1) if accepts_empty_string(language) else r.NOTHING

    if skipped is not None and 0 <= skipped <= latest_start:
        before = of_length(skipped, skipped)
        if width is not None and 0 < width <= _LARGEST_WIDTH:
            whole = r.sequence(_with_length(language, width, width), r.ANYTHING)
            cut_short = _with_length(language, 0, width - 1)
            return r.union(r.sequence(before, r.union(whole, cut_short)), if_empty(skipped))
        # A count that reaches past the end is always positive, or starts outside the string.
        if dropped is not None and dropped <= _LARGEST_FROM_THE_END:
            after = max(dropped, 0)
            return r.union(
                r.sequence(before, language, of_length(after, after)), if_empty(skipped + after)
            )
    if from_end is not None and width is not None and from_end > 0 and width > 0:
        taken = min(width, from_end)
        is_suffix = taken == from_end and only_word(language) is not None
        if from_end <= _LARGEST_FROM_THE_END or is_suffix:
            rest = of_length(from_end - taken, from_end - taken)
            found = r.sequence(r.ANYTHING, _with_length(language, taken, taken), rest)
            return r.union(found, if_empty(from_end))
    return None


def _with_length(language: Regex, least: int, most: int) -> Regex:
    size = 1 if isinstance(language, r.Chars) else None
    if (word := only_word(language)) is not None:
        size = len(word)
    if size is not None:
        return language if least <= size <= most else r.NOTHING
    return r.intersection(language, of_length(least, most))


def as_membership(literal: Term) -> tuple[Term, Regex] | None:
    """The subject and language of a membership atom or its negation."""
    match literal:
        case t.Matches(subject, language):
            return subject, language
        case t.Not(t.Matches(subject, language)):
            return subject, negated(language)
    return None


def as_length_membership(literal: Term) -> tuple[Term, Regex] | None:
    """A comparison of one length with a constant, as a subject and a language."""
    match literal:
        case t.AtMost(t.Length(subject), t.Number(most)):
            return subject, of_length(0, most)
        case t.Not(t.AtMost(t.Length(subject), t.Number(most))):
            return subject, of_length(most + 1, None)
        case t.Equal(t.Length(subject), t.Number(size)):
            return subject, of_length(size, size)
    return None


def merged_conjuncts(conjuncts: Iterable[Term]) -> list[Term]:
    """`conjuncts`, with the membership literals on each string made into one."""
    grouped: dict[Term, list[Term]] = {}
    for conjunct in conjuncts:
        membership = as_membership(conjunct)
        grouped.setdefault(membership[0] if membership else conjunct, []).append(conjunct)
    return [
        group[0]
        if len(set(group)) == 1
        else member(subject, conjoined(found[1] for found in map(as_membership, group) if found))
        for subject, group in grouped.items()
    ]
