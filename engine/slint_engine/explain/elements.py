"""Guesses about the elements of lists. Each function yields only facts that close a gap."""

from collections.abc import Iterable, Iterator
from itertools import product

from slint_engine import terms as t
from slint_engine.explain.contents import sought_by
from slint_engine.explain.facts import Each, Fact, Occurs, Place
from slint_engine.explain.gaps import Gap
from slint_engine.lists.bodies import ELEMENT
from slint_engine.lists.traversal import Traversal
from slint_engine.operations.find_all import FindAll
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.list_encoding import decoded
from slint_engine.terms.regex import Regex

_MOST_GUESSES = 20
_PLACES: tuple[Place, ...] = ("whole", "start", "end")


def tested(gap: Gap) -> Iterator[Fact]:
    """What the claim, the list's own steps or a premise look for is in every element, or none."""
    for subject in gap.frontier.lists:
        terms = [*gap.in_view, *t.subterms(subject, *gap.evidence.premises)]
        yield from _closing(gap, subject, (found for term in terms for found in _tests(term)))


def offending(gap: Gap) -> Iterator[Fact]:
    """No element has a character of the objection, or is one of its elements."""
    for subject in gap.frontier.lists:
        elements = decoded(str(gap.value(subject)))
        guesses: list[tuple[Regex, Place]] = [(r.word(c), "anywhere") for c in "".join(elements)]
        guesses += [(r.word(element), "whole") for element in elements]
        yield from _closing(gap, subject, guesses)


def _closing(gap: Gap, subject: Term, guesses: Iterable[tuple[Regex, Place]]) -> Iterator[Fact]:
    sayable = [guess for guess in dict.fromkeys(guesses) if gap.vocabulary.can_say(guess[0])]
    # What no element contains, none starts or ends with: that one fact may do for several.
    sayable.sort(key=lambda guess: guess[1] in ("start", "end"))
    for (pattern, place), present in product(sayable[:_MOST_GUESSES], (False, True)):
        if gap.is_closed_by(fact := Each(subject, Occurs(ELEMENT, pattern, place, present))):
            yield fact


def _tests(term: Term) -> Iterator[tuple[Regex, Place]]:
    if isinstance(term, FindAll):
        yield term.pattern.regex, "whole"
    if not isinstance(term, Traversal):
        yield from sought_by(term)
        return
    for part in t.subterms(term.body.term):
        yield from _tests(part)
        if isinstance(part, t.Text):
            yield from ((r.word(part.value), place) for place in _PLACES)
