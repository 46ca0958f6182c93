"""The words that a formula is about: its constants, and what its patterns and transducers seek."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from random import Random

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.members import example
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import Operation
from slint_engine.terms.regex import Regex

_ORDINARY = ("a", "A", "0", "1", " ", ".", "-", "\n", "é")
_LONGEST_WORD = 24
_MOST_STATES = 60
_MOST_OF_ONE_TERM = 24


class Vocabulary:
    """Draws words over `alphabet`. Those of a term are worked out when it is first asked about."""

    def __init__(self, terms: Sequence[Term], alphabet: CharSet, lot: Random) -> None:
        self._terms, self._alphabet, self._lot = terms, alphabet, lot
        self._ordinary = self._usable([*_ORDINARY, chr(alphabet.sample)])
        self._words: dict[Term, list[str]] = {}

    def word(self, near: Term | None = None) -> str:
        """Most often a word of the term `near`, if it has any."""
        lot = self._lot
        if near and lot.random() < 0.8 and (words := self._of(near)):
            return lot.choice(words)
        for term in lot.choices(self._terms, k=3):
            if words := self._of(term):
                return lot.choice(words)
        return lot.choice(self._ordinary)

    def _of(self, term: Term) -> list[str]:
        if term not in self._words:
            self._words[term] = self._usable(self._mentioned(term))[:_MOST_OF_ONE_TERM]
        return self._words[term]

    def _usable(self, words: Iterable[str]) -> list[str]:
        short = (word for word in dict.fromkeys(words) if 0 < len(word) <= _LONGEST_WORD)
        return [word for word in short if all(ord(x) in self._alphabet for x in word)]

    def _mentioned(self, term: Term) -> Iterator[str]:
        yield from (child.value for child in term.children if isinstance(child, t.Text))
        match term:
            case t.Matches(_, language):
                yield from self._in(language)
            case t.Apply(transducer):
                labels = dict.fromkeys(rule.label for rule in transducer.rules[:200])
                yield from (chr(label.sample) for label in labels if label)
            case Operation():
                yield from term.trial_words()
                for language in term.sought():
                    with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
                        yield example(language, self._alphabet) or ""
                    yield from self._in(language)

    def _in(self, language: Regex) -> Iterator[str]:
        for part in r.subexpressions(language):
            if isinstance(part, r.Word):
                yield part.text
            elif isinstance(part, r.Chars):
                yield from (chr(side.sample) for side in (part.members, ~part.members) if side)
