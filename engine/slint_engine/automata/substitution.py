"""Pre-images of regexes under transducers that only replace one character by another.

Such a map keeps every position, so its pre-image commutes with all the operators of a regex, and is
taken class by class. A repeat stays a repeat, however large its count.
"""

from dataclasses import dataclass
from functools import reduce

from slint_engine.automata.derivatives import accepts_empty_string
from slint_engine.automata.transducers import letters, reading
from slint_engine.automata.unions import letters_of
from slint_engine.support.graphs import reachable
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, NO_CHAR, CharSet, join
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer


@dataclass(frozen=True)
class Substitution:
    """Drops some characters at the start and at the end, and writes one for each of the others."""

    rules: tuple[tuple[CharSet, str | int], ...]
    leading: CharSet
    trailing: CharSet

    def preimage(self, language: Regex) -> Regex | None:
        """Holds each input that has an output in `language`; `None` if the rules cannot tell.

        If nothing is dropped, no other input that has an output is in it.
        """
        if language.looks_around and (self.leading or self.trailing):
            return None
        done: dict[Regex, Regex] = {}
        try:
            for part in r.subexpressions(language):
                done[part] = self._renamed(part, [done[child] for child in part.children])
        except _AmbiguousError:
            return None
        before, after = (r.repeat(r.Chars(x)) for x in (self.leading, self.trailing))
        return r.sequence(before, done[language], after)

    def _renamed(self, regex: Regex, children: list[Regex]) -> Regex:
        match regex:
            case r.Chars(members):
                return r.Chars(self._sources(members))
            case r.Word(text):
                row = [r.Chars(self._sources(CharSet.of(character))) for character in text]
                return regex if row == list(map(r.word, text)) else r.sequence(*row)
            case r.Accepted(graph, state):
                moves = [
                    (source, self._sources(label), target)
                    for source, leaving in enumerate(graph.moves)
                    for label, target in leaving
                ]
                return r.automaton([state], graph.final, moves)
        return rebuilt(regex, children)

    def _sources(self, members: CharSet) -> CharSet:
        """A character that no rule reads may go to either side, and stays where it is."""
        inside, outside = _written_as(self.rules, members), _written_as(self.rules, ~members)
        if inside & outside:
            raise _AmbiguousError
        return inside | (members - outside)


class _AmbiguousError(Exception):
    """Whether a character is written as one of a class depends on where it stands."""


@memoised
def _written_as(rules: tuple[tuple[CharSet, str | int], ...], members: CharSet) -> CharSet:
    return reduce(join, (reading(*rule, members) or NO_CHAR for rule in rules), NO_CHAR)


def rebuilt(regex: Regex, children: list[Regex]) -> Regex:
    """The same operator over other children."""
    match regex:
        case r.Sequence():
            return r.sequence(*children)
        case r.Union():
            return r.union(*children)
        case r.Intersection():
            return r.intersection(*children)
        case r.Complement():
            return r.complement(*children)
        case r.Repeat(_, least, most):
            return r.repeat(children[0], least, most)
    return type(regex)(*children) if children else regex


def before_renaming(transducer: Transducer, language: Regex) -> Regex | None:
    """The exact pre-image, if `transducer` has one state and writes one character for each."""
    if transducer.initial != (0,) or transducer.final != ((0, ""),):
        return None
    if any(rule.source or rule.target for rule in transducer.rules):
        return None
    found = as_substitution(transducer)
    if found is None or found.leading or found.trailing:
        return None
    before, unread = found.preimage(language), ~_written_as(found.rules, ANY_CHAR)
    # Outside its domain the output is empty. That is of no account if both sides reject it.
    if before and unread and (letters_of(before) & unread or accepts_empty_string(language)):
        return None
    return before


@memoised
def as_substitution(transducer: Transducer) -> Substitution | None:
    """What every run of `transducer` does, if that is a substitution."""
    if any(text for _, text in transducer.final):
        return None
    writing: dict[str | int, CharSet] = {}
    for rule in transducer.rules:
        written = letters(rule.output)
        if rule.label is None or len(written) > 1:
            return None
        for letter in written:
            writing[letter] = writing.get(letter, NO_CHAR) | rule.label

    def following(state: int) -> list[int]:
        return [rule.target for rule in transducer.rules_from.get(state, ())]

    started = reachable((x.target for x in transducer.rules if letters(x.output)), following)
    dropping = [rule for rule in transducer.rules if not letters(rule.output)]
    stopped = reachable((x.target for x in dropping if x.source in started), following)
    if any(letters(rule.output) for rule in transducer.rules if rule.source in stopped):
        return None
    leading = trailing = NO_CHAR
    for source, label, _, _ in dropping:
        if source in started:
            trailing |= label or NO_CHAR
        # A state may be reached both before and after the first character is written.
        leading |= label or NO_CHAR
    return Substitution(tuple((label, x) for x, label in writing.items()), leading, trailing)
