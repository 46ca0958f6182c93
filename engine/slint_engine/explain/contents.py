"""Guesses about what strings hold. Each function yields only facts that close a gap."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise, product

from slint_engine import terms as t
from slint_engine.explain.facts import At, Fact, Occurs, Place, placed
from slint_engine.explain.gaps import Gap
from slint_engine.explain.outputs import possible_values
from slint_engine.explain.phrasing import WHITE_SPACE, is_short, short_regex
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet, minterms
from slint_engine.terms.operation import Operation
from slint_engine.terms.regex import Regex, subexpressions

_MOST_VALUES = 4
_MOST_GUESSES = 12
_LARGEST_ALPHABET = 1000
_LARGEST_SIFTED = 64
_PLACES: tuple[Place, ...] = ("anywhere", "start", "end")
_FAMILIAR = (
    CharSet.between(ord("A"), ord("Z")),
    CharSet.between(ord("a"), ord("z")),
    CharSet.between(ord("0"), ord("9")),
    WHITE_SPACE,
    WHITE_SPACE - CharSet.of(" "),
)


def mentioned(gap: Gap) -> Iterator[Fact]:
    """What the claim itself looks for is always there, or never."""
    return _looked_for(gap, (term for term in gap.in_view if term not in gap.frontier.members))


def alternatives(gap: Gap) -> Iterator[Fact]:
    """Of the words that the claim looks for at one end of a string, one is always there."""
    sought = dict.fromkeys(found for term in gap.in_view for found in sought_by(term))
    for place, subject in product(_PLACES[1:], gap.frontier.strings):
        words = [x for x, at in sought if at == place and isinstance(x, r.Word)]
        fact = Occurs(subject, r.union(*words), place, True)
        if 1 < len(words) <= _MOST_VALUES and gap.is_closed_by(fact):
            yield fact


def made_with(gap: Gap) -> Iterator[Fact]:
    """What the last step of a string looks for or writes is always there, or never."""
    return _looked_for(gap, gap.frontier.members)


def premised(gap: Gap) -> Iterator[Fact]:
    """What a premise looks for in one string is always, or never, in another."""
    return _looked_for(gap, t.subterms(*gap.evidence.premises))


def _looked_for(gap: Gap, terms: Iterable[Term]) -> Iterator[Fact]:
    sought = dict.fromkeys(found for term in terms for found in sought_by(term))
    for (pattern, place), subject in product(list(sought)[:_MOST_GUESSES], gap.frontier.strings):
        if place != "whole" and gap.vocabulary.can_say(pattern):
            for fact in _either(gap, subject, pattern, place):
                # The alphabet of a later string may be wider than this one's own.
                if is_alphabet(fact):
                    yield from _alphabet(gap, subject)
                yield fact


def is_alphabet(fact: Occurs) -> bool:
    """Whether it says that a string has only characters of a few kinds."""
    is_large = isinstance(fact.pattern, r.Chars) and fact.pattern.members.size > _LARGEST_ALPHABET
    return is_large and fact.place == "anywhere" and not fact.present


def sought_by(term: Term) -> Iterator[tuple[Regex, Place]]:
    """The patterns that `term` itself looks for or writes, each with its place."""
    match term:
        case t.Matches(_, language):
            pattern, place = placed(language)
            yield pattern, place
            if place != "whole":
                yield pattern, "anywhere"
        case Operation():
            for pattern in term.sought():
                is_run = isinstance(pattern, r.Repeat) and pattern.least == 1
                yield pattern.children[0] if is_run else pattern, "anywhere"


def _either(gap: Gap, subject: Term, pattern: Regex, place: Place) -> Iterator[Occurs]:
    facts = (Occurs(subject, pattern, place, present) for present in (False, True))
    return filter(gap.is_closed_by, facts)


def positions(gap: Gap) -> Iterator[Fact]:
    """For an equation: a search has found its word, so the string has it at that position."""
    equations = (x for x in gap.in_view if isinstance(x, t.Equal) and x.left.sort is t.Sort.STRING)
    is_equation = not all(map(_compares_with_constant, equations))
    for found in gap.frontier.members if is_equation else ():
        match found:
            case IndexOf(subject, t.Text(word)) | LastIndexOf(subject, t.Text(word)):
                fact = At(subject, found, word)
                if subject in gap.frontier.strings and gap.is_closed_by(fact):
                    yield fact


def few_values(gap: Gap) -> Iterator[Fact]:
    """A string that is compared with a constant has only a few values."""
    for term in filter(_compares_with_constant, gap.in_view):
        for subject in gap.frontier.strings:
            if subject in gap.frontier.in_view(term):
                yield from _values(gap, subject)


def _values(gap: Gap, subject: Term) -> Iterator[Fact]:
    tried = 0
    while tried < len(values := gap.evidence.values(subject)) <= _MOST_VALUES:
        tried = len(values)
        words = r.union(*(r.word(str(value)) for value in values))
        fact = Occurs(subject, words, "whole", True)
        if is_short(words) and gap.is_closed_by(fact):
            yield fact


def _compares_with_constant(term: Term) -> bool:
    if isinstance(term, t.Matches):
        return placed(term.language)[1] == "whole"
    return isinstance(term, t.Equal) and any(isinstance(side, t.Text) for side in term.children)


def alphabets(gap: Gap) -> Iterator[Fact]:
    """A string is made of a few kinds of character. Each refutation adds a kind."""
    for subject in gap.frontier.strings:
        yield from _alphabet(gap, subject)


def _alphabet(gap: Gap, subject: Term) -> Iterator[Fact]:
    sets = tuple(_classes(t.subterms(subject, *gap.evidence.premises)))
    kinds = [kind for kind, _ in minterms(sets)]
    allowed = None
    for _ in range(_MOST_GUESSES):
        seen = CharSet.of("".join({c for v in gap.evidence.values(subject) for c in str(v)}))
        wider = CharSet.from_ranges(x for kind in kinds if kind & seen for x in kind.ranges())
        if wider is allowed or wider.size > _LARGEST_ALPHABET:
            break
        allowed = wider
        fact = Occurs(subject, r.Chars(UNICODE_SCALARS - allowed), "anywhere", False)
        if is_short(fact.pattern) and gap.is_closed_by(fact) and allowed:
            yield from _values(gap, subject)
            used = _used(gap, subject, (kind for kind in kinds if kind & allowed))
            narrow = replace(fact, pattern=r.Chars(UNICODE_SCALARS - used))
            yield narrow if is_short(narrow.pattern) else fact


def _used(gap: Gap, subject: Term, kinds: Iterable[CharSet]) -> CharSet:
    """`kinds` without the characters that never occur. A kind whose last one does is kept whole."""

    def occurs(code: int) -> bool:
        never = Occurs(subject, r.word(chr(code)), "anywhere", False)
        return not gap.evidence.proves(never.formula)

    used = CharSet(())
    for kind in kinds:
        codes = [code for first, last in kind.ranges() for code in range(first, last + 1)]
        is_whole = len(codes) > _LARGEST_SIFTED or occurs(codes[-1])
        used |= kind if is_whole else CharSet.of("".join(map(chr, filter(occurs, codes))))
    return used


def characters(gap: Gap) -> Iterator[Fact]:
    """A character of the objection never occurs; if possible, none of its familiar class."""
    for subject in gap.frontier.strings:
        for character in list(dict.fromkeys(str(gap.value(subject))))[:_MOST_GUESSES]:
            classes = [chars for chars in _FAMILIAR if ord(character) in chars]
            for chars in (*classes, CharSet.of(character)):
                if gap.is_closed_by(fact := Occurs(subject, r.Chars(chars), "anywhere", False)):
                    yield fact


def classes(gap: Gap) -> Iterator[Fact]:
    """A class that the program names is always or never in a string, or at one of its ends."""
    named = _classes([*gap.in_view, *t.subterms(gap.focus, *gap.evidence.premises)])
    small = [r.Chars(chars) for chars in named if chars.size <= _LARGEST_ALPHABET]
    for place, pattern, subject in product(_PLACES, small[:_MOST_GUESSES], gap.frontier.strings):
        if is_short(pattern):
            yield from _either(gap, subject, pattern, place)


def excerpts(gap: Gap) -> Iterator[Fact]:
    """The first or last character of the objection is never there, or a pair of them never is."""
    for subject in gap.frontier.strings:
        text = str(gap.value(subject))[:_MOST_GUESSES]
        guesses: list[tuple[str, Place]] = [(text[:1], "start"), (text[-1:], "end")]
        guesses += [(first + second, "anywhere") for first, second in pairwise(text)]
        for word, place in dict.fromkeys(guesses):
            if word and gap.is_closed_by(fact := Occurs(subject, r.word(word), place, False)):
                yield fact


def languages(gap: Gap) -> Iterator[Fact]:
    """A string always matches a short regex."""
    for subject in gap.frontier.strings:
        if pattern := short_regex(possible_values(subject, gap.evidence.premises)):
            fact = Occurs(subject, *placed(pattern), True)
            if gap.is_closed_by(fact):
                yield fact


def _classes(terms: Iterable[Term]) -> list[CharSet]:
    """The sets of characters that `terms` tell apart."""
    found: list[CharSet] = []
    for term in terms:
        regexes = [field for field in term.fields if isinstance(field, Regex)]
        regexes += term.sought() if isinstance(term, Operation) else ()
        found += (chars for part in subexpressions(*regexes) for chars in _labels(part))
        match term:
            case t.Apply(transducer):
                for _, label, output, _ in transducer.rules:
                    if label:
                        found += [label, *(label.shifted(n) for n in output if isinstance(n, int))]
                    found += (CharSet.of(c) for x in output if isinstance(x, str) for c in x)
            case t.Text(text):
                found += map(CharSet.of, dict.fromkeys(text))
    return [chars for chars in dict.fromkeys(found) if chars]


def _labels(regex: Regex) -> Iterable[CharSet]:
    match regex:
        case r.Chars(members):
            return [members]
        case r.Word(text):
            return map(CharSet.of, dict.fromkeys(text))
        case r.Accepted(graph):
            return [label for moves in graph.moves for label, _ in moves]
    return ()
