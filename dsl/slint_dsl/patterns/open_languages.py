"""Regular expressions with variables in them, and membership in one as a term.

The engine's regexes are constant. A language that holds a string term stays symbolic ("open") until
a string is tested against it, and that test is rewritten to an equivalent term. No rewriting brings
in a new variable, so each is exact under negation too. Where none is known, `TooOpenError` is
raised.

The constructors take regexes and open languages alike, and give a `Regex` whenever they can.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias, TypeGuard

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.operations.contains import Contains
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.support.records import unique_record
from slint_engine.terms import Term, build
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

_MAX_UNROLLED = 16


class TooOpenError(Exception):
    """Membership in `language` cannot be said without a new variable."""

    def __init__(self, language: OpenLanguage) -> None:
        super().__init__()
        self.language = language


@unique_record
class OpenWord:
    """The value of `text` alone."""

    text: Term


@unique_record
class OpenRange:
    """The characters from `low` to `high`; nothing unless each is one character."""

    low: Term
    high: Term


@unique_record
class OpenSequence:
    parts: tuple[Language, ...]


@unique_record
class OpenUnion:
    parts: tuple[Language, ...]


@unique_record
class OpenIntersection:
    parts: tuple[Language, ...]


@unique_record
class OpenComplement:
    body: Language


@unique_record
class OpenRepeat:
    body: Language
    least: int
    most: int | None


@unique_record
class Conditional:
    """One of two languages."""

    condition: Term
    then: Language
    otherwise: Language

    def by_cases(self, use: Callable[[Language], Term]) -> Term:
        """What `use` gives for the language that the condition picks."""
        return build.if_then_else(self.condition, use(self.then), use(self.otherwise))


OpenLanguage: TypeAlias = (
    OpenWord
    | OpenRange
    | OpenSequence
    | OpenUnion
    | OpenIntersection
    | OpenComplement
    | OpenRepeat
    | Conditional
)
Language: TypeAlias = Regex | OpenLanguage


def word(text: Term) -> Language:
    return r.word(text.value) if isinstance(text, t.Text) else OpenWord(text)


def between(low: Term, high: Term) -> Language:
    if not (isinstance(low, t.Text) and isinstance(high, t.Text)):
        return OpenRange(low, high)
    if len(low.value) == len(high.value) == 1:
        return r.Chars(CharSet.between(ord(low.value), ord(high.value)))
    return r.NOTHING


def sequence(*parts: Language) -> Language:
    return r.sequence(*parts) if _all_constant(parts) else OpenSequence(parts)


def union(*parts: Language) -> Language:
    return r.union(*parts) if _all_constant(parts) else OpenUnion(parts)


def intersection(*parts: Language) -> Language:
    return r.intersection(*parts) if _all_constant(parts) else OpenIntersection(parts)


def complement(body: Language) -> Language:
    return r.complement(body) if isinstance(body, Regex) else OpenComplement(body)


def repeat(body: Language, least: int = 0, most: int | None = None) -> Language:
    if isinstance(body, Regex):
        return r.repeat(body, least, most)
    if most is not None and most <= _MAX_UNROLLED:
        return union(*(sequence(*[body] * times) for times in range(least, most + 1)))
    return OpenRepeat(body, least, most)


def conditional(condition: Term, then: Language, otherwise: Language) -> Language:
    if isinstance(condition, t.Truth):
        return then if condition.value else otherwise
    return Conditional(condition, then, otherwise)


def closed(language: Language, literal: Callable[[Term], Term]) -> Regex:
    """The regex that `language` is when `literal` gives the value of each term in it."""
    done: dict[Language, Language] = {}
    for part in postorder([language], _operands):
        operands = [done[operand] for operand in _operands(part)]
        match part:
            case OpenWord(text):
                done[part] = word(literal(text))
            case OpenRange(low, high):
                done[part] = between(literal(low), literal(high))
            case OpenSequence():
                done[part] = sequence(*operands)
            case OpenUnion():
                done[part] = union(*operands)
            case OpenIntersection():
                done[part] = intersection(*operands)
            case OpenComplement():
                done[part] = complement(*operands)
            case OpenRepeat(_, least, most):
                done[part] = repeat(operands[0], least, most)
            case Conditional(condition):
                done[part] = conditional(literal(condition), *operands)
            case _:
                done[part] = part
    regex = done[language]
    assert isinstance(regex, Regex)
    return regex


def terms_in(language: Language) -> Iterator[Term]:
    """The terms that make `language` open."""
    for part in postorder([language], _operands):
        match part:
            case OpenWord(term) | Conditional(term):
                yield term
            case OpenRange(low, high):
                yield from (low, high)


def only_word(language: Language) -> Term | None:
    """The one member of a language that is written as a single string."""
    match language:
        case r.Word(text):
            return t.Text(text)
        case r.Chars(members) if members.size == 1:
            return t.Text(chr(members.sample))
        case OpenWord(term):
            return term
        case OpenSequence(parts):
            words = [only_word(part) for part in _flattened(parts)]
            return build.concat(*words) if _all_terms(words) else None
    return None


def membership(subject: Term, language: Language) -> Term:
    """Whether the whole of `subject` is in `language`. Raises `TooOpenError`.

    For a match anywhere, at the start or at the end, put `regex.ANYTHING` around the language.
    """
    if isinstance(language, Regex):
        return t.Matches(subject, language)
    budget.check()
    match language:
        case OpenWord(text):
            return t.Equal(subject, text)
        case OpenRange(low, high):
            codes = [constructors.code_at(each, 0) for each in (low, subject, high)]
            single = [build.equal(t.Length(each), 1) for each in (low, subject, high)]
            return build.all_of(*single, t.AtMost(*codes[:2]), t.AtMost(*codes[1:]))
        case OpenUnion(parts):
            return build.any_of(*[membership(subject, part) for part in parts])
        case OpenIntersection(parts):
            return build.all_of(*[membership(subject, part) for part in parts])
        case OpenComplement(body):
            return build.negation(membership(subject, body))
        case Conditional():
            return language.by_cases(lambda side: membership(subject, side))
        case OpenSequence(parts):
            return _in_sequence(subject, _flattened(parts))
        case OpenRepeat(Conditional() as body, least, most):
            return body.by_cases(lambda side: membership(subject, repeat(side, least, most)))
        case OpenRepeat(body, least, most) if (unit := only_word(body)) is not None:
            return _in_powers(subject, unit, least, most)
    raise TooOpenError(language)


def _in_powers(subject: Term, text: Term, least: int, most: int | None) -> Term:
    """A string is a power of `text` exactly if deleting every `text` leaves nothing."""
    if most is not None and most < least:
        return t.FALSE
    size, unit = t.Length(subject), t.Length(text)
    return build.all_of(
        t.Equal(constructors.replace(subject, text, t.EMPTY, every=True), t.EMPTY),
        t.AtMost(build.scale(least, unit), size),
        most is None or t.AtMost(size, build.scale(most, unit)),
    )


def _in_sequence(subject: Term, parts: list[Language]) -> Term:
    """Parts of known length come off both ends; what is left must be simple or have cases."""
    if parts == [r.ANYTHING]:
        return t.TRUE
    if len(parts) == 1 or _all_constant(parts):
        return membership(subject, parts[0] if len(parts) == 1 else sequence(*parts))
    words = [only_word(part) for part in parts]
    if _all_terms(words):
        return t.Equal(subject, build.concat(*words))
    if shorter := _without_an_end(subject, parts):
        return shorter
    if parts[0] is parts[-1] is r.ANYTHING and _all_terms(inner := words[1:-1]):
        return Contains(subject, build.concat(*inner))
    return _by_cases_of_a_part(subject, parts)


def _without_an_end(subject: Term, parts: list[Language]) -> Term | None:
    """Tests a first or last part of known length on its own, and the others on what is left."""
    below = postorder(parts, _operands)
    if any(isinstance(part, Regex) and part.looks_around for part in below):
        return None  # A look-around or an anchor would miss what was taken off.
    ends = [(True, parts[0], parts[1:]), (False, parts[-1], parts[:-1])]
    # An open end goes first, so that constant parts stay together in one regex.
    for at_start, part, rest in sorted(ends, key=lambda end: isinstance(end[1], Regex)):
        if (size := _size(part)) is not None:
            left = build.subtract(t.Length(subject), size)
            own_start, rest_start = (t.ZERO, size) if at_start else (left, t.ZERO)
            return build.all_of(
                membership(t.Substring(subject, own_start, size), part),
                _in_sequence(t.Substring(subject, rest_start, left), rest),
            )
    return None


def _by_cases_of_a_part(subject: Term, parts: list[Language]) -> Term:
    """Distributes the sequence over its first union or conditional."""
    at = next((i for i, part in enumerate(parts) if isinstance(part, OpenUnion | Conditional)), 0)

    def with_part(case: Language) -> Term:
        return membership(subject, sequence(*parts[:at], case, *parts[at + 1 :]))

    match parts[at]:
        case OpenUnion(cases):
            return build.any_of(*[with_part(case) for case in cases])
        case Conditional() as part:
            return part.by_cases(with_part)
    raise TooOpenError(OpenSequence(tuple(parts)))


def _size(language: Language) -> Term | None:
    """The length of every member, where that is plain."""
    match language:
        case r.Chars() | OpenRange():
            return t.Number(1)
        case r.Repeat(r.Chars(), least, most) if least == most:
            return t.Number(least)
    text = only_word(language)
    return None if text is None else t.Length(text)


def _flattened(parts: Sequence[Language]) -> list[Language]:
    flat: list[Language] = []
    pending = list(reversed(parts))
    while pending:
        match pending.pop():
            case OpenSequence(inner) | r.Sequence(inner):
                pending += reversed(inner)
            case r.EMPTY_WORD:
                pass
            case part if not (part is r.ANYTHING and flat[-1:] == [part]):
                flat.append(part)
        budget.check()
    return flat


def _operands(language: Language) -> tuple[Language, ...]:
    match language:
        case OpenSequence(parts) | OpenUnion(parts) | OpenIntersection(parts):
            return parts
        case OpenComplement(body) | OpenRepeat(body):
            return (body,)
        case Conditional(_, then, otherwise):
            return (then, otherwise)
    return ()


def _all_constant(parts: Iterable[Language]) -> TypeGuard[Iterable[Regex]]:
    return all(isinstance(part, Regex) for part in parts)


def _all_terms(words: Sequence[Term | None]) -> TypeGuard[Sequence[Term]]:
    return None not in words
